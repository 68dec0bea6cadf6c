/** What every reporter says: the summary, and problems as erlc would print them. */

import { OptionError } from "../format/options/options.js";
import { UserError } from "../host/system/errors.js";
import type { FileResult, FileStatus, Problem } from "../run/result.js";
import { isError } from "../run/result.js";
import { ExitCode } from "./command.js";
import { printable, printableLines, stderr } from "./streams.js";
import type { Paint } from "./terminal.js";
import { painterFor } from "./terminal.js";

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
    generated: withStatus("generated") || undefined,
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
    summary.generated && generatedLeftOut(summary.generated),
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

export function generatedLeftOut(count: number): string {
  return `${counted(count, "generated file")} left out`;
}

/** What `--verbose` says of each. */
export const LEFT_OUT_AS_GENERATED = "left out, since it is generated";

export function shownProblems({ problems }: FileResult, verbosity: Verbosity): Problem[] {
  return verbosity === "quiet" ? problems.filter(isError) : problems;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** How much of a long source line is shown on each side of the caret. */
const EXCERPT_REACH = 100;

/** A problem, or a finding of the linter, whose `code` is its rule. */
export type ShownProblem = Omit<Problem, "code"> & { code: string };

/** Writes problems as erlc would. */
export function printProblems(path: string, problems: ShownProblem[], output = stderr): void {
  if (problems.length === 0) return;
  const paint = painterFor(output);
  output.write(problems.map((problem) => describeProblem(path, problem, paint)).join(""));
}

function describeProblem(path: string, problem: ShownProblem, paint: Paint): string {
  const { line, column = 1, sourceLine } = problem;
  const colour = isError(problem) ? "red" : "yellow";
  const place = printable(line === undefined ? `${path}:` : `${path}:${line}:${column}:`);
  const message = printable(isError(problem) ? problem.message : `Warning: ${problem.message}`);
  const heading = `${paint("bold", place)} ${paint(colour, message)}\n`;
  if (sourceLine === undefined) return heading;

  const { text, padding } = excerpt(sourceLine, column);
  const number = String(line).padStart(5);
  const gutter = " ".repeat(number.length);
  return `${heading}%${number}| ${text}\n%${gutter}| ${padding}${paint(colour, "^")}\n\n`;
}

/** The padding repeats the line's tabs, so the caret lines up at any tab width. */
function excerpt(sourceLine: string, column: number): { text: string; padding: string } {
  if (sourceLine.length < EXCERPT_REACH && /^[ -~\t]*$/.test(sourceLine)) {
    return {
      text: sourceLine,
      padding: sourceLine.slice(0, column - 1).replace(/[^\t]+/g, (run) => " ".repeat(run.length)),
    };
  }
  // A character is at most two units long, and the line may be the whole of a huge file.
  const characters = [...printable(sourceLine.slice(0, 2 * (column + EXCERPT_REACH)))];
  const caret = column - 1;
  const [start, end] = [Math.max(0, caret - EXCERPT_REACH), caret + EXCERPT_REACH];
  const before = (start > 0 ? "..." : "") + characters.slice(start, caret).join("");
  const after = characters.slice(caret, end).join("") + (end < characters.length ? "..." : "");
  return {
    text: before + after,
    padding: before.replace(/\p{Mark}/gu, "").replace(/[^\t]/gu, " "),
  };
}

export function warn(message: string): void {
  stderr.write(`platen: ${printable(message)}\n`);
}

export function reportCrash(error: unknown): ExitCode {
  if (error instanceof UserError || error instanceof OptionError) {
    const lines = [
      `platen: ${error.message}`,
      ...(error instanceof UserError ? error.excerpt : []),
    ];
    stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
  } else {
    const trace = String(error instanceof Error ? error.stack : error);
    stderr.write(`platen: internal error: ${printableLines(trace)}\n`);
  }
  return ExitCode.Error;
}
