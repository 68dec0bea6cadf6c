/**
 * Usage: npm run corpus:upgrade -- [--applications A,B] [PROJECT...]
 * Upgrades copies of the installed OTP's sources, or of the projects, and has OTP 29 compile each
 * module that changed, before and after.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { indexBy } from "../../../src/common/collections.js";
import { tokenize } from "../../../src/syntax/tokenize.js";
import { pathWithRelease } from "../../erlang-releases.js";
import { PLATEN, PROJECT_ROOT } from "../../project.js";
import { copyOfSubject } from "../lint/copy.js";
import { judgeCommand, type Subject } from "../lint/judge.js";

const LEAST_SHARE_OF_CATCHES = 0.99;

const { values, positionals } = parseArgs({
  options: { applications: { type: "string" } },
  allowPositionals: true,
});
const PATH = pathWithRelease(29);
if (PATH === undefined) throw new Error("OTP 29 is not on the PATH");

/** The files that it changes. */
function upgrade({ root, flags }: Subject, ...args: string[]): string[] {
  const [program, ...rest] = [
    ...PLATEN,
    "upgrade",
    "--no-cache",
    "--reporter=json",
    ...flags,
    ...args,
  ];
  const { stdout } = spawnSync(program, rest, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const files: { path: string; fixed?: boolean }[] = JSON.parse(stdout).files;
  return files.flatMap(({ path, fixed }) => (fixed ? resolve(root, path) : []));
}

/** The kinds of the warnings of each module that compiles. */
function warningsOf(subject: Subject, modules: Subject["modules"]): Map<string, string[]> {
  const jobs = judgeCommand("", subject, { modules }).at(-2) as string;
  const output = execFileSync(
    "escript",
    [join(PROJECT_ROOT, "tools/judge/upgrade/warnings.escript"), jobs],
    {
      env: { ...process.env, PATH },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  const lines = output.split("\n").map((line) => line.split("\t"));
  return new Map(
    lines.flatMap(([path, outcome, ...kinds]) => (outcome === "compiled" ? [[path, kinds]] : [])),
  );
}

function commentsOf(path: string): string {
  const comments = tokenize(readFileSync(path, "latin1"), { comments: true }).filter(
    ({ category }) => category === "comment",
  );
  return comments
    .map(({ text }) => text.trim())
    .sort()
    .join("\n");
}

function check(subject: Subject): boolean {
  const touched = upgrade(subject, "--diff");
  const comments = touched.map(commentsOf);
  // What has no catch, and nothing that changed, has no part in any count.
  const names = touched.map((path) => path.split("/").pop() as string);
  const modules = subject.modules.filter(({ path }) => {
    const text = readFileSync(path, "latin1");
    return (
      touched.includes(path) || /\bcatch\b/.test(text) || names.some((name) => text.includes(name))
    );
  });
  const before = warningsOf(subject, modules);
  upgrade(subject);
  const after = warningsOf(subject, modules);

  const faults = upgrade(subject, "--diff").map((path) => `${path}: a second run changes it`);
  for (const [at, path] of touched.entries())
    if (commentsOf(path) !== comments[at]) faults.push(`${path}: its comments differ`);
  const count = (kinds: string[] = [], kind: string) =>
    kinds.filter((each) => each === kind).length;
  for (const [path, kinds] of before) {
    if (!after.has(path)) faults.push(`${path}: it no longer compiles`);
    for (const kind of new Set(after.get(path)))
      if (count(after.get(path), kind) > count(kinds, kind))
        faults.push(`${path}: a new warning ${kind}`);
  }
  const [had, has] = [before, after].map((warnings) =>
    [...before.keys()].flatMap((path) => warnings.get(path) ?? []),
  );
  for (const fault of faults) console.log(`FAIL ${fault}`);
  console.log(
    `${touched.length} files changed; of ${modules.length} modules, ${before.size} compiled before and ${after.size} after`,
  );
  for (const [kind, { length }] of indexBy(had, (each) => [each]))
    if (count(has, kind) < length)
      console.log(`  ${kind}: ${length} before, ${count(has, kind)} after`);
  const [catches, left] = [had, has].map((kinds) => count(kinds, "deprecated_catch"));
  return faults.length === 0 && catches > 0 && catches - left >= LEAST_SHARE_OF_CATCHES * catches;
}

for (const project of positionals.length > 0 ? positionals : [undefined]) {
  console.log(`\n${project ?? "OTP"}`);
  if (!check(copyOfSubject(project, values.applications))) process.exitCode = 1;
}
