/** Small constructs that add no line of their own, and strings side by side. */

import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import { isAttribute } from "../../syntax/parse-form.js";
import type {
  Adjacent,
  Chain,
  Field,
  Joined,
  Node,
  Parens,
  Prefix,
} from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { standsOffUnderscore } from "../../syntax/record-name.js";
import { isKeyword, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Part } from "../doc/doc.js";
import { plainPair } from "./brackets.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

/** A style that respells quotes the atoms `maybe` and `else`. */
export function printLeaf(printer: Printer, token: number): void {
  const kind = printer.kind(token);
  const isQuoted = (kind === Token.Maybe || kind === Token.Else) && printer.style.respells;
  if (isQuoted) printer.insert("'");
  printer.token(token);
  if (isQuoted) printer.insert("'");
}

/**
 *     module:function      Value:8/integer-unit:1      name/2
 */
export function printJoined(printer: Printer, { items }: Joined | Chain): void {
  print(printer, items[0]);
  printJoinedRest(printer, items);
}

export function printJoinedRest(printer: Printer, items: readonly Node[]): void {
  let isSpaced = true;
  for (let i = 1; i < items.length; i++) {
    const item = items[i];
    isSpaced = printer.style.spacesPunctuation && wantsSpaces(printer, items, i, isSpaced);
    if (isSpaced) printer.doc.space();
    printer.token(item.first - 1);
    // `- -unit` would fuse into `--`.
    if (isSpaced || printer.kind(item.first - 1) === printer.kind(item.first)) printer.doc.space();
    print(printer, item);
  }
}

/**
 * Steamroller joins only a function's name, and a variable with the name or typed size after it.
 *
 *     m:f()      Class:Reason : Stack      <<Value:8/integer - unit : 1, 0 : 1>>
 */
function wantsSpaces(
  printer: Printer,
  items: readonly Node[],
  at: number,
  isLeftFree: boolean,
): boolean {
  const [left, right] = [items[at - 1], items[at]];
  const separator = printer.kind(right.first - 1);
  if (separator !== Token.Colon) return separator !== Token.Slash;
  const namesFunction =
    printer.kind(right.last + 1) === Token.OpenParen ||
    printer.kind(items[0].first - 1) === Token.Fun ||
    right.kind === Kind.Call;
  if (namesFunction) return false;
  const isName = ({ kind, first }: Node) =>
    kind === Kind.Macro || printer.kind(first) === Token.Variable;
  const isTypedSize = right.kind === Kind.Leaf && printer.kind(right.last + 1) === Token.Slash;
  return !(
    isLeftFree &&
    isName(left) &&
    (isName(right) || printer.kind(right.first) === Token.Atom || isTypedSize)
  );
}

/**
 *     (Content)
 */
export function printParens(printer: Printer, node: Parens, printContent = printEnclosed): void {
  const { comments } = printer;
  if (comments.hasAnyAt(node.left.first) || comments.hasAnyAt(node.last)) {
    printer.brackets.enclose(printer, plainPair(node.first, node.last), () =>
      print(printer, node.left),
    );
    return;
  }
  printer.brackets.printParens(printer, node, () => printContent(printer, node.left));
}

/** Parentheses that touch their content however it breaks. */
export function printClinging(printer: Printer, { first, last }: Parens, content: Part): void {
  printer.token(first);
  printer.brackets.anchor(printer, content);
  printer.token(last);
}

/** What stands alone between parentheses. A style that respells drops any of its own. */
export function printEnclosed(printer: Printer, node: Node): void {
  const isDoubled =
    node.kind === Kind.Parens && printer.mayRespellParens && !printer.comments.hasAnyAt(node.first);
  if (!isDoubled) print(printer, node);
  else {
    printer.skip(node.first);
    printEnclosed(printer, node.left);
    printer.skip(node.last);
  }
}

/** A sign touches its operand unless that starts with an operator: `-X`, `- -X`, `not X`. */
export function printPrefix(printer: Printer, { first, right }: Prefix): void {
  printer.token(first);
  if (isKeyword(printer.kind(first)) || right.kind === Kind.Prefix) printer.doc.space();
  print(printer, right);
}

/**
 *     Record#name.field
 */
export function printField(printer: Printer, node: Field): void {
  if (node.left !== null) printHashBase(printer, node.left);
  printHash(printer, node.mark, node.last);
}

/** A `#` and the names after it, through `last`. */
export function printHash(printer: Printer, hash: number, last: number): void {
  printer.token(hash);
  if (hash < last && standsOffUnderscore(printer.tokens, hash)) printer.doc.space();
  printer.tight(hash + 1, last);
}

/** What stands before a `#`. After a number, the `#` would be read as part of it. */
export function printHashBase(printer: Printer, base: Node): void {
  const last = printer.kind(base.last);
  const isEnclosed =
    last === Token.Integer &&
    base.kind === Kind.Leaf &&
    printer.mayRespellParens &&
    !isRecordDefinition(printer.tokens);
  if (isEnclosed) printer.insert("(");
  print(printer, base);
  if (isEnclosed) printer.insert(")");
  else if (last === Token.Integer || last === Token.Float) printer.doc.space();
}

/** There the check counts every pair of parentheses. */
function isRecordDefinition(tokens: Tokens): boolean {
  return isAttribute(tokens) && attributeKind(tokens) === AttributeKind.Record;
}

/**
 * On one line if the first two are written so and all fit.
 *
 *     "one" "two"      "one"
 *                      "two"
 */
export function printAdjacent(printer: Printer, { items }: Adjacent): void {
  const { doc } = printer;
  const isBroken = printer.breaksBefore(items[1].first);
  const parts = () => {
    print(printer, items[0]);
    for (let i = 1; i < items.length; i++) {
      if (isBroken) doc.hardLine();
      else doc.line();
      print(printer, items[i]);
    }
  };
  printer.brackets.anchor(printer, isBroken ? parts : () => doc.group(false, parts));
}
