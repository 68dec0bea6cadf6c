/** The ways to report a run of the formatter: as text, as JSON, to GitHub and to GitLab. */
import type { FileResult, Problem } from "../run/result.js";
import { codeQualityReport } from "./gitlab-report.js";
import { placeProblems, repositoryPath } from "./placed-problems.js";
import type { Report, ShownProblem } from "./report.js";
import {
  counted,
  LEFT_OUT_AS_GENERATED,
  printProblems,
  shownProblems,
  summarize,
  summaryLine,
} from "./report.js";
import { printable, stderr, stdout } from "./streams.js";
import type { Colour } from "./terminal.js";
import { painterFor } from "./terminal.js";

export const REPORTERS = {
  text: reportAsText,
  json: reportAsJson,
  github: reportToGitHub,
  gitlab: reportToGitLab,
};
export type ReporterName = keyof typeof REPORTERS;

const DIFF_COLOURS: Record<string, Colour | undefined> = { "-": "red", "+": "green", "@": "cyan" };

function reportAsText(report: Report): void {
  const { results, verbosity, isFilter } = report;
  for (const result of results) {
    const { path, status, diff } = result;
    printProblems(path, shownProblems(result, verbosity));
    if (verbosity === "verbose") {
      const kept =
        result.keptForms > 0 ? `, ${counted(result.keptForms, "form")} kept as written` : "";
      const outcome = status === "generated" ? LEFT_OUT_AS_GENERATED : status.replace("-", " ");
      stderr.write(`${printable(path)}: ${outcome}${kept}\n`);
    }
    for (const line of result.wideLines ?? []) {
      stderr.write(`${printable(path)}:${line}: stays wider than the paper\n`);
    }
    if (diff) printDiff(diff);
    else if (status === "would-change") stdout.write(`${printable(path)}\n`);
  }
  if (verbosity !== "quiet" && !isFilter) stderr.write(summaryLine(report));
}

export function printDiff(diff: Uint8Array): void {
  stdout.write(stdout.isTerminal ? diffForTerminal(diff) : diff);
}

function diffForTerminal(diff: Uint8Array): string {
  const paint = painterFor(stdout);
  const lines = new TextDecoder().decode(diff).split(/\r?\n/).map(printable);
  return lines
    .map((line) => {
      const colour = DIFF_COLOURS[line[0]];
      return colour ? paint(colour, line) : line;
    })
    .join("\n");
}

function reportAsJson({ results }: Report): void {
  const taken = results.filter(({ status }) => status !== "generated");
  const generated = results.flatMap(({ path, status }) => (status === "generated" ? { path } : []));
  const files = taken.map(({ path, status, keptForms, problems, verdicts, diff }) => ({
    path,
    status,
    keptForms,
    verdicts,
    diagnostics: problems.map(({ sourceLine: _, ...diagnostic }) => diagnostic),
    diff: diff && new TextDecoder().decode(diff),
  }));
  printJson({ files, generated: unlessEmpty(generated), summary: summarize(results) });
}

export function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function printJson(value: unknown): void {
  stdout.write(`${escapeControls(JSON.stringify(value, undefined, 2))}\n`);
}

/** Those that `JSON.stringify` leaves raw. */
export function escapeControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const NOT_FORMATTED = 'Not formatted: run "platen fmt"';

function reportToGitLab(report: Report): void {
  const { results, verbosity } = report;
  const files = results.map((result) => ({
    path: result.path,
    problems: [...shownProblems(result, verbosity), ...firstDifference(result)],
  }));
  printJson(codeQualityReport(placeProblems(files)));
  if (verbosity !== "quiet") stderr.write(summaryLine(report));
}

/** One for a file, since a run of lines has nothing to know it by once it has moved. */
function firstDifference({ status, changedRuns }: FileResult): ShownProblem[] {
  if (status !== "would-change") return [];
  const line = changedRuns?.[0]?.line;
  return [{ severity: "error", code: "not-formatted", message: NOT_FORMATTED, line }];
}

type Annotation = Pick<
  Problem,
  "severity" | "message" | "line" | "column" | "endLine" | "endColumn"
>;

/** GitHub shows few annotations for a step, so the last of these spans all the remaining runs. */
const MOST_RUNS_IN_A_FILE = 10;

function reportToGitHub(report: Report): void {
  const { results, verbosity } = report;
  for (const result of results) {
    const annotations = [...shownProblems(result, verbosity), ...differences(result)];
    stdout.write(annotations.map((each) => workflowCommand(result.path, each)).join(""));
  }
  if (verbosity !== "quiet") stderr.write(summaryLine(report));
}

function differences({ changedRuns = [], diff }: FileResult): Annotation[] {
  const patch = diff ? `\n${new TextDecoder().decode(diff)}` : "";
  return changedRuns.slice(0, MOST_RUNS_IN_A_FILE).map((run, index) => {
    const { endLine } =
      index === MOST_RUNS_IN_A_FILE - 1 ? changedRuns[changedRuns.length - 1] : run;
    return {
      severity: "error",
      message: NOT_FORMATTED + (index === 0 ? patch : ""),
      line: run.line,
      endLine: endLine > run.line ? endLine : undefined,
    };
  });
}

export function workflowCommand(
  path: string,
  { severity, message, line, endLine, column, endColumn }: Annotation,
): string {
  const file = repositoryPath(path).replace(/[%\r\n:,]/g, encodeURIComponent);
  const properties = [
    `file=${file}`,
    line && `line=${line}`,
    endLine && `endLine=${endLine}`,
    column && `col=${column}`,
    // GitHub takes it only within one line.
    endColumn && endLine === line && `endColumn=${endColumn}`,
  ];
  const text = message.replace(/[%\r\n]/g, encodeURIComponent);
  const heading = `::${severity} ${properties.filter(Boolean).join(",")},title=Platen`;
  return `${printable(`${heading}::${text}`)}\n`;
}
