/** Attributes and preprocessor directives. */

import { sameBytes } from "../../common/byte-buffer.js";
import { AttributeKind, attributeKind, isNameQuoted } from "../../syntax/attributes.js";
import type { Attribute, Node } from "../../syntax/parse-tree.js";
import { Kind, series } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import { hasOptionalParens } from "../../syntax/token-sensitive.js";
import type { Tokens } from "../../syntax/tokens.js";
import { hasRedundantParens } from "../equivalence/parentheses.js";
import { ATTRIBUTE_VALUES, ELEMENTS, printBracketed, vary } from "./brackets.js";
import { printItems } from "./clauses.js";
import { print } from "./node.js";
import { printOneLiner } from "./one-liners.js";
import { printEnclosed } from "./operands.js";
import { isFunctionName } from "./operators.js";
import type { Printer } from "./printer.js";

/**
 *     -name(Value).      -spec f() -> ok.      -endif.
 */
export function printAttribute(printer: Printer, node: Attribute): void {
  const { tokens } = printer;
  const { mark: open, last } = node;
  const kind = layoutKind(tokens);
  printer.isInDefinition =
    kind === AttributeKind.Define || attributeKind(tokens) === AttributeKind.Doc;
  printer.isSeenByEpp =
    kind === AttributeKind.Directive ||
    kind === AttributeKind.Module ||
    node.left.kind === Kind.Macro;
  printer.tight(node.first, node.left.last);
  if (!isEnclosed(printer, node, kind)) printBare(printer, node, kind);
  else if (open < 0 || !printOneLiner(printer, open, last)) printInParens(printer, node, kind);
}

function printInParens(printer: Printer, node: Attribute, kind: AttributeKind): void {
  const { tokens } = printer;
  const { items, mark: open, last } = node;
  if (kind === AttributeKind.Define) printDefinition(printer, node);
  else if (
    kind === AttributeKind.Record &&
    open >= 0 &&
    items.length === 2 &&
    items[1].kind === Kind.Tuple
  ) {
    printer.brackets.printRecord(printer, node);
  } else {
    let printItem = open >= 0 && hasRedundantParens(node, tokens) ? printEnclosed : print;
    if (kind === AttributeKind.FunctionList) printItem = printFunctionList;
    const rules = vary(ATTRIBUTE_VALUES, { printItem });
    printBracketed(printer, open, items, open >= 0 ? last : -1, rules);
  }
}

/** As in erlfmt, a quoted name gets the layout of any attribute, unless the grammar is its own. */
function layoutKind(tokens: Tokens): AttributeKind {
  const kind = attributeKind(tokens);
  const hasPlainGrammar = kind === AttributeKind.Doc || kind === AttributeKind.FunctionList;
  return hasPlainGrammar && isNameQuoted(tokens) ? AttributeKind.Other : kind;
}

/** Whether the value is printed in parentheses. */
export function isEnclosed(
  printer: Printer,
  node: Attribute,
  kind = layoutKind(printer.tokens),
): boolean {
  const isWritten = node.mark >= 0;
  const value: Node | undefined = node.items[0];
  // An ignored region may hold just one of the pair.
  if (!value || printer.comments.hasIgnoredRegion) return isWritten;
  if (!hasOptionalParens(node, printer.tokens)) return isWritten;
  if (node.items.length > 1) return true;
  if (kind === AttributeKind.Record) return isWritten;
  if (kind !== AttributeKind.Spec && kind !== AttributeKind.Type && kind !== AttributeKind.Doc) {
    return true;
  }
  // Without them, the value's own parentheses would look like the attribute's.
  return isWritten && printer.kind(value.first) === Token.OpenParen;
}

function printBare(
  printer: Printer,
  { items, mark: open, last }: Attribute,
  kind: AttributeKind,
): void {
  if (items.length === 0) return;
  printer.doc.space();
  if (open >= 0) printer.skip(open);
  if (kind !== AttributeKind.Type) printItems(printer, items);
  else printer.brackets.anchor(printer, () => printItems(printer, items));
  if (open >= 0) printer.skip(last);
}

/**
 *     -define(NAME, Body).      -define(EMPTY,).
 */
function printDefinition(printer: Printer, node: Attribute): void {
  const name = node.items[0];
  if (node.items.length > 1) {
    printer.brackets.printDefinition(printer, node);
    return;
  }
  printer.token(node.mark);
  printer.doc.group(false, () => {
    print(printer, name);
    printer.tight(name.last + 1, node.last);
  });
}

/**
 *     -export([
 *         plan/1, plan/2,
 *         sail/0
 *     ]).
 */
function printFunctionList(printer: Printer, list: Node): void {
  const { items } = list;
  const hasTail = items.length > 1 && printer.kind(items[items.length - 1].first - 1) === Token.Bar;
  if (
    printer.style.commaFirst ||
    !printer.brackets.groupsArities ||
    list.kind !== Kind.List ||
    hasTail ||
    printer.comments.due <= list.first
  ) {
    print(printer, list);
    return;
  }
  const runs: Node[] = [];
  for (let start = 0, end = 1; start < items.length; start = end++) {
    while (end < items.length && continuesName(printer, items[end - 1], items[end])) end++;
    runs.push(end === start + 1 ? items[start] : series(Kind.Sequence, items.slice(start, end)));
  }
  printBracketed(printer, list.mark, runs, list.last, vary(ELEMENTS, { printItem: printRun }));
}

/** Only a break after the first arity gives each one a line. */
function printRun(printer: Printer, run: Node): void {
  if (run.kind === Kind.Sequence)
    printItems(printer, run.items, printer.breaksAround(run.items[1]));
  else print(printer, run);
}

/** Whether two items are arities of one function. */
export function continuesName(printer: Printer, previous: Node, item: Node): boolean {
  if (!isFunctionName(printer, previous) || !isFunctionName(printer, item)) return false;
  const { source, starts, ends } = printer.tokens;
  const left = previous.first;
  const right = item.first;
  return sameBytes(source, starts[left], ends[left], source, starts[right], ends[right]);
}
