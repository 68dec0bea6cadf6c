/** Applies fixes in memory, round by round: edits, formats, checks, and lints again until none is left. */
import { readFileSync } from "node:fs";
import { indexBy } from "../../common/collections.js";
import { ConfigError } from "../../config/config-file.js";
import type { ResolvedConfig } from "../../config/resolver.js";
import type { FormatOptions } from "../../options/options.js";
import { digestOf } from "../../workspace/cache/entries.js";
import { earlierVersion, sinceOf } from "../../workspace/select/since.js";
import { editedFile } from "../edit-file.js";
import { chosenFix, editsFor, MOST_ROUNDS } from "../fix.js";
import { RULES } from "../rules.js";
import type { Outcome, ProjectRun } from "./project-run.js";

export interface Fixed {
  /** What was found before any fix. */
  findingsBefore: Outcome["findings"];
  outcome: Outcome;
  /** The bytes that each changed file had. Its new ones are among the run's `edited`. */
  originals: Map<string, Uint8Array>;
  /** Why a file was left alone. */
  refusals: Map<string, string>;
  /** For each changed file, a sentence on each of its unsafe fixes. */
  assumptions: Map<string, string[]>;
}

export interface FixChoice {
  /** Whether the findings in a file are to be mended. A fix may lie in a header that it includes. */
  isChosen(path: string): boolean;
  mayEdit(path: string): boolean;
  allowsUnsafe: boolean;
}

/** `outcome` is what `run` has found in the files as they are. */
export async function fixProject(
  run: ProjectRun,
  outcome: Outcome,
  choice: FixChoice,
): Promise<Fixed> {
  const fixed: Fixed = {
    findingsBefore: outcome.findings,
    outcome,
    originals: new Map(),
    refusals: new Map(),
    assumptions: new Map(),
  };
  const errorsBefore = errorCounts(fixed.outcome);
  const faulty = new Set(
    fixed.outcome.files.flatMap(({ faults }) => faults.map(({ path }) => path)),
  );
  for (let round = 0; round < MOST_ROUNDS && applyRound(run, fixed, choice, faulty); round++) {
    fixed.outcome = await run.lint();
    if (takeBackHarm(run, fixed, errorsBefore)) fixed.outcome = await run.lint();
  }
  return fixed;
}

/** True if some file has changed. */
function applyRound(
  run: ProjectRun,
  { outcome, originals, refusals, assumptions }: Fixed,
  { isChosen, mayEdit, allowsUnsafe }: FixChoice,
  faulty: ReadonlySet<string>,
): boolean {
  const due = outcome.findings.flatMap(({ path, line, fix: offered }) => {
    const fix = chosenFix(offered, allowsUnsafe);
    if (!fix?.edits.length || !isChosen(path)) return [];
    // Only before the first change is the line one that the user's diff shows.
    const place =
      originals.has(path) || (fix.path ?? path) !== path
        ? "a further fix"
        : `the fix of line ${line}`;
    return {
      ...fix,
      path: fix.path ?? path,
      assumes: fix.assumes && `${place} assumes that ${fix.assumes}`,
    };
  });
  let hasChanged = false;
  for (const [path, fixes] of indexBy(due, ({ path }) => [path])) {
    if (!mayEdit(path) || refusals.has(path)) continue;
    const before = run.edited.get(path) ?? readFileSync(path);
    const assumed = [...(assumptions.get(path) ?? [])];
    const editsIn = (text: string) => {
      const { edits, applied } = editsFor(text, fixes);
      assumed.push(...applied.flatMap(({ assumes }) => assumes ?? []));
      return edits;
    };
    const after = faulty.has(path)
      ? "it has an error"
      : digestOf(before) !== run.digestOf(path)
        ? "it was edited during the run"
        : editedFile(
            before,
            path,
            editsIn,
            formatOptionsFor(run.resolver.resolve(path), path, before),
          );
    if (typeof after === "string") refusals.set(path, after);
    else if (Buffer.compare(after, before) !== 0) {
      if (!originals.has(path)) originals.set(path, before);
      run.edited.set(path, after);
      assumptions.set(path, assumed);
      hasChanged = true;
    }
  }
  return hasChanged;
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

/** Gives back their text to the files that may have caused a new error. True if there are some. */
function takeBackHarm(
  run: ProjectRun,
  { outcome, originals, refusals, assumptions }: Fixed,
  errorsBefore: ReadonlyMap<string, number>,
): boolean {
  const broken = [...errorCounts(outcome)]
    .filter(([path, count]) => count > (errorsBefore.get(path) ?? 0))
    .map(([path]) => path);
  const involved = outcome.files.flatMap(({ module }) =>
    module?.paths.some((path) => broken.includes(path)) ? module.paths : [],
  );
  const suspects = involved.filter((path) => originals.delete(path));
  for (const path of suspects) {
    run.edited.delete(path);
    assumptions.delete(path);
    refusals.set(path, "the fix would bring a new error");
  }
  return suspects.length > 0;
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
