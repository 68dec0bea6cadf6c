/**
 * Usage: npm run styles -- [--mixes N] [--seed N] [--every N] [--show N]
 *
 * Formats OTP's sources in each style and in a seeded sample of option mixes. Each run must pass
 * the equivalence check, and a second run must change nothing. Where the ribbon is narrower than
 * the paper, no line may be too wide if it could break. `--every N` takes every Nth file.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { type FormatOptions, resolveStyle } from "../../../src/format/options/options.js";
import { formatFile } from "../../../src/format/pipeline/format-file.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { STYLE_NAMES, sampleOptions } from "./mixes.js";
import { avoidableOverflows } from "./overflow.js";

const number = (fallback: number) => ({ type: "string", default: String(fallback) }) as const;
const { values } = parseArgs({
  options: { mixes: number(20), seed: number(1), every: number(1), show: number(3) },
});
const folder = scratchFolder();
const paths = copyOtpSources(folder).filter((_, index) => index % Number(values.every) === 0);

function faultsIn(path: string, options: FormatOptions): string[] {
  const first = formatFile(readFileSync(join(folder, path)), options);
  const errors = first.diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) return errors.map(({ line, message }) => `${path}:${line}: ${message}`);
  const text = new TextDecoder().decode(first.output);
  const lines = text.split("\n");
  const second = formatFile(first.output, options);
  if (second.changed) {
    const again = new TextDecoder().decode(second.output).split("\n");
    const line = lines.findIndex((each, index) => each !== again[index]);
    return [`${path}: a second run changes line ${line + 1} of the output: ${lines[line]}`];
  }
  const { paper, ribbon } = resolveStyle(options);
  if (ribbon === paper || first.keptForms > 0) return [];
  const wide = avoidableOverflows(text, paper, ribbon);
  return wide.map((line) => `${path}: line ${line} of the output is too wide: ${lines[line - 1]}`);
}

const mixes = sampleOptions(Number(values.mixes), Number(values.seed));
for (const options of [...STYLE_NAMES.map((style) => ({ style })), ...mixes]) {
  const faults = paths.flatMap((path) => faultsIn(path, options));
  const verdict = faults.length === 0 ? "ok  " : `FAIL (${faults.length})`;
  console.log(`${verdict} ${paths.length} files ${JSON.stringify(options)}`);
  for (const fault of faults.slice(0, Number(values.show))) console.log(`     ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
