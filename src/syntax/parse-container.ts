/** Everything between brackets: lists, tuples, binaries, calls, maps, records, comprehensions. */
import { type Cursor, Dialect } from "./cursor.js";
import { isGenerator, Precedence } from "./operators.js";
import { parseSize } from "./parse-bit-size.js";
import {
  parseExpression,
  parseExpressions,
  parseOperators,
  parsePair,
  parsePrimary,
  parseSignedPrimary,
} from "./parse-expression.js";
import { parseMacroName } from "./parse-macro.js";
import { type Call, Kind, makeNode, NO_ITEMS, type Node, series } from "./parse-tree.js";
import { isKeyword, Token } from "./token.js";

type ParseItem = (cursor: Cursor) => Node;

/** From an opening bracket up to, but not over, what follows its items. */
function parseItems(cursor: Cursor, closer: Token, parseItem: ParseItem): Node[] {
  cursor.descend();
  cursor.index++;
  return cursor.peek() === closer ? (NO_ITEMS as Node[]) : parseExpressions(cursor, parseItem);
}

function close(cursor: Cursor, closer: Token): number {
  cursor.depth--;
  return cursor.expect(closer);
}

function closeAs(
  cursor: Cursor,
  kind: Kind.List | Kind.Tuple | Kind.Bits,
  open: number,
  items: Node[],
  closer: Token,
): Node {
  return makeNode(kind, open, close(cursor, closer), open, null, items, null);
}

export function parseCall(cursor: Cursor, callee: Node | null, parseItem = parseExpression): Call {
  const open = cursor.index;
  if (cursor.peek() !== Token.OpenParen) cursor.fail();
  const items = parseItems(cursor, Token.CloseParen, parseItem);
  const last = close(cursor, Token.CloseParen);
  const first = callee === null ? open : callee.first;
  return makeNode(Kind.Call, first, last, open, callee, items, null);
}

/** A fun's parameters, which are on the level that the fun has entered already. */
export function parseParameters(cursor: Cursor, name: Node | null): Call {
  cursor.depth--;
  const head = parseCall(cursor, name);
  cursor.depth++;
  return head;
}

export function parseTuple(cursor: Cursor): Node {
  const open = cursor.index;
  const items = parseItems(cursor, Token.CloseBrace, parseExpression);
  return closeAs(cursor, Kind.Tuple, open, items, Token.CloseBrace);
}

export function parseList(cursor: Cursor): Node {
  const open = cursor.index;
  const parseItem = cursor.dialect === Dialect.Macro ? parseListItemInMacro : parseExpression;
  const items = parseItems(cursor, Token.CloseBracket, parseItem);
  if (cursor.peek() === Token.DoubleBar) {
    return parseComprehension(cursor, open, open, items, Token.CloseBracket);
  }
  if (cursor.accept(Token.Bar)) items.push(parseExpression(cursor));
  return closeAs(cursor, Kind.List, open, items, Token.CloseBracket);
}

/** Here a `|` is more likely to start a tail than to continue a union. */
function parseListItemInMacro(cursor: Cursor): Node {
  const item = parseOperators(cursor, Precedence.Match);
  return cursor.peek() === Token.DoubleColon ? parsePair(cursor, item) : item;
}

export function parseBits(cursor: Cursor): Node {
  const open = cursor.index;
  const items = parseItems(cursor, Token.CloseBits, parseSegment);
  if (cursor.peek() === Token.DoubleBar) {
    return parseComprehension(cursor, open, open, items, Token.CloseBits);
  }
  return closeAs(cursor, Kind.Bits, open, items, Token.CloseBits);
}

/** `Value:Size/type-unit:8`, or the type `_:_*8`. */
function parseSegment(cursor: Cursor): Node {
  const value = parseSignedPrimary(cursor);
  if (cursor.peek() !== Token.Colon && cursor.peek() !== Token.Slash) return value;
  let parts = [value];
  if (cursor.accept(Token.Colon)) {
    if (cursor.dialect !== Dialect.Expression && startsUnit(cursor)) {
      const unit = cursor.leaf();
      cursor.index++;
      parts = [value, unit, parseSize(cursor, value)];
    } else parts = [value, parseSize(cursor, value)];
  }
  if (cursor.accept(Token.Slash)) {
    do parts.push(parsePrimary(cursor));
    while (cursor.accept(Token.Minus) || cursor.accept(Token.Colon));
  }
  return series(Kind.Joined, parts);
}

function startsUnit(cursor: Cursor): boolean {
  return cursor.peek() === Token.Variable && cursor.peekNext() === Token.Star;
}

/** Whether a macro that stands for `#name` comes next: `?R{…}` or `?R.field`. */
export function startsMacroRecord({ kinds, index }: Cursor): boolean {
  if (kinds[index] !== Token.Question || kinds[index + 1] === Token.EndOfForm) return false;
  return kinds[index + 2] === Token.OpenBrace || kinds[index + 2] === Token.Period;
}

/** A map, a record or a record's field, from the `#` or the macro that holds it. */
export function parseHash(cursor: Cursor, base: Node | null): Node {
  const hash = cursor.index;
  cursor.accept(Token.Hash);
  const first = base === null ? hash : base.first;
  const isMap = cursor.peek() === Token.OpenBrace;
  if (!isMap) {
    skipName(cursor);
    if (cursor.accept(Token.Colon)) skipName(cursor);
    if (cursor.accept(Token.Period)) {
      skipName(cursor);
      return makeNode(Kind.Field, first, cursor.index - 1, hash, base, NO_ITEMS, null);
    }
    if (cursor.peek() !== Token.OpenBrace) cursor.fail();
  }
  const open = cursor.index;
  const items = parseItems(cursor, Token.CloseBrace, isMap ? parseAssociation : parseExpression);
  if (isMap && base === null && cursor.peek() === Token.DoubleBar) {
    return parseComprehension(cursor, hash, open, items, Token.CloseBrace);
  }
  const kind = isMap ? Kind.Map : Kind.Record;
  return makeNode(kind, first, close(cursor, Token.CloseBrace), open, base, items, null);
}

/** Whether `#name(` comes next, as in `-record #name ({…}).` */
export function startsEnclosedFields({ kinds, index }: Cursor): boolean {
  if (kinds[index] !== Token.Hash || !isName(kinds[index + 1])) return false;
  return kinds[index + 2] === Token.OpenParen;
}

/** That is read as a call, whose callee is a `Field` with no more than the record's name. */
export function parseEnclosedFields(cursor: Cursor): Node {
  const hash = cursor.index;
  cursor.index += 2;
  return parseCall(cursor, makeNode(Kind.Field, hash, hash + 1, hash, null, NO_ITEMS, null));
}

/** After `#`, a keyword or a variable is a name too. */
function isName(kind: Token): boolean {
  return kind === Token.Atom || kind === Token.Variable || isKeyword(kind);
}

function skipName(cursor: Cursor): void {
  const kind = cursor.peek();
  if (kind === Token.Question) {
    parseMacroName(cursor);
    if (cursor.peek() === Token.OpenParen) cursor.index = cursor.afterParens(cursor.index);
  } else if (isName(kind)) cursor.index++;
  else cursor.fail();
}

/** `Key => Value`, `Key := Value`, or a lone expression such as a macro that stands for one. */
export function parseAssociation(cursor: Cursor): Node {
  const key = parseExpression(cursor);
  const kind = cursor.peek();
  return kind === Token.Associate || kind === Token.Exact ? parsePair(cursor, key) : key;
}

function parseComprehension(
  cursor: Cursor,
  first: number,
  open: number,
  templates: Node[],
  closer: Token,
): Node {
  cursor.index++;
  const qualifiers = series(Kind.Sequence, parseExpressions(cursor, parseZip));
  const last = close(cursor, closer);
  return makeNode(Kind.Comprehension, first, last, open, null, templates, qualifiers);
}

function parseZip(cursor: Cursor): Node {
  const first = parseQualifier(cursor);
  if (cursor.peek() !== Token.Zip) return first;
  const generators = [first];
  while (cursor.accept(Token.Zip)) generators.push(parseQualifier(cursor));
  return series(Kind.Chain, generators);
}

function parseQualifier(cursor: Cursor): Node {
  const pattern = parseAssociation(cursor);
  return isGenerator(cursor.peek()) ? parsePair(cursor, pattern) : pattern;
}
