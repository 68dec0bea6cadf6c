/** The size of a segment, which in a binary type may be any type. */
import { type Cursor, Dialect } from "./cursor.js";
import { isPrefixOperator, Precedence, precedenceOf } from "./operators.js";
import { parseOperators, parseSignedPrimary, parseUnary } from "./parse-expression.js";
import type { Node } from "./parse-tree.js";
import { Token } from "./token.js";

/**
 * In a type, a size may be arithmetic without parentheses: `<<_:4 * 8>>`. A macro, or a field's
 * default, may hold an expression there, so a `/` starts specifiers if the rest can be those.
 */
export function parseSize(cursor: Cursor, value: Node): Node {
  if (cursor.dialect === Dialect.Expression) return parseSignedPrimary(cursor);
  const isType =
    cursor.dialect === Dialect.Type && cursor.tokens.is(value.first, "_") && cursor.takesRareSyntax;
  const size = isType ? parseUnary(cursor) : parseSignedPrimary(cursor);
  if (cursor.peek() === Token.Slash && !(isType && isArithmetic(cursor))) return size;
  return parseOperators(cursor, isType ? Precedence.Range : Precedence.Addition, size);
}

const OPENERS = [Token.OpenParen, Token.OpenBracket, Token.OpenBrace, Token.OpenBits];
const CLOSERS = [Token.CloseParen, Token.CloseBracket, Token.CloseBrace, Token.CloseBits];

/** Whether the segment has a sign, a call, or an operator other than `-` after the current `/`. */
function isArithmetic({ kinds, index, tokens }: Cursor): boolean {
  let depth = 0;
  for (let at = index + 1; at < tokens.count && depth >= 0; at++) {
    const [previous, kind] = [kinds[at - 1], kinds[at]];
    if (depth === 0) {
      if (kind === Token.Comma) break;
      const isSigned = isPrefixOperator(kind) && precedenceOf(previous) !== Precedence.None;
      const isOperator = kind !== Token.Minus && precedenceOf(kind) !== Precedence.None;
      const isCall = kind === Token.OpenParen && previous === Token.Atom;
      if (isSigned || isOperator || isCall) return true;
    }
    depth += Number(OPENERS.includes(kind)) - Number(CLOSERS.includes(kind));
  }
  return false;
}
