/** Usage: npm run properties -- [--runs N] [--seed N] [PROPERTY...]. The long mode of the property tests. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import fc from "fast-check";
import { selfChecks } from "../../../src/format/pipeline/chunk-formatter.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import {
  builtTree,
  damagedBeam,
  damagedParse,
  judgeByErlParse,
  parsedProgram,
  sampleBeams,
} from "../tree/properties.js";
import { judgeByEpp } from "./epp.js";
import { keptLines } from "./kept-lines.js";
import { damagedProgram, lostDelimiter, validProgram } from "./properties.js";
import { excerptsOf, formsOf } from "./samples.js";
import { numberRows, table } from "./tables.js";

const LONGEST_FORM = 600;

selfChecks.distrustsOneLiners = true;

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "1000000" }, seed: { type: "string", default: "1" } },
  allowPositionals: true,
});

let forms: string[] | undefined;
function otpForms(): string[] {
  const folder = scratchFolder();
  const read = (path: string): string => readFileSync(join(folder, path), "utf8");
  forms ??= formsOf(
    copyOtpSources(folder)
      .filter((_, at) => at % 8 === 0)
      .map(read),
    LONGEST_FORM,
  );
  return forms;
}

/** Each with its share of the runs. */
const PROPERTIES: Record<string, [number, () => fc.IRawProperty<unknown, false>]> = {
  valid: [0.55, () => validProgram],
  lines: [0.2, () => keptLines(otpForms())],
  tables: [0.04, () => table],
  rows: [0.01, () => numberRows],
  damaged: [0.3, () => damagedProgram(excerptsOf(otpForms()))],
  delimiter: [0.1, () => lostDelimiter(otpForms())],
  trees: [0.1, () => builtTree],
  reprint: [0.1, () => parsedProgram],
  misparse: [0.05, () => damagedParse(excerptsOf(otpForms()))],
  beams: [0.1, () => damagedBeam(sampleBeams())],
};

function checkAgainstEpp(): void {
  const { pairs, valid, falseProofs } = judgeByEpp(Number(values.runs), Number(values.seed));
  const verdict = falseProofs.length === 0 ? "ok  " : "FAIL";
  console.log(
    `${verdict} epp: ${falseProofs.length} false proofs in ${pairs} pairs, ${valid} of them valid`,
  );
  for (const pair of falseProofs.slice(0, 20)) console.log(pair.join(""));
  if (falseProofs.length > 0) process.exitCode = 1;
}

function checkAgainstErlParse(): void {
  const { trees, misread } = judgeByErlParse(
    Math.ceil(Number(values.runs) / 10),
    Number(values.seed),
  );
  console.log(
    `${misread.length === 0 ? "ok  " : "FAIL"} erl_parse: ${misread.length} of ${trees} trees are read otherwise`,
  );
  for (const text of misread.slice(0, 10)) console.log(text);
  if (misread.length > 0) process.exitCode = 1;
}

const JUDGES: Record<string, () => void> = {
  epp: checkAgainstEpp,
  erl_parse: checkAgainstErlParse,
};

for (const name of positionals.length > 0
  ? positionals
  : Object.keys({ ...PROPERTIES, ...JUDGES })) {
  if (name in JUDGES) {
    JUDGES[name]();
    continue;
  }
  const [share, property] = PROPERTIES[name];
  const numRuns = Math.ceil(share * Number(values.runs));
  const result = fc.check(property(), { numRuns, seed: Number(values.seed) });
  console.log(`${result.failed ? "FAIL" : "ok  "} ${name}: ${result.numRuns} runs`);
  if (!result.failed) continue;
  console.log(JSON.stringify(result.counterexample), `\n${result.errorInstance}`);
  process.exitCode = 1;
}
