/** The linter's results as text, as JSON and as GitHub's workflow commands. */
import type { LintResult } from "../lint/run/lint-paths.js";
import type { Action } from "../workspace/run/job.js";
import { counted, printProblems, type ShownProblem, type Verbosity } from "./report.js";
import { printDiff, printJson, type ReporterName, workflowCommand } from "./reporters.js";
import { printable, stderr, stdout } from "./streams.js";

interface Manner {
  action: Action;
  verbosity: Verbosity;
}

type Reporter = (results: LintResult[], manner: Manner) => void;

export const LINT_REPORTERS: Record<ReporterName, Reporter> = {
  text(results, manner) {
    for (const result of results) {
      printProblems(result.path, result.faults);
      // Beside a diff, their lines would be those of a text that is not on disk.
      if (manner.action !== "diff") printProblems(result.path, withRuleNames(result), stdout);
      if (result.diff) printDiff(result.diff);
    }
    printSummary(results, manner);
  },

  json(results) {
    const files = results.map(
      ({ path, faults, findings, notChecked, uncheckedCalls, isFixed, refusal, diff }) => ({
        path,
        diagnostics: [...faults, ...findings].map(({ sourceLine: _, ...diagnostic }) => diagnostic),
        notChecked,
        uncheckedCalls,
        fixed: isFixed,
        notFixed: refusal,
        diff: diff && new TextDecoder().decode(diff),
      }),
    );
    printJson({ files, summary: summarize(results) });
  },

  github(results, manner) {
    for (const result of results) {
      const patch =
        result.diff &&
        `To mend this, run "platen lint --fix"\n${new TextDecoder().decode(result.diff)}`;
      const problems = [
        ...result.faults,
        ...(patch ? [{ severity: "warning" as const, message: patch }] : withRuleNames(result)),
      ];
      stdout.write(problems.map((each) => workflowCommand(result.path, each)).join(""));
    }
    printSummary(results, manner);
  },
};

function withRuleNames({ findings }: LintResult): ShownProblem[] {
  return findings.map((each) => ({ ...each, message: `${each.message} [${each.code}]` }));
}

function summarize(results: LintResult[]) {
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

function printSummary(results: LintResult[], { action, verbosity }: Manner): void {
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
