/**
 * Finds the columns that an author lined up:
 *
 *     length   = 0   :: integer(), % metres
 *     material = oak :: atom()     % of the planks
 */

import { textWidth } from "../common/width.js";
import { nextLine } from "../source/header.js";
import { Byte, blanksEnd } from "../syntax/characters.js";
import { lineStart, shownColumn } from "../syntax/positions.js";
import { Flag, Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import type { Form, Node } from "../syntax/tree.js";
import { isContainer, Kind } from "../syntax/tree.js";

/** What may be lined up, from left to right. */
export enum Column {
  /** `=`, `=>`, `:=`, a clause's `->`, or a macro's value. */
  Value,
  Type,
  Comment,
}

/** Where something starts in one version of a text. */
export interface Cell {
  offset: number;
  column: number;
  isPadded: boolean;
}

/** An item that has a line of the output to itself. */
export interface Row {
  /** Offsets in the output: of the item, and of the end of the code on its line. */
  start: number;
  end: number;
  /** By `Column`, as the author wrote them and as they are printed. */
  written: (Cell | undefined)[];
  printed: (Cell | undefined)[];
  /** Whether the row is outside the range to format, and only lends its widths. */
  isFixed?: boolean;
}

/** A form as it was written, and the same form scanned from the output. */
export interface Versions {
  form: Form;
  written: Tokens;
  printed: Tokens;
}

const MARKS = new Uint8Array(256);
for (const kind of [Token.Match, Token.Associate, Token.Exact, Token.DoubleColon, Token.Arrow]) {
  MARKS[kind] = 1;
}

/** In order, the tokens that a padded column could start with, or that a padded comment follows. */
export function paddedTokens(tokens: Tokens): number[] {
  const found: number[] = [];
  const { source, kinds, flags, starts, count, comments } = tokens;
  for (let token = 1; token < count; token++) {
    const isMark = MARKS[kinds[token]] === 1 && !(flags[token] & Flag.StartsLine);
    if (isMark && isPadded(source, starts[token])) found.push(token);
  }
  for (let index = 0; index < comments.count && comments.count > 1; index++) {
    if (!(comments.flags[index] & Flag.StartsLine) && isPadded(source, comments.starts[index])) {
      found.push(comments.nextTokens[index] - 1);
    }
  }
  return found.sort((a, b) => a - b);
}

/**
 * The runs of neighbouring one-line items in each container and each set of clauses that has
 * one of the `padded` tokens on its lines.
 */
export function runsIn(versions: Versions, padded = paddedTokens(versions.written)): Row[][] {
  const runs: Row[][] = [];
  const pending: Node[] = [versions.form];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.kind === Kind.Leaf || !hasAnyOnLines(padded, node, versions.written)) continue;
    if (node.left !== null) pending.push(node.left);
    if (node.right !== null) pending.push(node.right);
    const holdsRows =
      node.items.length > 1 &&
      (isContainer(node) || node.kind === Kind.Clauses || node.kind === Kind.Signatures);
    let run: Row[] = [];
    for (const item of node.items) {
      const row = holdsRows ? rowOf(versions, item, node) : undefined;
      if (row === undefined && item.kind !== Kind.Leaf) pending.push(item);
      if (row === undefined || !follows(run.at(-1), row, versions.printed.source)) run = [];
      if (row !== undefined && run.push(row) === 2) runs.push(run);
    }
  }
  return runs;
}

function hasAnyOnLines(sorted: readonly number[], { first, last }: Node, tokens: Tokens): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < first) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && (sorted[low] <= last || tokens.firstOnLine(sorted[low]) <= last);
}

/** The row of a `-define` that is on one line. */
export function definitionRow(versions: Versions): Row | undefined {
  const { form } = versions;
  const value = form.items.at(1);
  return value && readRow(versions, form.first, form.last, [value.first]);
}

/** Whether nothing but comments stands between two rows. */
export function follows(above: Row | undefined, row: Row, output: Uint8Array): boolean {
  if (above === undefined) return false;
  let line = nextLine(output, above.end);
  while (line < row.start && output[blanksEnd(output, line)] === Byte.Percent)
    line = nextLine(output, line);
  return line === lineStart(output, row.start);
}

function rowOf(versions: Versions, item: Node, parent: Node): Row | undefined {
  const { written, printed } = versions;
  // The first signature has the function's name, which a block leaves on the line above.
  const first = item.kind === Kind.Signature ? item.left.mark : item.first;
  const isAloneOnLine = (from: number, to: number) => {
    const shift = (printed.count - written.count) / 2;
    return ((printed.flags[from + shift] | printed.flags[to + shift]) & Flag.StartsLine) !== 0;
  };
  if (item !== parent.items[0] && !isAloneOnLine(first - 1, first)) return undefined;
  if (item !== parent.items.at(-1) && !isAloneOnLine(item.last + 1, item.last + 2))
    return undefined;
  return readRow(versions, first, item.last, marksOf(item, written.kinds));
}

/** The tokens that start an item's `Value` and `Type` columns. */
function marksOf(item: Node, kinds: Uint8Array): (number | undefined)[] {
  const isArrow =
    (item.kind === Kind.Clause || item.kind === Kind.Signature) && kinds[item.mark] === Token.Arrow;
  if (isArrow) return [item.mark];
  if (item.kind !== Kind.Chain) return [];
  const operator = kinds[item.mark];
  if (operator === Token.DoubleColon)
    return [marksOf(item.items[0], kinds)[Column.Value], item.mark];
  return operator === Token.Match || operator === Token.Associate || operator === Token.Exact
    ? [item.mark]
    : [];
}

function readRow(
  { written, printed }: Versions,
  first: number,
  last: number,
  marks: (number | undefined)[],
): Row | undefined {
  // The two differ at most in the parentheses round an attribute's value.
  const shift = (printed.count - written.count) / 2;
  for (let token = first + shift; token <= last + shift; token++) {
    const tall = token > first + shift ? Flag.StartsLine | Flag.Multiline : Flag.Multiline;
    if (printed.flags[token] & tall) return undefined;
  }
  const cellsOf = (tokens: Tokens, by: number) => {
    const [value, type] = [Column.Value, Column.Type].map((column) => {
      const mark = marks[column];
      const isInLine = mark !== undefined && !(tokens.flags[mark + by] & Flag.StartsLine);
      return isInLine ? cellAt(tokens.source, tokens.starts[mark + by]) : undefined;
    });
    const comment = blanksEnd(tokens.source, endOfCode(tokens, last + by));
    return [
      value,
      type,
      tokens.source[comment] === Byte.Percent ? cellAt(tokens.source, comment) : undefined,
    ];
  };
  return {
    start: printed.starts[first + shift],
    end: endOfCode(printed, last + shift),
    written: cellsOf(written, 0),
    printed: cellsOf(printed, shift),
  };
}

function lastOnLine({ flags, count }: Tokens, from: number): number {
  let token = from;
  while (token + 1 < count && !(flags[token + 1] & Flag.StartsLine)) token++;
  return token;
}

function endOfCode(tokens: Tokens, from: number): number {
  return tokens.ends[lastOnLine(tokens, from)];
}

function isPadded(source: Uint8Array, offset: number): boolean {
  const before = source[offset - 1];
  return before === Byte.Tab || (before === Byte.Space && source[offset - 2] <= Byte.Space);
}

export function cellAt(source: Uint8Array, offset: number): Cell {
  return {
    offset,
    column: shownColumn(source, offset, textWidth),
    isPadded: isPadded(source, offset),
  };
}

/** The columns that half of the rows, and at least two, start in one place, to which one is padded. */
export function columnsOf(run: readonly Row[]): Column[] {
  return [Column.Value, Column.Type, Column.Comment].filter((column) => {
    if (!run.some(({ written }) => written[column]?.isPadded)) return false;
    const places = new Map<number, Cell[]>();
    for (const { written, printed } of run) {
      const cell = written[column];
      // Of the items that shared a line, only one keeps its comment.
      if (cell === undefined || printed[column] === undefined) continue;
      if (!places.has(cell.column)) places.set(cell.column, []);
      places.get(cell.column)?.push(cell);
    }
    return [...places.values()].some(
      (cells) =>
        cells.length >= Math.max(2, run.length / 2) && cells.some(({ isPadded }) => isPadded),
    );
  });
}
