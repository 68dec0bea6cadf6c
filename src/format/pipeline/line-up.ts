/** Pads formatted text, so that the columns of a table or the comments of neighbouring lines line up. */

import { ByteBuffer } from "../../common/byte-buffer.js";
import { textWidth } from "../../common/width.js";
import { Byte, blanksEnd } from "../../syntax/characters.js";
import { lineStart, shownColumn } from "../../syntax/positions.js";
import { nextLine } from "../../syntax/source/header.js";
import { Tokens } from "../../syntax/tokens.js";
import { placeComments } from "../comments/place.js";
import { isOptOut, Role } from "../comments/placement.js";
import type { Style } from "../options/style.js";
import { COMMENT_STYLES, STYLES } from "../options/style.js";
import { ChunkKind, ChunkReader } from "./chunk-reader.js";
import { linedUpIn } from "./columns.js";
import type { Cell, Row } from "./tables.js";
import { COLUMNS, Column, cellAt } from "./tables.js";

/** The spaces to add to a text, by offset. Each widens a gap that is there. */
export type Padding = Map<number, number>;

/** Lines up each of a run's columns at the narrowest place, unless that pushes code past the paper. */
export function lineUp(
  run: readonly Row[],
  output: Uint8Array,
  style: Style,
  padding: Padding,
): void {
  if (!run.some(({ written }) => written.some((cell) => cell?.isPadded))) return;
  const stretches = COLUMNS.map((column) => linedUpIn(run, column));
  if (stretches.every(({ length }) => length === 0)) return;
  const lines = new Map<Row, Line>();
  for (const row of run)
    lines.set(row, { row, end: shownColumn(output, row.end, textWidth), added: 0 });
  const linesOf = (rows: readonly Row[]) => rows.map((row) => lines.get(row) as Line);
  for (const column of [Column.Value, Column.Type]) {
    for (const rows of stretches[column]) padColumn(linesOf(rows), column, output, style, padding);
  }
  padComments(linesOf(run), false, output, style, padding);
  for (const rows of stretches[Column.Comment])
    padComments(linesOf(rows), true, output, style, padding);
}

interface Line {
  row: Row;
  /** The column after the row's code, before any padding. */
  end: number;
  /** The padding so far. */
  added: number;
}

function padColumn(
  lines: readonly Line[],
  column: Column,
  output: Uint8Array,
  style: Style,
  padding: Padding,
): void {
  let place = 0;
  for (const { row, added } of lines) {
    const cell = row.printed[column];
    if (cell !== undefined) place = Math.max(place, cell.column + added);
  }
  for (const line of lines) {
    const spaces = spacesTo(place, line, column);
    const start = lineStart(output, line.row.start);
    const limit = Math.min(style.paper, blanksEnd(output, start) - start + style.ribbon);
    if (spaces > 0 && line.end + line.added + spaces > limit) return;
  }
  for (const line of lines) {
    const spaces = spacesTo(place, line, column);
    if (spaces > 0) padding.set((line.row.printed[column] as Cell).offset, spaces);
    line.added += spaces;
  }
}

function spacesTo(place: number, { row, added }: Line, column: Column): number {
  const cell = row.printed[column];
  return cell === undefined || row.isFixed ? 0 : place - cell.column - added;
}

function padComments(
  lines: readonly Line[],
  isColumn: boolean,
  output: Uint8Array,
  style: Style,
  padding: Padding,
): void {
  // Under `emacs` and `alignComments`, the padding before a comment is the style's and not the author's.
  const least = COMMENT_STYLES[style.comments].column;
  let place = least;
  if (isColumn && least === 0 && !style.alignComments) {
    for (const { row, end, added } of lines) {
      const cell = row.printed[Column.Comment];
      if (cell !== undefined) place = Math.max(place, row.isFixed ? cell.column : end + added + 1);
    }
  }
  for (const { row, end, added } of lines) {
    const cell = row.printed[Column.Comment];
    if (cell === undefined || row.isFixed) continue;
    moveComment(output, cell, Math.max(place, end + added + 1), added, padding);
  }
}

/** Takes the lines that continue the comment along. `added` is the padding earlier on its line. */
function moveComment(
  output: Uint8Array,
  { offset, column }: Cell,
  place: number,
  added: number,
  padding: Padding,
): void {
  padding.set(offset, place - column - added);
  for (
    let below = commentUnder(output, offset, column);
    below >= 0;
    below = commentUnder(output, below, column)
  ) {
    padding.set(below, place - column);
  }
}

/** The comment that starts the next line in this column, or -1. */
function commentUnder(output: Uint8Array, offset: number, column: number): number {
  const line = nextLine(output, offset);
  const start = blanksEnd(output, line);
  return output[start] === Byte.Percent && start - line === column ? start : -1;
}

export interface Span {
  start: number;
  end: number;
}

/**
 * For `alignComments`: lines up the end-of-line comments of neighbouring lines within `spans`,
 * whose offsets are from before the text got the padding `added`.
 */
export function lineUpComments(text: Uint8Array, spans: readonly Span[], added: Padding): Padding {
  const padding: Padding = new Map();
  const moved = (offset: number) =>
    [...added].reduce((sum, [at, spaces]) => (at < offset ? sum + spaces : sum), offset);
  const places = spans.map(({ start, end }) => [moved(start), moved(end)]);
  const offsets = findEndOfLineComments(text).filter((offset) =>
    places.some(([start, end]) => offset >= start && offset < end),
  );
  for (let first = 0, next = 1; first < offsets.length; first = next++) {
    while (
      next < offsets.length &&
      nextLine(text, offsets[next - 1]) === lineStart(text, offsets[next])
    )
      next++;
    const cells = offsets.slice(first, next).map((offset) => cellAt(text, offset));
    let place = largest(cells.map(({ column }) => column));
    // A comment of its own in that column, on the next line, would come to continue the last one.
    if (commentUnder(text, offsets[next - 1], place) >= 0) place++;
    for (const { offset, column } of cells) padding.set(offset, place - column);
  }
  return padding;
}

/** With their continuations, but not where a form opts out, nor those beside an aligned bracket. */
function findEndOfLineComments(text: Uint8Array): number[] {
  const reader = new ChunkReader(text, new Tokens(), true);
  const offsets: number[] = [];
  while (reader.next()) {
    if (reader.kind !== ChunkKind.Formattable) continue;
    const placement = placeComments(reader.tokens, undefined, STYLES.default);
    if (placement.some(isOptOut)) continue;
    let touchesBracket = false;
    placement.forEach(({ role }, index) => {
      const start = reader.tokens.comments.starts[index];
      if (role === Role.EndOfLine) touchesBracket = text[start - 1] !== Byte.Space;
      if (role !== Role.OwnLine && !touchesBracket) offsets.push(start);
    });
  }
  return offsets;
}

/** Throws rather than put a space where there was none, or take the last one away. */
export function padded(text: Uint8Array, padding: Padding): Uint8Array {
  if (padding.size === 0) return text;
  const output = new ByteBuffer(text.length + 1024);
  let copied = 0;
  for (const offset of Int32Array.from(padding.keys()).sort()) {
    const spaces = padding.get(offset) as number;
    if (spaces === 0) continue;
    for (let at = offset + Math.min(0, spaces) - 1; at < offset; at++) {
      if (text[at] !== Byte.Space) throw new Error("a column is padded outside a gap");
    }
    output.append(text, copied, offset + Math.min(0, spaces));
    output.repeat(Byte.Space, Math.max(0, spaces));
    copied = offset;
  }
  output.append(text, copied, text.length);
  return output.view();
}

function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), -Infinity);
}
