/** What a run of the linter found, and what it could not check. */
import type { LintResult } from "../lint/run/lint-paths.js";
import type { Action } from "../workspace/run/job.js";
import { counted, type Verbosity } from "./report.js";
import { printable, stderr } from "./streams.js";

export interface Manner {
  action: Action;
  verbosity: Verbosity;
}

export function summarize(results: LintResult[]) {
  const findings = results.flatMap((result) => result.findings);
  return {
    files: results.length,
    findings: findings.length,
    fixable: findings.filter(({ fixable }) => fixable).length,
    fixedFiles: results.filter(({ isFixed }) => isFixed).length,
    errors: results.flatMap(({ faults }) => faults).length,
    partlyCheckedFiles: results.filter(({ notChecked }) => notChecked.length > 0).length,
    uncheckedCalls: results
      .flatMap(({ uncheckedCalls }) => Object.values(uncheckedCalls))
      .reduce((a, b) => a + b, 0),
  };
}

export function printSummary(results: LintResult[], { action, verbosity }: Manner): void {
  if (verbosity === "quiet") return;
  for (const { path, notChecked, uncheckedCalls, refusal } of results) {
    const unknown = Object.keys(uncheckedCalls).sort().join(", ");
    const reasons = [
      ...notChecked,
      ...(unknown
        ? [`it calls ${unknown}, which ${unknown.includes(",") ? "are" : "is"} not on disk`]
        : []),
    ];
    if (refusal) stderr.write(`${printable(`${path}: not fixed: ${refusal}`)}\n`);
    if (verbosity !== "verbose") continue;
    for (const reason of reasons)
      stderr.write(`${printable(`${path}: not fully checked: ${reason}`)}\n`);
  }
  const { files, findings, fixable, fixedFiles, errors, partlyCheckedFiles, uncheckedCalls } =
    summarize(results);
  const parts = [
    fixedFiles && `${counted(fixedFiles, "file")} ${action === "diff" ? "would be " : ""}fixed`,
    `${counted(findings, "finding")}${fixedFiles ? " left" : ""} in ${counted(files, "file")}`,
    action === "check" && fixable && `${fixable} that --fix mends`,
    errors && counted(errors, "error"),
  ];
  stderr.write(`${parts.filter(Boolean).join(", ")}\n`);
  const unchecked = [
    partlyCheckedFiles && `parts of ${counted(partlyCheckedFiles, "file")}`,
    uncheckedCalls && counted(uncheckedCalls, "call"),
  ].filter(Boolean);
  const hint = verbosity === "verbose" ? "" : "; --verbose says why";
  if (unchecked.length > 0) stderr.write(`Not checked: ${unchecked.join(", and ")}${hint}\n`);
}
