/** Operators, and the operands that they join. */
import { type Cursor, Dialect } from "./cursor.js";
import { associativityOf, isPrefixOperator, Precedence, precedenceOf } from "./operators.js";
import { parseBlock, parseFun } from "./parse-block.js";
import {
  parseBits,
  parseCall,
  parseHash,
  parseList,
  parseTuple,
  startsMacroRecord,
} from "./parse-container.js";
import { parseAdjacent, parseMacro } from "./parse-macro.js";
import { Kind, makeNode, NO_ITEMS, type Node, series } from "./parse-tree.js";
import { Token, tokenTable } from "./token.js";

const STANDS_ALONE = tokenTable([
  Token.Atom,
  Token.Variable,
  Token.Integer,
  Token.String,
  Token.Char,
]);
const ENDS_EXPRESSION = tokenTable([
  Token.Comma,
  Token.Semicolon,
  Token.CloseParen,
  Token.CloseBracket,
  Token.CloseBrace,
  Token.Arrow,
  Token.End,
  Token.Dot,
]);

/** An expression, a pattern, a guard test or, where the dialect allows, a type. */
export function parseExpression(cursor: Cursor): Node {
  const { kinds, index } = cursor;
  // Half of all expressions are one token, which need not go down through the operators.
  if (STANDS_ALONE[kinds[index]] === 1 && ENDS_EXPRESSION[kinds[index + 1]] === 1)
    return cursor.leaf();
  const operand = parseOperators(cursor, Precedence.Match);
  if (cursor.dialect === Dialect.Expression) return operand;
  const type = parseUnion(cursor, operand);
  if (cursor.peek() !== Token.DoubleColon) return type;
  // An annotation only names a type, so it may bind loosest: `a | B :: c` is `(a | B) :: c` here.
  const annotated = [type];
  while (cursor.accept(Token.DoubleColon)) {
    annotated.push(parseUnion(cursor, parseOperators(cursor, Precedence.Match)));
  }
  return series(Kind.Chain, annotated);
}

function parseUnion(cursor: Cursor, first: Node): Node {
  if (cursor.peek() !== Token.Bar) return first;
  const members = [first];
  while (cursor.accept(Token.Bar)) members.push(parseOperators(cursor, Precedence.Match));
  return series(Kind.Chain, members);
}

/** `left`, the current token as an operator, and an expression. */
export function parsePair(cursor: Cursor, left: Node): Node {
  cursor.index++;
  return series(Kind.Chain, [left, parseExpression(cursor)]);
}

export function parseExpressions(cursor: Cursor, parseItem = parseExpression): Node[] {
  // A literal is allocated at its exact size, while the first push makes room for seventeen.
  const first = parseItem(cursor);
  if (!cursor.accept(Token.Comma)) return [first];
  const second = parseItem(cursor);
  if (!cursor.accept(Token.Comma)) return [first, second];
  const items = [first, second, parseItem(cursor)];
  while (cursor.accept(Token.Comma)) items.push(parseItem(cursor));
  return items;
}

/**
 * Operands joined by operators that bind at least as tightly as `loosest`.
 * `first` is for a caller that had to read an operand to learn that operators follow.
 * A chain is flat. It counts as a level of nesting only where it is an operand of another.
 */
export function parseOperators(cursor: Cursor, loosest: Precedence, first?: Node): Node {
  const { depth, deepest } = cursor;
  const isOperand = loosest > Precedence.Match;
  cursor.deepest = depth;
  let left = first ?? parseUnary(cursor);
  for (;;) {
    const precedence = precedenceOf(cursor.peek());
    if (precedence < loosest) break;
    if (isOperand || left.kind === Kind.Chain) cursor.deepen();
    if (isOperand) cursor.depth = depth + 1;
    if (precedence === Precedence.Range && cursor.dialect === Dialect.Expression) cursor.fail();
    cursor.index++;
    const operands = [left, parseOperators(cursor, precedence + 1)];
    while (precedenceOf(cursor.peek()) === precedence) {
      if (associativityOf(precedence) === "none") cursor.fail();
      cursor.index++;
      operands.push(parseOperators(cursor, precedence + 1));
    }
    left = series(Kind.Chain, operands);
  }
  cursor.depth = depth;
  if (deepest > cursor.deepest) cursor.deepest = deepest;
  return left;
}

export function parseUnary(cursor: Cursor): Node {
  const kind = cursor.peek();
  if (isPrefixOperator(kind)) return parsePrefix(cursor, parseUnary);
  if (kind === Token.Catch) return parsePrefix(cursor, parseCaught);
  return parseSuffixes(cursor, parsePrimary(cursor));
}

function parseCaught(cursor: Cursor): Node {
  return parseOperators(cursor, Precedence.Match);
}

export function parsePrefix(cursor: Cursor, parseOperand: (cursor: Cursor) => Node): Node {
  cursor.descend();
  const operator = cursor.index++;
  const operand = parseOperand(cursor);
  cursor.depth--;
  return makeNode(Kind.Prefix, operator, operand.last, -1, null, NO_ITEMS, operand);
}

/** Calls, `:` and `#` after an operand. Each one after the first nests the tree a level deeper. */
function parseSuffixes(cursor: Cursor, primary: Node): Node {
  let node = primary;
  for (;;) {
    const kind = cursor.peek();
    const isRecord = kind === Token.Hash || (kind === Token.Question && startsMacroRecord(cursor));
    if (kind !== Token.OpenParen && kind !== Token.Colon && !isRecord) break;
    if (node !== primary && node.kind !== Kind.Joined) cursor.deepen();
    if (kind === Token.OpenParen) node = parseCall(cursor, node);
    else if (isRecord) node = parseHash(cursor, node);
    else node = parseQualified(cursor, node);
  }
  return node;
}

/** `module:function`, or `Class:Reason:Stack` in a catch clause. */
function parseQualified(cursor: Cursor, first: Node): Node {
  cursor.index++;
  const parts = [first, parseAfterColon(cursor)];
  while (cursor.accept(Token.Colon)) parts.push(parseAfterColon(cursor));
  return series(Kind.Joined, parts);
}

function parseAfterColon(cursor: Cursor): Node {
  const kind = cursor.peek();
  if (kind === Token.Catch && cursor.takesRareSyntax) return parsePrefix(cursor, parseCaught);
  return isPrefixOperator(kind) ? parsePrefix(cursor, parseAfterColon) : parsePrimary(cursor);
}

export function parseSignedPrimary(cursor: Cursor): Node {
  return isPrefixOperator(cursor.peek())
    ? parsePrefix(cursor, parseSignedPrimary)
    : parsePrimary(cursor);
}

export function parsePrimary(cursor: Cursor): Node {
  switch (cursor.peek()) {
    case Token.Atom:
    case Token.Integer:
    case Token.Float:
    case Token.Char:
    case Token.Sigil:
    case Token.Else:
      return cursor.leaf();
    case Token.Variable:
    case Token.String:
      return parseAdjacent(cursor, cursor.leaf());
    case Token.Question:
      return startsMacroRecord(cursor)
        ? parseHash(cursor, null)
        : parseAdjacent(cursor, parseMacro(cursor));
    case Token.OpenBrace:
      return parseTuple(cursor);
    case Token.OpenBracket:
      return parseList(cursor);
    case Token.OpenBits:
      return parseBits(cursor);
    case Token.Hash:
      return parseHash(cursor, null);
    case Token.OpenParen:
      return parseParens(cursor);
    case Token.Fun:
      return parseFun(cursor);
    case Token.Maybe:
      return cursor.maybeOpensBlock ? parseBlock(cursor) : cursor.leaf();
    case Token.Begin:
    case Token.Case:
    case Token.If:
    case Token.Receive:
    case Token.Try:
      return parseBlock(cursor);
    case Token.Ellipsis:
      return cursor.dialect === Dialect.Expression ? cursor.fail() : cursor.leaf();
    default:
      return cursor.fail();
  }
}

function parseParens(cursor: Cursor): Node {
  cursor.descend();
  const open = cursor.index++;
  const inner = parseExpression(cursor);
  cursor.depth--;
  const close = cursor.expect(Token.CloseParen);
  cursor.tokens.passBreaksOutOfParens(open, close);
  return makeNode(Kind.Parens, open, close, -1, inner, NO_ITEMS, null);
}
