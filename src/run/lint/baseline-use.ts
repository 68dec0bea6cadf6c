/** What a run makes of a project's baseline. It speaks only for the files and the rules that it covers. */
import { shownPath } from "../../host/system/paths.js";
import { type Baseline, baselineOf, type Entry } from "../../lint/baseline.js";
import { rulesAt } from "../../lint/silence.js";
import { baselinePathIn, DamagedBaseline, readBaseline, writeBaseline } from "./baseline-file.js";
import type { Outcome, ProjectRun } from "./project-run.js";

export interface Reach {
  hasFile(path: string): boolean;
  /** Whether the run is of all the project under all its rules, so that no other entry can be due. */
  isWhole: boolean;
}

export interface BaselineUse {
  path: string;
  isWritten: boolean;
  /** How many findings it holds back. */
  accepted: number;
  /** How many it has that are no longer found. */
  gone: number;
}

function covers(run: ProjectRun, reach: Reach, path: string, { rule }: Entry): boolean {
  if (reach.isWhole) return true;
  return reach.hasFile(path) && rulesAt(run.options, path).some(({ name }) => name === rule);
}

/** Nothing if no baseline has counted. */
export function useOf(run: ProjectRun, outcome: Outcome, reach: Reach): BaselineUse | undefined {
  if (outcome.baseline === undefined) return undefined;
  const { accepted, gone } = outcome.baseline;
  const counts = [...gone].flatMap(([path, entries]) =>
    entries.map((entry) => (covers(run, reach, path, entry) ? entry.count : 0)),
  );
  return {
    path: shownPath(baselinePathIn(run.projectFiles.root)),
    isWritten: false,
    accepted: accepted.filter(({ path }) => reach.hasFile(path)).length,
    gone: counts.reduce((sum, count) => sum + count, 0),
  };
}

/** Throws a `ConfigError`. The entries of a file with an error stay, since its findings cannot be told. */
export function updateBaseline(run: ProjectRun, outcome: Outcome, reach: Reach): BaselineUse {
  const { root } = run.projectFiles;
  const findings = outcome.findings.filter(({ path }) => reach.hasFile(path));
  const faulty = new Set(outcome.files.flatMap(({ path, faults }) => (faults.length ? path : [])));
  const baseline = new Map(baselineOf(findings, run.sourceAt));
  for (const [path, entries] of earlierBaseline(root, reach)) {
    const kept = entries.filter((entry) => faulty.has(path) || !covers(run, reach, path, entry));
    baseline.set(path, [...(baseline.get(path) ?? []), ...kept]);
  }
  writeBaseline(root, baseline);
  const path = shownPath(baselinePathIn(root));
  return { path, isWritten: true, accepted: findings.length, gone: 0 };
}

function earlierBaseline(root: string, { isWhole }: Reach): Baseline {
  try {
    return readBaseline(root) ?? new Map();
  } catch (error) {
    if (isWhole && error instanceof DamagedBaseline) return new Map();
    throw error;
  }
}
