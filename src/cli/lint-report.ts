/** The linter's results as text, as JSON and as GitHub's workflow commands. */
import type { LintResult } from "../lint/run/lint-paths.js";
import { type Manner, printSummary, summarize } from "./lint-summary.js";
import { printProblems, type ShownProblem } from "./report.js";
import { printDiff, printJson, type ReporterName, workflowCommand } from "./reporters.js";
import { stdout } from "./streams.js";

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
