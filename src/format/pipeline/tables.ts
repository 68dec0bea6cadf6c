/**
 * Finds the rows in which an author may have lined up columns:
 *
 *     length   = 0   :: integer(), % metres
 *     material = oak :: atom()     % of the planks
 */

import { textWidth } from "../../common/width.js";
import { AttributeKind } from "../../syntax/attributes.js";
import { Byte, blanksEnd } from "../../syntax/characters.js";
import type { Form, Node } from "../../syntax/parse-tree.js";
import { isContainer, Kind } from "../../syntax/parse-tree.js";
import { lineStart, shownColumn } from "../../syntax/positions.js";
import { nextLine } from "../../syntax/source/header.js";
import { Flag, isOpeningBracket, isValue, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";

/** What may be lined up, from left to right. */
export enum Column {
  /** `=`, `=>`, `:=`, a clause's `->`, or a macro's value. */
  Value,
  Type,
  Comment,
}

export const COLUMNS = [Column.Value, Column.Type, Column.Comment];

/** Where something starts in one version of a text. */
export interface Cell {
  offset: number;
  column: number;
  isPadded: boolean;
}

/** An item that has one or more lines of the output to itself. */
export interface Row {
  /** Offsets in the output: of the item, and of the end of the code on its first line and on its last. */
  start: number;
  end: number;
  bottom: number;
  /** Whether it has several lines, or is no item of a container or clause. Only its author lines it up. */
  isLoose: boolean;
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
 * one of the `padded` tokens on its lines. Where the lines are the author's, the runs `includeLoose` rows.
 */
export function runsIn(
  versions: Versions,
  includeLoose: boolean,
  padded = paddedTokens(versions.written),
): Row[][] {
  const runs: Row[][] = [];
  const pending: Node[] = [versions.form];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.kind === Kind.Leaf || !hasAnyOnLines(padded, node, versions.written)) continue;
    if (node.left !== null) pending.push(node.left);
    if (node.right !== null) pending.push(node.right);
    const holdsRows =
      node.items.length > 1 &&
      (holdsPlainRows(node) || (includeLoose && holdsLooseRows(node, versions.written)));
    let run: Row[] = [];
    for (const item of node.items) {
      const row = holdsRows ? rowOf(versions, item, node, includeLoose) : undefined;
      if ((row === undefined || row.bottom > row.end) && item.kind !== Kind.Leaf)
        pending.push(item);
      if (row === undefined || !follows(run.at(-1), row, versions.printed.source)) run = [];
      if (row !== undefined && run.push(row) === 2) runs.push(run);
    }
  }
  return runs;
}

function holdsPlainRows(node: Node): boolean {
  return isContainer(node) || node.kind === Kind.Clauses || node.kind === Kind.Signatures;
}

/** A body, tests, qualifiers, constraints or a union. */
function holdsLooseRows({ kind, mark }: Node, { kinds }: Tokens): boolean {
  if (kind === Kind.Chain) return kinds[mark] === Token.Bar;
  return (
    kind === Kind.Clause || kind === Kind.Section || kind === Kind.Sequence || kind === Kind.Guard
  );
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
  let line = nextLine(output, above.bottom);
  while (line < row.start && output[blanksEnd(output, line)] === Byte.Percent)
    line = nextLine(output, line);
  return line === lineStart(output, row.start);
}

function rowOf(
  versions: Versions,
  item: Node,
  parent: Node,
  includeLoose: boolean,
): Row | undefined {
  const { items } = parent;
  // The first signature has the function's name, which a block leaves on the line above.
  const first = item.kind === Kind.Signature ? item.left.mark : item.first;
  if (item !== items[0] && !isPrintedBreakAt(versions, first - 1)) return undefined;
  if (item !== items[items.length - 1] && !isPrintedBreakAt(versions, item.last + 1)) {
    return undefined;
  }
  const { kinds } = versions.written;
  const isTyped = item.kind === Kind.Chain && kinds[item.mark] === Token.DoubleColon;
  const value = valueMarkOf(isTyped ? item.items[0] : item, kinds);
  const row = readRow(
    versions,
    first,
    item.last,
    value,
    isTyped ? item.mark : NO_MARK,
    includeLoose,
  );
  if (row === undefined || !includeLoose) return row;
  row.isLoose ||= !holdsPlainRows(parent);
  // The comment may be that of a row that starts later on the line.
  if (row.bottom > row.end || isCodeAfter(versions.printed, item.last + shiftOf(versions)))
    row.written[Column.Comment] = row.printed[Column.Comment] = undefined;
  return row;
}

/** Whether a name or a literal follows on the line of `token`. */
function isCodeAfter(tokens: Tokens, token: number): boolean {
  const rest = tokens.kinds.subarray(token + 1, lastOnLine(tokens, token) + 1);
  return rest.some((kind) => isValue(kind) || isOpeningBracket(kind));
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
function valueMarkOf({ kind, mark }: Node, kinds: Uint8Array): number {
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
  mayBeTall = false,
): Row | undefined {
  const { written, printed } = versions;
  const shift = shiftOf(versions);
  let below = first;
  for (; below <= last; below++) {
    const flags = printed.flags[below + shift];
    if (below > first && flags & Flag.StartsLine) break;
    if (flags & Flag.Multiline) return undefined;
  }
  const isTall = below <= last;
  if (isTall && !mayBeTall) return undefined;
  const [valueMark, typeMark] = [value, type].map((mark) => (mark < below ? mark : NO_MARK));
  return {
    start: printed.starts[first + shift],
    end: endOfCode(printed, below - 1 + shift),
    bottom: endOfCode(printed, last + shift),
    isLoose: isTall,
    written: [
      markCell(written, valueMark, 0),
      markCell(written, typeMark, 0),
      commentCell(written, last),
    ],
    printed: [
      markCell(printed, valueMark, shift),
      markCell(printed, typeMark, shift),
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
