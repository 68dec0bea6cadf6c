/** Clauses and guards. */
import { type Cursor, Dialect } from "./cursor.js";
import { parseExpressions } from "./parse-expression.js";
import { parseMacro } from "./parse-macro.js";
import {
  type Clauses,
  type Guard,
  Kind,
  makeNode,
  NO_ITEMS,
  type Node,
  series,
} from "./parse-tree.js";
import { Token } from "./token.js";

type ParseHead = (cursor: Cursor) => Node;

/** `firstHead` is for a caller that had to read a head to learn that clauses follow. */
export function parseClauses(
  cursor: Cursor,
  parseHead: ParseHead,
  firstHead = parseHead(cursor),
): Clauses {
  const clauses = [parseClause(cursor, firstHead)];
  while (cursor.accept(Token.Semicolon)) clauses.push(parseClause(cursor, parseHead(cursor)));
  return series(Kind.Clauses, clauses);
}

function parseClause(cursor: Cursor, pattern: Node): Node {
  if (cursor.peek() !== Token.Arrow && cursor.peek() !== Token.When) {
    if (!standsForClause(cursor, pattern)) cursor.fail();
    return endsClause(cursor.peek()) ? pattern : parseAfterMacro(cursor, pattern);
  }
  const head = cursor.peek() === Token.When ? parseGuarded(cursor, pattern, parseGuard) : pattern;
  const arrow = cursor.expect(Token.Arrow);
  const body = parseExpressions(cursor);
  return makeNode(Kind.Clause, head.first, cursor.index - 1, arrow, head, body, null);
}

function endsClause(kind: Token): boolean {
  return CLAUSE_ENDS.includes(kind);
}

const CLAUSE_ENDS = [
  Token.Semicolon,
  Token.End,
  Token.After,
  Token.Catch,
  Token.CloseParen,
  Token.Dot,
  Token.EndOfForm,
];

/** `?CAUGHT(Class, Reason) Body`, where the macro holds the arrow. `read` took some of the body too. */
function parseAfterMacro(cursor: Cursor, read: Node): Node {
  const failure = cursor.index;
  if (cursor.kinds[read.first] !== Token.Question) cursor.fail();
  cursor.index = read.first;
  const head = parseMacro(cursor);
  // What follows might be the arguments of a macro that this one ends in, or the next clause's head.
  if (cursor.peek() === Token.OpenParen || cursor.peek() === Token.Comma) {
    cursor.index = failure;
    cursor.fail();
  }
  const body = parseExpressions(cursor);
  return makeNode(Kind.Clause, head.first, cursor.index - 1, head.last, head, body, null);
}

/** A macro may, and inside one so may a parameter. */
function standsForClause(cursor: Cursor, node: Node): boolean {
  if (cursor.kinds[node.first] === Token.Question) return true;
  return cursor.dialect === Dialect.Macro && cursor.kinds[node.first] === Token.Variable;
}

export function parseGuarded(cursor: Cursor, pattern: Node, parse: typeof parseGuard): Node {
  cursor.index++;
  const guard = parse(cursor);
  return makeNode(Kind.Guarded, pattern.first, guard.last, -1, pattern, NO_ITEMS, guard);
}

export function parseGuard(cursor: Cursor): Guard {
  const alternatives: Node[] = [];
  do alternatives.push(series(Kind.Sequence, parseExpressions(cursor)));
  while (cursor.accept(Token.Semicolon));
  return series(Kind.Guard, alternatives);
}
