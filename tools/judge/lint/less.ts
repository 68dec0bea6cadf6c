/** With fewer headers on disk the linter knows less, so it may lose findings and must gain none. */
import { spawnSync } from "node:child_process";
import { readFileSync, renameSync } from "node:fs";
import { relative } from "node:path";
import fc from "fast-check";
import { lintCommand, type Subject } from "./judge.js";

const SEED = 20261224;

/** These report the first call of a function, and so another once that is in doubt. */
const MOVING_RULES = "undefined_functions,deprecated_functions";

interface ReportedFile {
  path: string;
  diagnostics: { line: number; column: number; code: string }[];
}

export function checkWithFewerHeaders(subject: Subject, runs: number): boolean {
  const findings = () => {
    const flags = ["--no-cache", "--reporter=json", "--select=all", `--skip=${MOVING_RULES}`];
    const [program, ...args] = lintCommand(subject, ...flags);
    const { stdout } = spawnSync(program, args, {
      cwd: subject.root,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const files: ReportedFile[] = JSON.parse(stdout).files;
    return files.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, column, code }) => `${path}:${line}:${column} ${code}`),
    );
  };
  // A missing header is taken not to change how the module is compiled, as the manual says.
  const headers = subject.projectFiles.units
    .map(({ path }) => path)
    .filter((path) => path.endsWith(".hrl") && !/^-compile\b/m.test(readFileSync(path, "latin1")));
  const before = new Set(findings());
  const choices = fc.sample(
    fc.subarray(headers, { minLength: 1, maxLength: Math.ceil(headers.length / 3) }),
    {
      seed: SEED,
      numRuns: runs,
    },
  );
  let [gained, lost] = [0, 0];
  for (const removed of choices) {
    for (const path of removed) renameSync(path, `${path}.removed`);
    const after = new Set(findings());
    for (const path of removed) renameSync(`${path}.removed`, path);
    const added = [...after].filter((each) => !before.has(each));
    for (const each of added.slice(0, 10)) console.log(`FAIL ${each}`);
    if (added.length > 0)
      console.log(`  without ${removed.map((path) => relative(subject.root, path))}`);
    gained += added.length;
    lost += before.size - (after.size - added.length);
  }
  console.log(
    `less: ${before.size} findings; ${runs} removals of headers lose ${lost} and gain ${gained}`,
  );
  return gained === 0 && lost > 0;
}
