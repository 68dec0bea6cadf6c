/** Workflow commands, which GitHub Actions shows as annotations. */

import { resolve } from "node:path";
import { slashedRelative } from "../../workspace/paths.js";
import type { FileResult, Problem } from "../../workspace/result.js";
import { workTreeOf } from "../../workspace/run-git.js";
import { printable, stderr, stdout } from "../streams.js";
import { type Report, shownProblems, summaryLine } from "./report.js";

type Annotation = Pick<Problem, "severity" | "message" | "line" | "column"> & { endLine?: number };

/** GitHub shows few annotations for a step, so the last of these spans all the remaining runs. */
const MOST_RUNS_IN_A_FILE = 10;

export function reportToGitHub(report: Report): void {
  const { results, verbosity } = report;
  for (const result of results) {
    const annotations = [...shownProblems(result, verbosity), ...differences(result)];
    stdout.write(annotations.map((each) => command(result.path, each)).join(""));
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
      message: `Not formatted: run "platen fmt"${index === 0 ? patch : ""}`,
      line: run.line,
      endLine: endLine > run.line ? endLine : undefined,
    };
  });
}

function command(path: string, { severity, message, line, endLine, column }: Annotation): string {
  // GitHub looks for the file from the top of the repository, wherever the step runs.
  const file = slashedRelative(workTreeOf(resolve(".")) ?? ".", path).replace(
    /[%\r\n:,]/g,
    encodeURIComponent,
  );
  const properties = [
    `file=${file}`,
    line && `line=${line}`,
    endLine && `endLine=${endLine}`,
    column && `col=${column}`,
  ];
  const text = message.replace(/[%\r\n]/g, encodeURIComponent);
  const heading = `::${severity} ${properties.filter(Boolean).join(",")},title=Platen`;
  return `${printable(`${heading}::${text}`)}\n`;
}
