/** Formats a copy of OTP's sources and has Erlang's own scanner judge the result. */

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { FileResult, Problem } from "../../../src/run/result.js";
import { copyOtpSources, scratchFolder } from "../../otp.js";
import { PLATEN, PROJECT_ROOT } from "../../project.js";

const MOST_KEPT_FORMS = 5;
const LEAST_TRAILING_SHARE = 0.995;
const MOST_DETAILS = 30;

type ReportedFile = Pick<FileResult, "path" | "status" | "keptForms"> & { diagnostics: Problem[] };

const scratch = scratchFolder();
const [before, after] = [join(scratch, "before"), join(scratch, "after")];

/** Standard error is passed on. Rejects only if the program did not run to its end. */
function run([program, ...args]: string[]): Promise<{ code: number; output: string }> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd: after, maxBuffer: Infinity }, (error, output, errors) => {
      process.stderr.write(errors);
      const code = error ? error.code : 0;
      if (typeof code === "number") resolve({ code, output });
      else reject(error);
    });
  });
}

async function formatCorpus(): Promise<{ code: number; files: ReportedFile[] }> {
  const { code, output } = await run([...PLATEN, "fmt", "--no-cache", "--reporter", "json"]);
  return { code, files: JSON.parse(output).files };
}

function judge(script: string) {
  return run(["escript", join(PROJECT_ROOT, "tools/judge/corpus", script), before, after]);
}

function diagnosticsOf(files: ReportedFile[]): string[] {
  return files.flatMap(({ path, diagnostics }) =>
    diagnostics.map(({ line, column, message }) => `${path}:${line}:${column}: ${message}`),
  );
}

function verdict(passed: boolean, claim: string, details: string[] = []): void {
  console.log(`${passed ? "ok  " : "FAIL"} ${claim}`);
  if (passed) return;
  for (const detail of details.slice(0, MOST_DETAILS)) console.log(`       ${detail}`);
  process.exitCode = 1;
}

const names = copyOtpSources(before);
copyOtpSources(after);

const first = await formatCorpus();
verdict(
  first.code === 0 && first.files.length === names.length,
  `platen fmt exits ${first.code} on ${first.files.length} of ${names.length} files`,
  diagnosticsOf(first.files),
);

const kept = first.files.reduce((sum, { keptForms }) => sum + keptForms, 0);
verdict(
  kept <= MOST_KEPT_FORMS,
  `${kept} forms are kept as written (at most ${MOST_KEPT_FORMS})`,
  diagnosticsOf(first.files.filter(({ keptForms }) => keptForms > 0)),
);

const [sameCode, trailing] = await Promise.all([
  judge("same-code.escript"),
  judge("trailing-comments.escript"),
]);
const sameCodeLines = sameCode.output.trimEnd().split("\n");
verdict(sameCode.code === 0, `erl_scan finds ${sameCodeLines.pop()}`, sameCodeLines);

const [total, still] = trailing.output.split(" ").map(Number);
verdict(
  trailing.code === 0 && still / total >= LEAST_TRAILING_SHARE,
  `${still} of ${total} end-of-line comments still end a line of code ` +
    `(${((100 * still) / total).toFixed(2)}%, at least ${100 * LEAST_TRAILING_SHARE}%)`,
);

const once = names.map((name) => readFileSync(join(after, name)));
const second = await formatCorpus();
const unstable = names.filter((name, at) => !once[at].equals(readFileSync(join(after, name))));
verdict(
  second.code === 0 && unstable.length === 0,
  `a second run exits ${second.code} and changes ${unstable.length} files`,
  [...unstable, ...diagnosticsOf(second.files)],
);
