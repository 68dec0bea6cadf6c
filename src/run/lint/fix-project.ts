/** Applies fixes in memory, round by round: edits, formats, checks, and lints again until none is left. */
import { readFileSync } from "node:fs";
import { indexBy } from "../../common/collections.js";
import type { FormatOptions } from "../../format/options/options.js";
import { ConfigError } from "../../host/config/config-file.js";
import type { ResolvedConfig } from "../../host/config/resolver.js";
import { isFile } from "../../host/system/paths.js";
import { textOfFile } from "../../lint/findings/edit-file.js";
import { chosenFix, editsFor, MOST_ROUNDS } from "../../lint/findings/fix.js";
import { RULES } from "../../lint/rules.js";
import { digestOf } from "../cache/entries.js";
import { earlierVersion, sinceOf } from "../select/since.js";
import type { Outcome, ProjectRun } from "./project-run.js";
import { type EditJob, runRewriteJobs } from "./rewrite-jobs.js";

/** The bytes of a file before and after one round, and a sentence on each unsafe fix in it. */
export interface Change {
  before: Uint8Array;
  after: Uint8Array;
  assumed: string[];
}

/** By path. */
export type Round = Map<string, Change>;

export interface Fixed {
  /** What was found before any fix. */
  findingsBefore: Outcome["findings"];
  outcome: Outcome;
  /** The last bytes of each file are also among the run's `edited`. */
  rounds: Round[];
  /** Why a file was left alone. */
  refusals: Map<string, string>;
}

export interface FixChoice {
  /** Whether the findings in a file are to be mended. A fix may lie in a header that it includes. */
  isChosen(path: string): boolean;
  mayEdit(path: string): boolean;
  allowsUnsafe: boolean;
}

const TOO_MANY_ROUNDS = `the rest of it, since fixing stops at the limit of ${MOST_ROUNDS} rounds; run the command again`;

/** `outcome` is what `run` has found in the files as they are. */
export async function fixProject(
  run: ProjectRun,
  outcome: Outcome,
  choice: FixChoice,
): Promise<Fixed> {
  const errorsBefore = errorCounts(outcome);
  const faulty = new Set(outcome.files.flatMap(({ faults }) => faults.map(({ path }) => path)));
  const fixed: Fixed = {
    findingsBefore: outcome.findings,
    outcome,
    rounds: [],
    refusals: new Map(),
  };
  for (;;) {
    const round = await nextRound(run, fixed, choice, faulty);
    if (round.size === 0) break;
    if (fixed.rounds.length === MOST_ROUNDS) {
      for (const path of round.keys()) fixed.refusals.set(path, TOO_MANY_ROUNDS);
      break;
    }
    for (const [path, { after }] of round) run.edited.set(path, after);
    fixed.rounds.push(round);
    fixed.outcome = await run.lint();
    const suspects = suspectsOfHarm(fixed, errorsBefore);
    if (suspects.length === 0) continue;
    for (const path of suspects) fixed.refusals.set(path, "the fix would bring a new error");
    // The fixes of other files may rest on theirs, so all start again without them.
    for (const [path, { before }] of wholeChanges(fixed.rounds)) run.edited.set(path, before);
    fixed.rounds = [];
    fixed.outcome = await run.lint();
  }
  return fixed;
}

/** What all the rounds together do to each file. */
export function wholeChanges(rounds: readonly Round[]): Round {
  const whole: Round = new Map();
  for (const [path, { before, after, assumed }] of rounds.flatMap((round) => [...round])) {
    const start = whole.get(path) ?? { before, assumed: [] };
    whole.set(path, { before: start.before, after, assumed: [...start.assumed, ...assumed] });
  }
  return whole;
}

async function nextRound(
  run: ProjectRun,
  { outcome, rounds, refusals }: Fixed,
  { isChosen, mayEdit, allowsUnsafe }: FixChoice,
  faulty: ReadonlySet<string>,
): Promise<Round> {
  const due = outcome.findings.flatMap(({ path, line, fix: offered }) => {
    const fix = chosenFix(offered, allowsUnsafe);
    if (!fix?.edits.length || !isChosen(path)) return [];
    // Only before the first change is the line one that the user's diff shows.
    const place =
      rounds.some((round) => round.has(path)) || (fix.path ?? path) !== path
        ? "a further fix"
        : `the fix of line ${line}`;
    return {
      ...fix,
      path: fix.path ?? path,
      assumes: fix.assumes && `${place} assumes that ${fix.assumes}`,
    };
  });
  const digests = run.digests();
  const jobs: (EditJob & { assumed: string[] })[] = [];
  for (const [path, fixes] of indexBy(due, ({ path }) => [path])) {
    if (!mayEdit(path) || refusals.has(path)) continue;
    const before = run.edited.get(path) ?? (isFile(path) ? readFileSync(path) : new Uint8Array());
    if (faulty.has(path)) refusals.set(path, "it has an error");
    else if (digestOf(before) !== digests.get(path))
      refusals.set(path, "it was edited during the run");
    else {
      const { edits, applied } = editsFor(textOfFile(before, path), fixes);
      const options = formatOptionsFor(run.resolver.resolve(path), path, before);
      const assumed = applied.flatMap(({ assumes }) => assumes ?? []);
      jobs.push({ path, before, edits, options, assumed });
    }
  }
  const round: Round = new Map();
  for (const [at, after] of (await runRewriteJobs(jobs, run.threads)).entries()) {
    const { path, before, assumed } = jobs[at];
    if (typeof after === "string") refusals.set(path, after);
    else if (Buffer.compare(after, before) !== 0) round.set(path, { before, after, assumed });
  }
  return round;
}

/** Those of `platen fmt`. Under `since`, a file passes its check only if each form that a fix edits is formatted. */
export function formatOptionsFor(
  config: ResolvedConfig,
  path: string,
  content: Uint8Array,
): FormatOptions {
  try {
    return { ...config.options, earlier: earlierVersion(path, sinceOf(config), content) };
  } catch (error) {
    // Without that revision, `platen fmt --check` passes no file.
    if (error instanceof ConfigError) return config.options;
    throw error;
  }
}

/** The changed files that may have caused a new error. */
function suspectsOfHarm(
  { outcome, rounds }: Fixed,
  errorsBefore: ReadonlyMap<string, number>,
): string[] {
  const broken = [...errorCounts(outcome)]
    .filter(([path, count]) => count > (errorsBefore.get(path) ?? 0))
    .map(([path]) => path);
  const involved = outcome.files.flatMap(({ module }) =>
    module?.paths.some((path) => broken.includes(path)) ? module.paths : [],
  );
  return involved.filter((path) => rounds.some((round) => round.has(path)));
}

/** By file, of the faults and of the errors that any rule finds, selected or not. */
function errorCounts({ files }: Outcome): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { faults, findings } of files) {
    const errors = RULES.flatMap(({ name, kind }) => (kind === "error" && findings[name]) || []);
    for (const { path } of [...faults, ...errors]) counts.set(path, (counts.get(path) ?? 0) + 1);
  }
  return counts;
}
