/** Attributes and preprocessor directives. */
import { sameBytes } from "../doc/byte-buffer.js";
import { AttributeKind, attributeKind } from "../syntax/attributes.js";
import { Token } from "../syntax/token.js";
import { type Attribute, Kind, type Node } from "../syntax/tree.js";
import { printItems } from "./clauses.js";
import {
  closeBrackets,
  openBrackets,
  printBracketed,
  printHugged,
  printSeparator,
} from "./containers.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { isFunctionName } from "./operators.js";
import type { Printer } from "./printer.js";

const PARENS = new TextEncoder().encode("()");

export function printAttribute(printer: Printer, node: Attribute): void {
  const { items, mark: open } = node;
  const kind = attributeKind(printer.tokens);
  if (kind === AttributeKind.Define) printer.macroDepth++;
  printer.token(node.first);
  printer.tight(node.left.first, node.left.last);
  if (items.length === 0) {
    if (open >= 0) printBracketed(printer, open, items, node.last, false);
  } else if (!isEnclosed(printer, node, kind)) {
    printer.doc.space();
    if (open >= 0) printer.skip(open);
    printItems(printer, items);
    if (open >= 0) printer.skip(node.last);
  } else if (kind === AttributeKind.Define || kind === AttributeKind.Record || kind === AttributeKind.FunctionList) {
    printDefinition(printer, node, kind);
  } else printDefinition(printer, node, kind);
}

/** Whether the value is printed in parentheses. Among comments, they stay as they are. */
function isEnclosed(printer: Printer, node: Attribute, kind: AttributeKind): boolean {
  const isWritten = node.mark >= 0;
  if (printer.comments.hasStretch) return isWritten;
  if (kind === AttributeKind.Spec || kind === AttributeKind.Type) return false;
  const isNativeRecord = kind === AttributeKind.Record && node.items[0].kind === Kind.Record;
  return isNativeRecord || kind === AttributeKind.Doc ? isWritten : true;
}

function printDefinition(printer: Printer, node: Attribute, kind: AttributeKind): void {
  const { doc } = printer;
  const { items, mark: open } = node;
  const value = items[items.length - 1];
  const hugs = hugsBracket(printer, value);
  const named = items.length === 2 && kind !== AttributeKind.Other;
  if (kind === AttributeKind.Define && items.length === 1) {
    printer.token(open);
    print(printer, value);
    printer.tight(value.last + 1, node.last);
    return;
  }
  if (open >= 0) printer.token(open);
  else doc.ascii(PARENS, 0, 1);
  if (named) print(printer, items[0]);
  doc.group();
  doc.nestIfBroken(printer.indent);
  if (named) {
    printer.token(value.first - 1);
    if (!hugs && kind === AttributeKind.Define && printer.breaksAround(value)) doc.force();
    doc.line();
  } else {
    if (printer.breaksBefore(items[0].first) && open >= 0) doc.force();
    doc.softLine();
  }
  if (kind === AttributeKind.FunctionList && value.kind === Kind.List && (named || items.length === 1)) {
    printer.comments.writeAbove(value.first);
    const hug = doc.hug(1);
    printFunctionList(printer, value);
    doc.endHug(hug, 1);
  } else if (kind === AttributeKind.Record && value.kind === Kind.Tuple && named) {
    printer.comments.writeAbove(value.first);
    const hug = doc.hug(1);
    printBracketed(printer, value.mark, value.items, value.last, false, Kind.Record);
    doc.endHug(hug, 1);
  } else if (!named && items.length > 1) printItems(printer, items);
  else if (hugs) printHugged(printer, value, 1);
  else print(printer, value);
  if (open >= 0) closeBrackets(printer, node.last);
  else {
    doc.end();
    doc.softLine();
    doc.ascii(PARENS, 1, 2);
    doc.endGroup();
  }
}

/** When expanded, the arities of one name share a line. */
function printFunctionList(printer: Printer, list: Node): void {
  const { doc } = printer;
  const { items } = list;
  if (items.length === 0 || items.some((item) => printer.kind(item.first - 1) === Token.Bar)) {
    print(printer, list);
    return;
  }
  openBrackets(printer, list.mark, true);
  doc.group();
  if (printer.breaksBetween(items)) doc.force();
  for (let start = 0, end = 1; start < items.length; start = end++) {
    while (end < items.length && continuesName(printer, items[end - 1], items[end])) end++;
    if (start > 0) printSeparator(printer, items[start]);
    printItems(printer, items.slice(start, end));
  }
  doc.endGroup();
  closeBrackets(printer, list.last);
}

function continuesName(printer: Printer, previous: Node, item: Node): boolean {
  const { source, starts, ends } = printer.tokens;
  return (
    isFunctionName(printer, previous) &&
    isFunctionName(printer, item) &&
    !printer.breaksAround(item) &&
    sameBytes(source, starts[previous.first], ends[previous.first], source, starts[item.first], ends[item.first])
  );
}
