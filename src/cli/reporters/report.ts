import { type FileResult, type FileStatus, isError, type Problem } from "../../workspace/result.js";

export type Verbosity = "quiet" | "normal" | "verbose";

/** A finished run, as every reporter gets it. */
export interface Report {
  results: FileResult[];
  /** Said once, under the summary. */
  notes: string[];
  verbosity: Verbosity;
  /** The run turned standard input into standard output, and needs no summary. */
  isFilter: boolean;
}

export function summarize(results: FileResult[]) {
  const withStatus = (wanted: FileStatus) =>
    results.filter(({ status }) => status === wanted).length;
  const problems = results.flatMap((result) => result.problems);
  const errors = problems.filter(isError).length;
  return {
    formatted: withStatus("formatted"),
    wouldChange: withStatus("would-change"),
    unchanged: withStatus("unchanged"),
    failed: results.filter(({ status, problems }) => status === "failed" && problems.some(isError))
      .length,
    keptForms: results.reduce((sum, { keptForms }) => sum + keptForms, 0),
    errors,
    warnings: problems.length - errors,
    verification: countVerdicts(results),
  };
}

/** Each file counts once, under the worst verdict of its judges. */
function countVerdicts(results: FileResult[]) {
  const judged = results.flatMap(({ verdicts }) => (verdicts ? [Object.values(verdicts)] : []));
  if (judged.length === 0) return undefined;
  const verified = judged.filter((all) => all.every((each) => each === "verified")).length;
  const different = judged.filter((all) => all.includes("different")).length;
  return { verified, notVerified: judged.length - verified - different, different };
}

/** Such as "2 files formatted, 5 files unchanged, 1 warning". */
export function summaryLine({ results, notes }: Report): string {
  const summary = summarize(results);
  const { verified, notVerified, different } = summary.verification ?? {};
  const parts = [
    summary.formatted && `${counted(summary.formatted, "file")} formatted`,
    summary.wouldChange && `${counted(summary.wouldChange, "file")} would change`,
    summary.unchanged && `${counted(summary.unchanged, "file")} unchanged`,
    verified && `${verified} verified`,
    notVerified && `${notVerified} not verified`,
    different && `${different} found different`,
    summary.keptForms && `${counted(summary.keptForms, "form")} kept as written`,
    summary.errors && counted(summary.errors, "error"),
    summary.warnings && counted(summary.warnings, "warning"),
  ];
  const line = parts.filter(Boolean).join(", ") || "No files to format";
  return [line, ...notes.map((note) => `Note: ${note}`), ""].join("\n");
}

export function shownProblems({ problems }: FileResult, verbosity: Verbosity): Problem[] {
  return verbosity === "quiet" ? problems.filter(isError) : problems;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
