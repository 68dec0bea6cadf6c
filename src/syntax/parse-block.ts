/** The expressions that a keyword opens. */
import { AttributeKind, attributeKind } from "./attributes.js";
import { type Cursor, Dialect } from "./cursor.js";
import { parseClauses, parseGuard } from "./parse-clause.js";
import { parseParameters } from "./parse-container.js";
import {
  parseExpression,
  parseExpressions,
  parsePair,
  parsePrefix,
  parsePrimary,
} from "./parse-expression.js";
import { parseMacro } from "./parse-macro.js";
import { parseSignature } from "./parse-signature.js";
import { Kind, makeNode, NO_ITEMS, type Node, series } from "./parse-tree.js";
import { isAtom, Token } from "./token.js";

type ParseContent = (cursor: Cursor) => readonly Node[];

export function parseBlock(cursor: Cursor): Node {
  cursor.descend();
  const first = cursor.index;
  const sections = parseSections(cursor);
  cursor.depth--;
  return makeNode(Kind.Block, first, cursor.expect(Token.End), -1, null, sections, null);
}

function parseSections(cursor: Cursor): Node[] {
  const sections: Node[] = [];
  switch (cursor.peek()) {
    case Token.Case:
      addSection(cursor, sections, Token.Case, parseSubject);
      if (!addSection(cursor, sections, Token.Of, parseBranches)) cursor.fail();
      break;
    case Token.If:
      addSection(cursor, sections, Token.If, parseConditions);
      break;
    case Token.Receive:
      addSection(cursor, sections, Token.Receive, parseMessages);
      addSection(cursor, sections, Token.After, parseTimeout);
      break;
    case Token.Try:
      addSection(cursor, sections, Token.Try, parseExpressions);
      addSection(cursor, sections, Token.Of, parseBranches);
      addSection(cursor, sections, Token.Catch, parseBranches);
      addSection(cursor, sections, Token.After, parseExpressions);
      checkHandlers(cursor, sections[sections.length - 1]);
      break;
    case Token.Maybe:
      addSection(cursor, sections, Token.Maybe, parseMaybeBody);
      addSection(cursor, sections, Token.Else, parseBranches);
      break;
    default:
      addSection(cursor, sections, Token.Begin, parseExpressions);
  }
  return sections;
}

function addSection(
  cursor: Cursor,
  sections: Node[],
  keyword: Token,
  parse: ParseContent,
): boolean {
  const first = cursor.index;
  if (!cursor.accept(keyword)) return false;
  const content = parse(cursor);
  sections.push(makeNode(Kind.Section, first, cursor.index - 1, -1, null, content, null));
  return true;
}

/** A `try` needs `catch` or `after`, unless a macro or a macro's parameter could supply it. */
function checkHandlers(cursor: Cursor, { first, last }: Node): void {
  const { kinds } = cursor;
  if (kinds[first] === Token.Catch || kinds[first] === Token.After) return;
  if (cursor.dialect === Dialect.Macro) return;
  if (!kinds.subarray(first, last).includes(Token.Question)) cursor.fail();
}

function parseSubject(cursor: Cursor): Node[] {
  return [parseExpression(cursor)];
}

function parseBranches(cursor: Cursor): Node[] {
  return [parseClauses(cursor, parseExpression)];
}

function parseConditions(cursor: Cursor): Node[] {
  return [parseClauses(cursor, parseGuard)];
}

function parseMessages(cursor: Cursor): readonly Node[] {
  return cursor.peek() === Token.After ? NO_ITEMS : parseBranches(cursor);
}

function parseTimeout(cursor: Cursor): Node[] {
  const clauses = parseClauses(cursor, parseExpression);
  if (clauses.items.length === 1) return [clauses];
  cursor.index = clauses.mark;
  return cursor.fail();
}

function parseMaybeBody(cursor: Cursor): Node[] {
  return parseExpressions(cursor, parseMaybeStep);
}

function parseMaybeStep(cursor: Cursor): Node {
  const pattern = parseExpression(cursor);
  return cursor.peek() === Token.MaybeMatch ? parsePair(cursor, pattern) : pattern;
}

/** A fun with clauses, a reference to a function, or a fun type. */
export function parseFun(cursor: Cursor): Node {
  const first = cursor.index;
  if (isFunType(cursor)) return parseFunType(cursor);
  if (isFunReference(cursor)) return parsePrefix(cursor, parseFunctionName);
  cursor.descend();
  cursor.index++;
  const clauses = parseClauses(cursor, parseFunHead);
  cursor.depth--;
  return makeNode(Kind.Fun, first, cursor.expect(Token.End), -1, null, NO_ITEMS, clauses);
}

function isFunType(cursor: Cursor): boolean {
  if (cursor.dialect === Dialect.Expression || cursor.peekNext() !== Token.OpenParen) return false;
  const { kinds, index } = cursor;
  if (kinds[index + 2] === Token.OpenParen) {
    return kinds[cursor.afterParens(index + 2)] === Token.Arrow;
  }
  if (kinds[index + 2] !== Token.CloseParen) return false;
  // In a spec, `when` after `fun()` starts the constraints.
  return !continuesClause(kinds[index + 3]) || attributeKind(cursor.tokens) === AttributeKind.Spec;
}

function isFunReference(cursor: Cursor): boolean {
  const { kinds, index } = cursor;
  if (kinds[index + 1] === Token.OpenParen) return false;
  if (kinds[index + 1] !== Token.Question) return kinds[index + 2] !== Token.OpenParen;
  if (kinds[index + 3] !== Token.OpenParen) return !isMacroClause(kinds[index + 3]);
  const next = kinds[cursor.afterParens(index + 3)];
  return next === Token.Colon || next === Token.Slash;
}

/** In `fun ?CLAUSES end`, a bare macro is followed by one of these. */
function isMacroClause(next: Token): boolean {
  return next === Token.End || continuesClause(next);
}

function continuesClause(kind: Token): boolean {
  return kind === Token.Arrow || kind === Token.When;
}

function parseFunctionName(cursor: Cursor): Node {
  const parts = [parseNamePart(cursor)];
  if (cursor.accept(Token.Colon)) parts.push(parseNamePart(cursor));
  if (cursor.accept(Token.Slash)) parts.push(parsePrimary(cursor));
  else if (parts[parts.length - 1].kind !== Kind.Macro) cursor.fail();
  return parts.length === 1 ? parts[0] : series(Kind.Joined, parts);
}

function parseNamePart(cursor: Cursor): Node {
  const kind = cursor.peek();
  if (kind === Token.Question) return parseMacro(cursor);
  return isAtom(kind) || kind === Token.Variable ? cursor.leaf() : cursor.fail();
}

function parseFunHead(cursor: Cursor): Node {
  if (cursor.peek() === Token.Question) return parseMacro(cursor);
  return parseParameters(cursor, cursor.peek() === Token.Variable ? cursor.leaf() : null);
}

function parseFunType(cursor: Cursor): Node {
  cursor.descend();
  const first = cursor.index;
  cursor.index += 2;
  const signature = cursor.peek() === Token.CloseParen ? null : parseSignature(cursor, null);
  cursor.depth--;
  const last = cursor.expect(Token.CloseParen);
  return makeNode(Kind.FunType, first, last, -1, null, NO_ITEMS, signature);
}
