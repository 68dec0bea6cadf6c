/** Judges line widths from the text alone, without asking the layout. */
import { type SourceToken, tokenize } from "../../../src/syntax/tokenize.js";

/** The layout can always break after these. */
const BREAKS_AFTER = new Set(
  ", ; -> = ! => := :: <- <= ?= ++ -- == /= =:= =/= < =< > >= andalso orelse and or".split(" "),
);

/** The lines whose code passes a width although it has a place to break. Comments take no room. */
export function avoidableOverflows(text: string, paper: number, ribbon: number): number[] {
  const lines = new Map<number, SourceToken[]>();
  for (const token of tokenize(text)) {
    const line = lines.get(token.line);
    if (line) line.push(token);
    else lines.set(token.line, [token]);
  }
  return [...lines].filter(([, line]) => overflows(line, paper, ribbon)).map(([number]) => number);
}

function overflows(line: SourceToken[], paper: number, ribbon: number): boolean {
  const last = line[line.length - 1];
  const end = last.column - 1 + [...last.text.split("\n")[0]].length;
  if (end <= paper && end - (line[0].column - 1) <= ribbon) return false;
  // A comma that starts the line has taken its break.
  return line.slice(1, -1).some(({ category }) => BREAKS_AFTER.has(category));
}
