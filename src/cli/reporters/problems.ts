import { isError, type Problem } from "../../workspace/result.js";
import { printable, stderr } from "../streams.js";
import { type Paint, painterFor } from "../terminal.js";

/** How much of a long source line is shown on each side of the caret. */
const EXCERPT_REACH = 100;

/** Writes problems to standard error as erlc would. */
export function printProblems(path: string, problems: Problem[]): void {
  if (problems.length === 0) return;
  const paint = painterFor(stderr);
  stderr.write(problems.map((problem) => describeProblem(path, problem, paint)).join(""));
}

function describeProblem(path: string, problem: Problem, paint: Paint): string {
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
