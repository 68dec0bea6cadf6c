/**
 * Finds the columns that an author lined up:
 *
 *     length   = 0   :: integer(), % metres
 *     material = oak :: atom()     % of the planks
 */

import { textWidth } from "../common/width.js";
import { nextLine } from "../source/header.js";
import { AttributeKind } from "../syntax/attributes.js";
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
  isFixed: boolean;
}

/** A form as it was written, and the same form scanned from the output. */
export interface Versions {
  form: Form;
  written: Tokens;
  printed: Tokens;
}

const NO_MARK = -1;
const MARKS = new Uint8Array(256);
for (const kind of [Token.Match, Token.Associate, Token.Exact, Token.DoubleColon, Token.Arrow]) {
  MARKS[kind] = 1;
}

/** In order, the tokens that a padded column could start with, or that a padded comment follows. */
export function paddedTokens(tokens: Tokens): number[] {
  const found: number[] = [];
  const { source, kinds, flags, starts, comments } = tokens;
  let comment = 0;
  for (const token of tokens.padded ?? []) {
    while (comment < comments.count && comments.nextTokens[comment] < token) comment++;
    const hasComment =
      comments.count > 1 && comment < comments.count && comments.nextTokens[comment] === token;
    if (hasComment && !(comments.flags[comment] & Flag.StartsLine)) {
      if (isPadded(source, comments.starts[comment])) found.push(token - 1);
    } else if (MARKS[kinds[token]] === 1 && !(flags[token] & Flag.StartsLine)) {
      if (isPadded(source, starts[token])) found.push(token);
    }
  }
  return found;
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
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < first) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && (sorted[low] <= last || tokens.firstOnLine(sorted[low]) <= last);
}

/** The row of a `-define` or a `-type` that is on one line. */
export function definitionRow(versions: Versions, kind: AttributeKind): Row | undefined {
  const { form, written } = versions;
  if (kind === AttributeKind.Define) {
    const value = form.items.at(1);
    return value && readRow(versions, form.first, form.last, value.first, NO_MARK);
  }
  const [type] = form.items;
  const isNamed = type.kind === Kind.Chain && written.kinds[type.mark] === Token.DoubleColon;
  const row = isNamed ? readRow(versions, type.first, type.last, NO_MARK, type.mark) : undefined;
  const { flags, count } = versions.printed;
  const isWhole = flags.subarray(1, count).every((flag) => !(flag & Flag.StartsLine));
  return isWhole ? row : undefined;
}

/** Whether nothing but comments stands between two rows. */
export function follows(above: Row | undefined, row: Row, output: Uint8Array): boolean {
  if (above === undefined) return false;
  let line = nextLine(output, above.end);
  while (line < row.start && output[blanksEnd(output, line)] === Byte.Percent)
    line = nextLine(output, line);
  return line === lineStart(output, row.start);
}

function rowOf(versions: Versions, item: Node, { items }: Node): Row | undefined {
  // The first signature has the function's name, which a block leaves on the line above.
  const first = item.kind === Kind.Signature ? item.left.mark : item.first;
  if (item !== items[0] && !isPrintedBreakAt(versions, first - 1)) return undefined;
  if (item !== items[items.length - 1] && !isPrintedBreakAt(versions, item.last + 1)) {
    return undefined;
  }
  const { kinds } = versions.written;
  const isTyped = item.kind === Kind.Chain && kinds[item.mark] === Token.DoubleColon;
  const value = valueMark(isTyped ? item.items[0] : item, kinds);
  return readRow(versions, first, item.last, value, isTyped ? item.mark : NO_MARK);
}

/** How far a token's index moved. The versions differ at most in an attribute's parentheses. */
function shiftOf({ written, printed }: Versions): number {
  return (printed.count - written.count) >> 1;
}

/** Whether a line of the output starts at this separator or after it. */
function isPrintedBreakAt(versions: Versions, separator: number): boolean {
  const { flags } = versions.printed;
  const at = separator + shiftOf(versions);
  return ((flags[at] | flags[at + 1]) & Flag.StartsLine) !== 0;
}

/** The token that starts an item's `Value` column. */
function valueMark({ kind, mark }: Node, kinds: Uint8Array): number {
  if (kind === Kind.Clause || kind === Kind.Signature) {
    return kinds[mark] === Token.Arrow ? mark : NO_MARK;
  }
  if (kind !== Kind.Chain) return NO_MARK;
  const operator = kinds[mark];
  const binds =
    operator === Token.Match || operator === Token.Associate || operator === Token.Exact;
  return binds ? mark : NO_MARK;
}

function readRow(
  versions: Versions,
  first: number,
  last: number,
  value: number,
  type: number,
): Row | undefined {
  const { written, printed } = versions;
  const shift = shiftOf(versions);
  for (let token = first + shift; token <= last + shift; token++) {
    const tall = token > first + shift ? Flag.StartsLine | Flag.Multiline : Flag.Multiline;
    if (printed.flags[token] & tall) return undefined;
  }
  return {
    start: printed.starts[first + shift],
    end: endOfCode(printed, last + shift),
    written: [markCell(written, value, 0), markCell(written, type, 0), commentCell(written, last)],
    printed: [
      markCell(printed, value, shift),
      markCell(printed, type, shift),
      commentCell(printed, last + shift),
    ],
    isFixed: false,
  };
}

function markCell(tokens: Tokens, mark: number, shift: number): Cell | undefined {
  if (mark === NO_MARK || tokens.flags[mark + shift] & Flag.StartsLine) return undefined;
  return cellAt(tokens.source, tokens.starts[mark + shift]);
}

/** Of the comment that ends the line of `token`. */
function commentCell(tokens: Tokens, token: number): Cell | undefined {
  const comment = blanksEnd(tokens.source, endOfCode(tokens, token));
  return tokens.source[comment] === Byte.Percent ? cellAt(tokens.source, comment) : undefined;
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
  const columns: Column[] = [];
  for (let column = Column.Value; column <= Column.Comment; column++) {
    if (isLinedUp(run, column)) columns.push(column);
  }
  return columns;
}

function isLinedUp(run: readonly Row[], column: Column): boolean {
  const paddedPlaces = new Map<number, number>();
  // Of the items that shared a line, only one keeps its comment.
  const cellOf = (row: Row) => row.printed[column] && row.written[column];
  for (const row of run) {
    const cell = cellOf(row);
    if (cell?.isPadded) paddedPlaces.set(cell.column, 0);
  }
  if (paddedPlaces.size === 0) return false;
  for (const row of run) {
    const place = cellOf(row)?.column ?? -1;
    const count = paddedPlaces.get(place);
    if (count === undefined) continue;
    if (count + 1 >= 2 && 2 * (count + 1) >= run.length) return true;
    paddedPlaces.set(place, count + 1);
  }
  return false;
}
