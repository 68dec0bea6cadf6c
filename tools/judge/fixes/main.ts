/**
 * Usage: npm run fixes -- [--projects N] [--seed N] [--from N] [--show N] [--jobs N]
 *                         [--released | --platen PATH] [--keep FOLDER]
 *
 * Generates small projects, and applies the safe fixes of `lint --fix` and `upgrade`. OTP 29 then
 * compiles and runs both versions under every combination of their macros. Exports, results,
 * exceptions, the order of effects and docs must stay the same.
 *
 * Failures are shrunk and counted by kind. `--show N` shows the first of each of N kinds, and
 * `--from INDEX --projects 1` repeats one. `--keep` writes the first of every kind to a folder, as
 * it was before the fix. `--released` tries the last release, and `--platen` another bin/platen.js.
 */
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { indexBy } from "../../../src/common/collections.js";
import { pathWithRelease } from "../../erlang-releases.js";
import { buildRelease } from "../../last-release.js";
import { scratchFolder } from "../../otp.js";
import { PLATEN } from "../../project.js";
import { filesOf, writeFiles } from "./generate.js";
import { describe, fixesApplied, kindOf, run, unexercisedRules } from "./run.js";
import { type Counts, count } from "./trial.js";

/** Fewer projects may miss a rule by chance. */
const ENOUGH_FOR_COVERAGE = 1000;
const LEAST_SHARE_THAT_COMPILES = 0.8;

const { values } = parseArgs({
  options: {
    projects: { type: "string", default: "20000" },
    seed: { type: "string", default: "1" },
    from: { type: "string", default: "0" },
    show: { type: "string", default: "10" },
    jobs: { type: "string", default: `${availableParallelism()}` },
    released: { type: "boolean" },
    platen: { type: "string" },
    keep: { type: "string" },
  },
});
const [projects, jobs] = [values.projects, values.jobs].map(Number);
const [seed, from, show] = [values.seed, values.from, values.show].map(Number);
if (
  ![projects - 1, jobs - 1, seed, from, show].every((each) => Number.isInteger(each) && each >= 0)
)
  throw new Error("a count must be a whole number, and --projects and --jobs at least 1");
const PATH = pathWithRelease(29);
if (PATH === undefined) throw new Error("OTP 29 is not on the PATH");

function chosenPlaten(): readonly string[] {
  if (values.released) return buildRelease(scratchFolder());
  return values.platen ? [process.execPath, resolve(values.platen)] : PLATEN;
}

function printCounts(title: string, counts: Counts): void {
  if (counts.size > 0) console.log(title);
  for (const [key, number] of [...counts].sort(([one], [other]) => one.localeCompare(other)))
    console.log(`${`${number}`.padStart(7)} ${key}`);
}

const findings = await run({
  platen: chosenPlaten(),
  PATH,
  seed,
  from,
  projects,
  jobs,
  watch: ({ tried, failures }) => console.error(`${tried} projects, ${failures.length} failures`),
});
const { tried, compiled, changed, failures } = findings;
const byKind = [...indexBy(failures, (failure) => [kindOf(failure)])];
for (const [, [first]] of byKind.slice(0, show)) console.log(`${describe(first)}\n`);
for (const [, [first]] of byKind) {
  if (values.keep === undefined) break;
  const files = { ...filesOf(first.project), "failure.txt": `${describe(first)}\n` };
  writeFiles(join(values.keep, `${seed}-${first.project.index}`), files);
}
// Surroundings that are at fault fail with many targets, which would each take a line.
const failureCounts: Counts = new Map();
for (const [kind, all] of byKind)
  count(failureCounts, kind.replace(/ \/ [^+]*[^+ ]/g, ""), all.length);
printCounts("Failures, by kind:", failureCounts);
printCounts("Did not compile before the fix:", findings.refusals);
printCounts("Findings mended:", fixesApplied(findings));

const isLarge = projects >= ENOUGH_FOR_COVERAGE;
const missed = unexercisedRules(findings);
const claims: [holds: boolean, claim: string][] = [
  [
    !isLarge || compiled >= LEAST_SHARE_THAT_COMPILES * tried,
    `${compiled} of ${tried} projects compiled, and ${changed} of those were changed`,
  ],
  [!isLarge || missed.length === 0, `safe fixes never applied: ${missed.join(", ") || "none"}`],
  [failures.length === 0, `${failures.length} projects differ after their fixes`],
];
for (const [holds, claim] of claims) console.log(`${holds ? "ok  " : "FAIL"} ${claim}`);
if (claims.some(([holds]) => !holds)) process.exitCode = 1;
