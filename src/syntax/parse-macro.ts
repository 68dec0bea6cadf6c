/** Macro uses and definitions. */
import { type Cursor, Dialect } from "./cursor.js";
import { isGenerator, isPrefixOperator, Precedence, precedenceOf } from "./operators.js";
import { parseClauses, parseGuard, parseGuarded } from "./parse-clause.js";
import { parseAssociation, parseCall, startsMacroRecord } from "./parse-container.js";
import { parseExpression, parseExpressions, parsePair } from "./parse-expression.js";
import { type Guard, Kind, makeNode, NO_ITEMS, type Node, series } from "./parse-tree.js";
import { isKeyword, Token } from "./token.js";

/** `?NAME`, `??Name` or `?NAME(Arguments)`. */
export function parseMacro(cursor: Cursor): Node {
  const name = parseMacroName(cursor);
  if (cursor.peek() !== Token.OpenParen) return name;
  const dialect = cursor.dialect;
  cursor.dialect = Dialect.Macro;
  const call = parseCall(cursor, name, parseArgument);
  cursor.dialect = dialect;
  return call;
}

export function parseMacroName(cursor: Cursor): Node {
  const first = cursor.index++;
  cursor.accept(Token.Question);
  if (!isMacroName(cursor.peek())) cursor.fail();
  return makeNode(Kind.Macro, first, cursor.index++, -1, null, NO_ITEMS, null);
}

function isMacroName(kind: Token): boolean {
  return kind === Token.Variable || kind === Token.Atom || isKeyword(kind);
}

/** A comma ends an argument, so its guard and its clause body hold none. */
function parseArgument(cursor: Cursor): Node {
  if (isLoneOperator(cursor)) return cursor.leaf();
  const operand = parseFragment(cursor);
  const head =
    cursor.peek() === Token.When ? parseGuarded(cursor, operand, parseArgumentGuard) : operand;
  if (cursor.peek() !== Token.Arrow) return head;
  const arrow = cursor.index++;
  const body = parseExpression(cursor);
  const clause = makeNode(Kind.Clause, head.first, body.last, arrow, head, [body], null);
  return series(Kind.Clauses, [clause]);
}

/** As in `?COMPARE(A, =<, B)`. */
function isLoneOperator(cursor: Cursor): boolean {
  const kind = cursor.peek();
  if (precedenceOf(kind) === Precedence.None && !isPrefixOperator(kind)) return false;
  return cursor.peekNext() === Token.Comma || cursor.peekNext() === Token.CloseParen;
}

function parseArgumentGuard(cursor: Cursor): Guard {
  const alternatives: Node[] = [];
  do alternatives.push(series(Kind.Sequence, [parseExpression(cursor)]));
  while (cursor.accept(Token.Semicolon));
  return series(Kind.Guard, alternatives);
}

/** An expression or a type, or what only a map, a comprehension or a `maybe` could hold. */
function parseFragment(cursor: Cursor): Node {
  const left = parseAssociation(cursor);
  const kind = cursor.peek();
  return isGenerator(kind) || kind === Token.MaybeMatch ? parsePair(cursor, left) : left;
}

/** Strings side by side, and the macros and macro parameters that stand for some of them. */
export function parseAdjacent(cursor: Cursor, first: Node): Node {
  if (!continuesAdjacent(cursor, first)) return first;
  const parts = [first];
  do parts.push(cursor.peek() === Token.Question ? parseMacro(cursor) : cursor.leaf());
  while (continuesAdjacent(cursor, parts[parts.length - 1]));
  return series(Kind.Adjacent, parts);
}

function continuesAdjacent(cursor: Cursor, previous: Node): boolean {
  const next = cursor.peek();
  if (next === Token.Question) return !startsMacroRecord(cursor);
  if (next !== Token.String && next !== Token.Variable) return false;
  if (cursor.dialect === Dialect.Macro) return true;
  return next === Token.String && cursor.kinds[previous.first] !== Token.Variable;
}

/** What stands between the parentheses of `-define`: the name, and the body unless it is empty. */
export function parseDefinition(cursor: Cursor): Node[] {
  cursor.dialect = Dialect.Macro;
  if (!isMacroName(cursor.peek())) cursor.fail();
  const name = cursor.leaf();
  const head = cursor.peek() === Token.OpenParen ? parseCall(cursor, name) : name;
  cursor.expect(Token.Comma);
  return cursor.peek() === Token.CloseParen ? [head] : [head, parseBody(cursor)];
}

function parseBody(cursor: Cursor): Node {
  const operand = parseFragment(cursor);
  const head = cursor.peek() === Token.When ? parseGuarded(cursor, operand, parseGuard) : operand;
  if (cursor.peek() === Token.Arrow) return parseClauses(cursor, parseExpression, head);
  if (cursor.peek() !== Token.Comma && cursor.peek() !== Token.Semicolon) return head;
  const rest = cursor.accept(Token.Comma) ? parseExpressions(cursor, parseFragment) : [];
  const alternatives = [series(Kind.Sequence, [head, ...rest])];
  const others = cursor.accept(Token.Semicolon) ? parseGuard(cursor).items : [];
  const guard = series(Kind.Guard, [...alternatives, ...others]);
  return cursor.peek() === Token.Arrow ? parseClauses(cursor, parseGuard, guard) : guard;
}
