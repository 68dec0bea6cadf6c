import type { Position } from "../syntax/positions.js";

/** An error from which Prettier draws a code frame. Its columns are UTF-16 units, counted from 1. */
export function locatedError(message: string, position: Position, text: string): SyntaxError {
  const { line } = position;
  const characters = [...(text.split("\n", line).at(-1) ?? "")];
  const column = characters.slice(0, position.column - 1).join("").length + 1;
  return Object.assign(new SyntaxError(`${message} (${line}:${column})`), {
    loc: { start: { line, column } },
  });
}
