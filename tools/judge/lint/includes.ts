/**
 * Usage: npx tsx tools/judge/lint/includes.ts [--applications A,B] [--every N] [PROJECT...]
 * After the fix of `unused_includes`, every module must have the same BEAM code, with and without TEST.
 * It works on copies of OTP or of the projects, and compiles every Nth module that the fix changes.
 */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PROJECT_ROOT } from "../../project.js";
import { copyOfSubject } from "./copy.js";
import { judgeCommand, lintCommand, type Subject } from "./judge.js";

const { values, positionals } = parseArgs({
  options: { applications: { type: "string" }, every: { type: "string", default: "1" } },
  allowPositionals: true,
});

function keepsCode(subject: Subject, mustChange: boolean): boolean {
  const texts = subject.modules.map(({ path }) => readFileSync(path));
  const [platen, ...args] = lintCommand(subject, "--no-cache", "--select=unused_includes", "--fix");
  spawnSync(platen, args, { cwd: subject.root, stdio: "ignore" });
  const countIn = (bytes: Buffer) => bytes.toString("latin1").split(/^\s*-\s*include/m).length;
  let deleted = 0;
  const changed = subject.modules.filter(({ path }, at) => {
    const fixed = readFileSync(path);
    if (fixed.equals(texts[at])) return false;
    deleted += countIn(texts[at]) - countIn(fixed);
    writeFileSync(`${path}.before`, texts[at]);
    return true;
  });
  console.log(`${deleted} includes deleted from ${changed.length} of ${texts.length} modules`);
  if (changed.length === 0) return !mustChange;
  const modules = changed.filter((_, at) => at % Number(values.every) === 0);
  const statuses = [undefined, "true"].map((TEST) => {
    console.log(TEST ? "With TEST" : "Without TEST");
    const [, , , jobs] = judgeCommand("", subject, { modules, defines: { TEST } });
    const script = join(PROJECT_ROOT, "tools/judge/lint/includes.escript");
    return spawnSync("escript", [script, jobs], { stdio: ["ignore", "inherit", "inherit"] }).status;
  });
  return statuses.every((status) => status === 0);
}

for (const project of positionals.length > 0 ? positionals : [undefined]) {
  console.log(`\n${project ?? "OTP"}`);
  // OTP has unused includes, so a run that changes none of it has tested nothing.
  if (!keepsCode(copyOfSubject(project, values.applications), project === undefined))
    process.exitCode = 1;
}
