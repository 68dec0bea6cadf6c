/**
 * Puts fixes on disk so that the project compiles after every write, wherever the run may stop.
 * Each fix of a round is right without the others of that round, and rests on all the rounds before.
 * So the rounds are written in turn. Once the disk is not as planned, the rest is planned afresh.
 */
import { readFileSync } from "node:fs";
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { describeError } from "../../host/system/errors.js";
import { shownPath } from "../../host/system/paths.js";
import { releaseSignals } from "../../host/system/signals.js";
import { writeAtomically } from "../../host/system/write-file.js";
import { digestOf } from "../cache/entries.js";
import { type FixChoice, type Fixed, fixProject, type Round, wholeChanges } from "./fix-project.js";
import type { Outcome, ProjectRun } from "./project-run.js";

export interface Written extends Pick<Fixed, "findingsBefore" | "outcome" | "refusals"> {
  /** For each file that was written, a sentence on each of its unsafe fixes. */
  assumptions: Map<string, string[]>;
  /** Why a file could not be written. */
  failures: Map<string, string>;
}

/** Files that keep changing must not keep the run going. */
const MOST_PLANS = 8;
const EDITED = "it was edited during the run";

/** `found` is what `first` has found. The result's outcome is that of the files as they end up. */
export async function writeFixes(
  first: ProjectRun,
  found: Outcome,
  choice: FixChoice,
): Promise<Written> {
  const writer = new Writer();
  const { assumptions, failures } = writer;
  const mayEdit = (path: string) => choice.mayEdit(path) && !failures.has(path);
  /** By file, the digest that the first plan had for it. */
  let intended: Map<string, string> | undefined;
  for (let [run, outcome, plans] = [first, found, 1]; ; plans++) {
    const seen = run.digests();
    const isLast = plans > MOST_PLANS;
    const fixed = await fixProject(run, outcome, {
      ...choice,
      mayEdit: (path) => !isLast && mayEdit(path),
    });
    intended ??= new Map(
      [...wholeChanges(fixed.rounds)].map(([path, { after }]) => [path, digestOf(after)]),
    );
    const isDone = writer.write(fixed.rounds, run, outcome, seen);
    await releaseSignals();
    if (isDone) {
      const { refusals } = fixed;
      if (plans === 1) return { ...fixed, assumptions, failures };
      for (const [path, digest] of intended) {
        if (!failures.has(path) && !refusals.has(path) && digestOnDisk(path) !== digest)
          refusals.set(path, writer.whyHeldBack(path));
      }
      const findingsBefore = findingsBeforeWrites(found, fixed.outcome, assumptions);
      return { findingsBefore, outcome: fixed.outcome, refusals, assumptions, failures };
    }
    run = run.afresh();
    outcome = await run.lint();
  }
}

class Writer {
  readonly assumptions = new Map<string, string[]>();
  readonly failures = new Map<string, string>();
  /** The files that someone else has changed. */
  private readonly edited = new Set<string>();

  /** False if the disk did not end up as planned. `seen` has the digests that the plan rests on. */
  write(rounds: readonly Round[], run: ProjectRun, outcome: Outcome, seen: Map<string, string>) {
    if (rounds.length === 0) return true;
    const relatedTo = relationsIn(outcome);
    const areAsSeen = (paths: Iterable<string>) => {
      const changed = [...paths].filter(
        (path) => seen.has(path) && seen.get(path) !== digestOnDisk(path),
      );
      for (const path of changed) {
        if (rounds.some((round) => round.has(path))) this.failures.set(path, EDITED);
        this.edited.add(path);
      }
      return changed.length === 0;
    };
    const failuresBefore = this.failures.size;
    for (const round of withoutNeedlessWrites(rounds, relatedTo)) {
      if (round.size === 0) continue;
      // Any file, even a new one, may have come to use what this round deletes.
      if (!areAsSeen(seen.keys()) || !run.hasSameFiles(run.afresh())) return false;
      for (const [path, { before, after, assumed }] of round) {
        if (!areAsSeen([...relatedTo(path)].filter((each) => !this.failures.has(each))))
          return false;
        try {
          writeAtomically(path, after, path, before);
          seen.set(path, digestOf(after));
          this.assumptions.set(path, [...(this.assumptions.get(path) ?? []), ...assumed]);
        } catch (error) {
          this.failures.set(path, describeError(error));
          if (digestOnDisk(path) !== seen.get(path)) return false;
        }
      }
      if (this.failures.size > failuresBefore) return false;
    }
    return true;
  }

  whyHeldBack(path: string): string {
    const [failed] = this.failures.keys();
    const [edited] = this.edited;
    const cause = failed
      ? `${shownPath(failed)} could not be written`
      : `${edited ? shownPath(edited) : "the project"} was changed during the run`;
    return `${this.assumptions.has(path) ? "some of its fixes are" : "it is"} held back, since ${cause}`;
  }
}

/** The files that are compiled together with a file, in some module. */
function relationsIn({ project }: Outcome): (path: string) => Set<string> {
  const modules = indexBy(project.modules, ({ paths }) => paths);
  return memoized((path) => {
    const related = new Set(modules.get(path)?.flatMap(({ paths }) => paths));
    related.delete(path);
    return related;
  });
}

/** A file's change joins its next one, unless a related file's change may rest on it meanwhile. */
function withoutNeedlessWrites(
  rounds: readonly Round[],
  relatedTo: (path: string) => Set<string>,
): Round[] {
  const merged = rounds.map((round) => new Map(round));
  for (const [at, round] of merged.entries()) {
    for (const [path, { before, assumed }] of round) {
      const isAwaited = (later: Round) => [...relatedTo(path)].some((each) => later.has(each));
      const next = merged.find((later, to) => to > at && (later.has(path) || isAwaited(later)));
      const change = next?.get(path);
      if (!next || !change || isAwaited(next)) continue;
      next.set(path, { before, after: change.after, assumed: [...assumed, ...change.assumed] });
      round.delete(path);
    }
  }
  return merged;
}

/** What has gone from a file that no write touched was not mended by us, and must not count so. */
function findingsBeforeWrites(
  first: Outcome,
  last: Outcome,
  written: ReadonlyMap<string, unknown>,
): Outcome["findings"] {
  const mended = first.findings.filter(({ path, fix }) => written.has(fix?.path ?? path));
  const touched = new Set(mended.map(({ path }) => path));
  return [
    ...first.findings.filter(({ path }) => touched.has(path)),
    ...last.findings.filter(({ path }) => !touched.has(path)),
  ];
}

function digestOnDisk(path: string): string | undefined {
  try {
    return digestOf(readFileSync(path));
  } catch {
    return undefined;
  }
}
