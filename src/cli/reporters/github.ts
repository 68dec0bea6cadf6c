/** Workflow commands, which GitHub Actions shows as annotations. */

import { slashedRelative } from "../../workspace/paths.js";
import type { Problem } from "../../workspace/result.js";
import { stderr, stdout } from "../streams.js";
import { type Report, shownProblems, summaryLine } from "./report.js";

type Annotation = Pick<Problem, "severity" | "message" | "line" | "column">;

export function reportToGitHub({ results, verbosity }: Report): void {
  for (const result of results) {
    const annotations: Annotation[] = [...shownProblems(result, verbosity)];
    if (result.status === "would-change") {
      const diff = result.diff ? `\n${new TextDecoder().decode(result.diff)}` : "";
      const message = `Not formatted: run "platen fmt"${diff}`;
      annotations.push({ severity: "error", message, line: result.firstChangedLine });
    }
    stdout.write(annotations.map((each) => command(result.path, each)).join(""));
  }
  if (verbosity !== "quiet") stderr.write(summaryLine(results));
}

function command(path: string, { severity, message, line, column }: Annotation): string {
  const file = slashedRelative(".", path).replace(/[%\r\n:,]/g, encodeURIComponent);
  const properties = [`file=${file}`, line && `line=${line}`, column && `col=${column}`];
  const text = message.replace(/[%\r\n]/g, encodeURIComponent);
  return `::${severity} ${properties.filter(Boolean).join(",")},title=Platen::${text}\n`;
}
