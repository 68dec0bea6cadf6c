/** Names a form's code so that two forms get one name exactly when only a style tells them apart. */

import { childrenOf, type Form, Kind, type Node } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { normalise, type Word } from "../equivalence/normal-form.js";

/**
 * The normal form, and the spelling that no style changes. To write `16#FF` for `255`, or to add
 * parentheses for the reader, leaves the program as it was and is an edit all the same.
 */
export function codeKey(form: Form, tokens: Tokens): string {
  const { words, groups } = normalise(form, tokens);
  const parts: (string | number)[] = [words.length];
  for (const word of words) {
    parts.push(word.kind);
    if (word.value !== "") parts.push(word.value.length, word.value, spelling(word, tokens));
  }
  for (const { kind, start, end } of groups) parts.push(kind, start, end);
  parts.push(countParenthesised(form));
  return parts.join(" ");
}

/** What an edit seldom changes: a function's name, or an attribute's name and first word. */
export function nameKey(tokens: Tokens): string {
  if (tokens.kinds[0] !== Token.Minus || tokens.count < 4) return tokens.text(0);
  return `-${tokens.text(1)} ${tokens.text(tokens.kinds[2] === Token.OpenParen ? 3 : 2)}`;
}

/** Empty for the tokens that some style respells. */
function spelling({ kind, value, token }: Word, tokens: Tokens): string {
  if (kind === Token.Variable || value.includes("\n")) return "";
  if (kind === Token.Atom && (value === "maybe" || value === "else")) return "";
  if (kind === Token.Char && value.trim() === "") return "";
  const text = tokens.text(token);
  return text.includes("\n") ? "" : text;
}

/** Doubled parentheses count once, and those that a style adds in `(16)#{}` not at all. */
function countParenthesised(node: Node): number {
  if (node.kind === Kind.Leaf) return 0;
  let count = node.kind === Kind.Parens && node.left.kind !== Kind.Parens ? 1 : 0;
  const isUpdate = node.kind === Kind.Map || node.kind === Kind.Record || node.kind === Kind.Field;
  for (const child of childrenOf(node)) {
    if (isUpdate && child === node.left && isLeafInParens(child)) continue;
    count += countParenthesised(child);
  }
  return count;
}

function isLeafInParens(node: Node): boolean {
  return node.kind === Kind.Parens ? isLeafInParens(node.left) : node.kind === Kind.Leaf;
}
