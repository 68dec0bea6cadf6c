import { AttributeKind, attributeKind } from "./attributes.js";
import { Cursor, Dialect, ParseFailure } from "./cursor.js";
import { parseClauses } from "./parse-clause.js";
import { parseEnclosedFields, startsEnclosedFields } from "./parse-container.js";
import { parseExpression, parseExpressions } from "./parse-expression.js";
import { parseDefinition, parseMacroName } from "./parse-macro.js";
import { parseSignatures } from "./parse-signature.js";
import { type Form, Kind, makeNode, NO_ITEMS, type Node, series } from "./parse-tree.js";
import { isKeyword, Token } from "./token.js";
import type { Tokens } from "./tokens.js";

/**
 * The tree of the form in `tokens`, or where reading it failed.
 * `maybe` is read as a keyword, and as an atom if that fails. At most one reading can succeed,
 * since they need different numbers of `end`.
 */
export function parseForm(tokens: Tokens): Form | ParseFailure {
  const modern = attempt(new Cursor(tokens, true));
  if (!(modern instanceof ParseFailure)) return modern;
  if (!tokens.kinds.subarray(0, tokens.count).includes(Token.Maybe)) return modern;
  const old = attempt(new Cursor(tokens, false));
  return old instanceof ParseFailure && old.token <= modern.token ? modern : old;
}

function attempt(cursor: Cursor): Form | ParseFailure {
  try {
    const form = isAttribute(cursor.tokens) ? parseAttribute(cursor) : parseFunctionOrTerms(cursor);
    cursor.expect(Token.Dot);
    return form;
  } catch (thrown) {
    if (thrown instanceof ParseFailure) return thrown;
    throw thrown;
  }
}

/** Not so for a term such as `-3.5`. */
export function isAttribute({ kinds }: Tokens): boolean {
  if (kinds[0] !== Token.Minus) return false;
  return kinds[1] === Token.Atom || kinds[1] === Token.Question || isKeyword(kinds[1]);
}

function parseFunctionOrTerms(cursor: Cursor): Form {
  const first = parseExpression(cursor);
  const next = cursor.peek();
  if (next === Token.Arrow || next === Token.When || next === Token.Semicolon) {
    return parseClauses(cursor, parseFunctionHead, checkFunctionHead(cursor, first));
  }
  const rest = cursor.accept(Token.Comma) ? parseExpressions(cursor) : [];
  return series(Kind.Sequence, [first, ...rest]);
}

function parseFunctionHead(cursor: Cursor): Node {
  return checkFunctionHead(cursor, parseExpression(cursor));
}

function checkFunctionHead(cursor: Cursor, head: Node): Node {
  const isNamed = head.kind === Kind.Call && head.left?.kind === Kind.Leaf;
  return isNamed || cursor.kinds[head.first] === Token.Question ? head : cursor.fail();
}

function parseAttribute(cursor: Cursor): Form {
  cursor.index++;
  const name = cursor.peek() === Token.Question ? parseMacroName(cursor) : cursor.leaf();
  const kind = attributeKind(cursor.tokens);
  const open = cursor.index;
  // Only parentheses round the whole value are the attribute's own: not so in `-a (1) + 2.`
  const isEnclosed =
    cursor.peek() === Token.OpenParen &&
    (kind === AttributeKind.Define || !continuesValue(cursor, cursor.afterParens(open)));
  if (isEnclosed) cursor.index++;
  else if (kind === AttributeKind.Define) cursor.fail();
  const isEmpty = cursor.peek() === (isEnclosed ? Token.CloseParen : Token.Dot);
  const value = isEmpty && mayBeEmpty(kind) ? NO_ITEMS : parseValue(cursor, kind);
  if (isEnclosed) cursor.expect(Token.CloseParen);
  return makeNode(Kind.Attribute, 0, cursor.index - 1, isEnclosed ? open : -1, name, value, null);
}

function mayBeEmpty(kind: AttributeKind): boolean {
  return (
    kind === AttributeKind.Other ||
    kind === AttributeKind.Directive ||
    kind === AttributeKind.Module
  );
}

function continuesValue(cursor: Cursor, index: number): boolean {
  // This is the next attribute, after a forgotten dot.
  if (cursor.kinds[index] === Token.Minus && cursor.kinds[index + 1] === Token.Atom) return false;
  return cursor.kinds[index] !== Token.Dot && cursor.kinds[index] !== Token.EndOfForm;
}

function parseValue(cursor: Cursor, kind: AttributeKind): Node[] {
  if (kind === AttributeKind.Define) return parseDefinition(cursor);
  const holdsTypes =
    kind === AttributeKind.Spec || kind === AttributeKind.Type || kind === AttributeKind.Record;
  if (holdsTypes) cursor.dialect = Dialect.Type;
  if (kind === AttributeKind.Record && startsEnclosedFields(cursor) && cursor.takesRareSyntax) {
    return [parseEnclosedFields(cursor)];
  }
  return kind === AttributeKind.Spec ? [parseSignatures(cursor)] : parseExpressions(cursor);
}
