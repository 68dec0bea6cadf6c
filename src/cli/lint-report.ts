/** The linter's results as text, as JSON, and in the forms that GitHub and GitLab read. */
import type { LintDiagnostic, LintResult } from "../run/lint/lint-paths.js";
import { withoutRepeats } from "../run/lint/repeated-findings.js";
import { codeQualityReport } from "./gitlab-report.js";
import { type Manner, printSummary, summarize } from "./lint-summary.js";
import { type PlacedProblem, placeProblems } from "./placed-problems.js";
import { printProblems, type ShownProblem } from "./report.js";
import {
  printDiff,
  printJson,
  type ReporterName,
  unlessEmpty,
  workflowCommand,
} from "./reporters.js";
import { sarifLog } from "./sarif-report.js";
import { stdout } from "./streams.js";

type Reporter = (results: LintResult[], manner: Manner) => void;

const howToMend = ({ target }: Manner) =>
  `To mend this, run "platen ${target ? `upgrade --to ${target}` : "lint --fix"}"`;

export const LINT_REPORTERS: Record<ReporterName | "sarif", Reporter> = {
  text(results, manner) {
    for (const result of results) {
      printProblems(result.path, result.faults);
      // Beside a diff, their lines would be those of a text that is not on disk.
      if (manner.action !== "diff")
        printProblems(result.path, withRuleNames(withoutRepeats(result.findings)), stdout);
      if (result.diff) printDiff(result.diff);
    }
    printSummary(
      results.map((each) => ({ ...each, findings: withoutRepeats(each.findings) })),
      manner,
    );
  },

  json(results, manner) {
    const files = results.map(
      ({
        path,
        faults,
        findings,
        notChecked,
        uncheckedCalls,
        isFixed,
        refusal,
        assumed,
        diff,
      }) => ({
        path,
        diagnostics: [...faults, ...findings].map(({ sourceLine: _, ...diagnostic }) => diagnostic),
        notChecked: notChecked.map(({ text }) => text),
        uncheckedCalls,
        fixed: isFixed,
        notFixed: refusal,
        assumed: assumed?.length ? assumed : undefined,
        diff: diff && new TextDecoder().decode(diff),
      }),
    );
    const [generated, summary] = [unlessEmpty(manner.generated), summarize(results, manner)];
    printJson({ files, notBuilt: manner.notBuilt.map(({ path }) => path), generated, summary });
  },

  github(results, manner) {
    for (const result of results) {
      const patch = result.diff && `${howToMend(manner)}\n${new TextDecoder().decode(result.diff)}`;
      const problems = [
        ...result.faults,
        ...(patch
          ? [{ severity: "warning" as const, message: patch }]
          : withRuleNames(result.findings)),
      ];
      stdout.write(problems.map((each) => workflowCommand(result.path, each)).join(""));
    }
    printSummary(results, manner);
  },

  gitlab(results, manner) {
    printJson(codeQualityReport(placedProblemsOf(results, manner)));
    printSummary(results, manner);
  },

  sarif(results, manner) {
    printJson(sarifLog(placedProblemsOf(results, manner)));
    printSummary(results, manner);
  },
};

/** A file with a diff gets one problem for its findings, whose lines are not those on disk. */
function placedProblemsOf(results: LintResult[], manner: Manner): PlacedProblem[] {
  const fixable: ShownProblem = {
    severity: "warning",
    code: "fixable",
    message: howToMend(manner),
  };
  return placeProblems(
    results.map(({ path, faults, findings, diff }) => ({
      path,
      problems: [...faults, ...(diff ? [fixable] : findings)],
    })),
  );
}

function withRuleNames(findings: LintDiagnostic[]): ShownProblem[] {
  return findings.map((each) => ({ ...each, message: `${each.message} [${each.code}]` }));
}
