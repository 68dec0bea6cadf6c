import { printable, stderr, stdout } from "../streams.js";
import { type Colour, painterFor } from "../terminal.js";
import { printProblems } from "./problems.js";
import { type Report, shownProblems, summaryLine } from "./report.js";

const DIFF_COLOURS: Record<string, Colour | undefined> = { "-": "red", "+": "green", "@": "cyan" };

export function reportAsText(report: Report): void {
  const { results, verbosity, isFilter } = report;
  for (const result of results) {
    const { path, status, diff } = result;
    printProblems(path, shownProblems(result, verbosity));
    if (verbosity === "verbose") stderr.write(`${printable(path)}: ${status.replace("-", " ")}\n`);
    if (diff) stdout.write(stdout.isTerminal ? diffForTerminal(diff) : diff);
    else if (status === "would-change") stdout.write(`${printable(path)}\n`);
  }
  if (verbosity !== "quiet" && !isFilter) stderr.write(summaryLine(report));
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
