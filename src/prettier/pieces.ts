/** The tree that Prettier is given: pieces of the source, each with its formatted text. */

import { type AstPath, type Doc, doc, type ParserOptions } from "prettier";
import { tokenize } from "../syntax/tokenize.js";

export interface Piece {
  start: number;
  end: number;
  formatted: string;
  /** If there are any, they cover the piece. */
  children: Piece[];
}

/**
 * Prettier follows the cursor by comparing the piece around it, character by character, in
 * quadratic time. So where there is a cursor, each top-level form is a piece.
 */
export function toPieces(source: string, formatted: string, cursorOffset: unknown): Piece {
  const whole: Piece = { start: 0, end: source.length, formatted, children: [] };
  if (typeof cursorOffset !== "number" || cursorOffset < 0) return whole;
  const before = formBoundaries(source);
  const after = formBoundaries(formatted);
  if (before.length !== after.length) return whole;
  const children = before.slice(1).map((end, index) => ({
    start: before[index],
    end,
    formatted: formatted.slice(after[index], after[index + 1]),
    children: [],
  }));
  return { ...whole, children };
}

export function printPiece(
  path: AstPath<Piece>,
  options: ParserOptions<Piece>,
  print: (path: AstPath<Piece>) => Doc,
): Doc {
  const { children, formatted } = path.node;
  if (children.length > 0) return path.map(print, "children");
  return options.parentParser ? indentableLines(formatted) : formatted;
}

/** A `hardline` trims the blanks before it, which may belong to a string. */
function indentableLines(text: string): Doc {
  const { hardline, literalline } = doc.builders;
  const lines = text.replace(/\n+$/, "").split("\n");
  return lines.flatMap((line, index) =>
    index === lines.length - 1 ? [line] : [line, /[ \t]$/.test(line) ? literalline : hardline],
  );
}

/** The start of the text, the end of each form, and the end of the text. */
function formBoundaries(text: string): number[] {
  const boundaries = [0];
  let offset = 0;
  for (const token of tokenize(text, { comments: true, whiteSpace: true })) {
    offset += token.text.length;
    if (token.category === "dot") boundaries.push(offset);
  }
  return [...boundaries, text.length];
}
