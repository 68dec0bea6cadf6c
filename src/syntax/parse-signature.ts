/** Function types, as `-spec`, `-callback` and `fun(...)` hold them. */
import type { Cursor } from "./cursor.js";
import { parseCall, parseParameters } from "./parse-container.js";
import { parseExpression, parseExpressions } from "./parse-expression.js";
import { parseMacroName } from "./parse-macro.js";
import { Kind, makeNode, type Node, type Signature, series } from "./parse-tree.js";
import { isAtom, Token } from "./token.js";

export function parseSignatures(cursor: Cursor): Node {
  const module = parseName(cursor);
  const name = cursor.accept(Token.Colon)
    ? series(Kind.Joined, [module, parseName(cursor)])
    : module;
  const signatures = [parseSignature(cursor, name)];
  while (cursor.accept(Token.Semicolon)) signatures.push(parseSignature(cursor, null));
  return series(Kind.Signatures, signatures);
}

export function parseSignature(cursor: Cursor, name: Node | null): Signature {
  const head = cursor.depth === 0 ? parseCall(cursor, name) : parseParameters(cursor, name);
  const arrow = cursor.expect(Token.Arrow);
  const result = [parseExpression(cursor)];
  const constraints =
    cursor.depth === 0 && cursor.accept(Token.When)
      ? series(Kind.Sequence, parseExpressions(cursor))
      : null;
  return makeNode(Kind.Signature, head.first, cursor.index - 1, arrow, head, result, constraints);
}

function parseName(cursor: Cursor): Node {
  const kind = cursor.peek();
  if (kind === Token.Question) return parseMacroName(cursor);
  return isAtom(kind) ? cursor.leaf() : cursor.fail();
}
