/** Deletes dead code, round by round and in memory, until nothing more dies. */
import { readFileSync } from "node:fs";
import { withoutSpans } from "../../lint/fix.js";
import type { Reported } from "../../lint/lint.js";
import { RULES } from "../../lint/rules.js";
import { decodeFile, encodeFile } from "../../source/encoding.js";
import { hasSameHeader } from "../../source/header.js";
import { digestOf } from "../cache/entries.js";
import type { Outcome, ProjectRun } from "./project-run.js";

export interface Fixed {
  outcome: Outcome;
  /** The bytes that each changed file had. Its new ones are among the run's `edited`. */
  originals: Map<string, Uint8Array>;
  /** Why a file was left alone. */
  refusals: Map<string, string>;
}

export async function fixProject(
  run: ProjectRun,
  isWanted: (path: string) => boolean,
): Promise<Fixed> {
  const originals = new Map<string, Uint8Array>();
  const refusals = new Map<string, string>();
  let outcome = await run.lint();
  const brokenBefore = errorCounts(outcome);
  const faulty = new Set(outcome.files.flatMap(({ faults }) => faults.map(({ path }) => path)));
  for (;;) {
    let hasChanged = false;
    for (const [path, findings] of fixableByFile(outcome.findings)) {
      if (!isWanted(path) || refusals.has(path)) continue;
      const before = run.edited.get(path) ?? readFileSync(path);
      const after = faulty.has(path)
        ? "it has an error"
        : digestOf(before) !== run.digestOf(path)
          ? "it was edited during the run"
          : withoutFindings(before, path, findings);
      if (typeof after === "string") refusals.set(path, after);
      else if (after.length < before.length) {
        if (!originals.has(path)) originals.set(path, before);
        run.edited.set(path, after);
        hasChanged = true;
      }
    }
    if (!hasChanged) return { outcome, originals, refusals };
    outcome = await run.lint();
    const broken = [...errorCounts(outcome)]
      .filter(([path, count]) => count > (brokenBefore.get(path) ?? 0))
      .map(([path]) => path);
    const involved = outcome.files.flatMap(({ module }) =>
      module?.paths.some((path) => broken.includes(path)) ? module.paths : [],
    );
    const suspects = involved.filter((path) => originals.delete(path));
    for (const path of suspects) {
      run.edited.delete(path);
      refusals.set(path, "the deletion would bring a new error");
    }
    if (suspects.length > 0) outcome = await run.lint();
  }
}

function fixableByFile(findings: readonly Reported[]): Map<string, Reported[]> {
  const byFile = new Map<string, Reported[]>();
  for (const finding of findings.filter(({ removals }) => removals?.length)) {
    if (byFile.get(finding.path)?.push(finding) === undefined) byFile.set(finding.path, [finding]);
  }
  return byFile;
}

/** The new bytes, or why there are none. */
function withoutFindings(
  bytes: Uint8Array,
  path: string,
  findings: Reported[],
): Uint8Array | string {
  const file = decodeFile(bytes, path);
  if ("refusal" in file) return file.refusal.message;
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(file.source);
  const source = new TextEncoder().encode(
    withoutSpans(
      text,
      findings.flatMap(({ removals = [] }) => removals),
    ),
  );
  return hasSameHeader(file.source, source, file.kind)
    ? encodeFile(source, file)
    : "the deletion would change how Erlang reads its first lines";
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
