/** One rule for lists, tuples, binaries, calls, maps and records. */
import { Token } from "../syntax/token.js";
import { type Container, Kind, type Node } from "../syntax/tree.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printHashBase } from "./operands.js";
import { printAfterBar, printRecordField } from "./operators.js";
import type { Printer } from "./printer.js";

export function printContainer(printer: Printer, node: Container): void {
  const { kind, left, items, mark } = node;
  if (kind === Kind.Call) {
    if (left !== null) print(printer, left);
  } else if (kind === Kind.Map || kind === Kind.Record) {
    if (left !== null) printHashBase(printer, left);
    printer.tight(left === null ? node.first : left.last + 1, mark - 1);
  }
  const hugsLast =
    ((kind === Kind.Call && !isFunHead(printer, node)) || kind === Kind.Tuple) &&
    items.length > 0 &&
    hugsBracket(printer, items[items.length - 1]);
  const macros = kind === Kind.Call && left?.kind === Kind.Macro ? 1 : 0;
  printer.macroDepth += macros;
  if (fillsLines(printer, node)) printFilled(printer, node, hugsLast);
  else printBracketed(printer, mark, items, node.last, hugsLast, kind);
  printer.macroDepth -= macros;
}

/**
 * Collapsed, semi-expanded or expanded: the first that fits and that the author's breaks allow.
 *
 *     [a, b]      [           [
 *                     a, b        a,
 *                 ]               b
 *                             ]
 */
export function printBracketed(
  printer: Printer,
  open: number,
  items: readonly Node[],
  close: number,
  hugsLast: boolean,
  kind: Kind = Kind.Call,
): void {
  const heedsInnerBreaks = kind !== Kind.Tuple && kind !== Kind.Bits;
  const isRecord = kind === Kind.Record;
  const { doc } = printer;
  if (items.length === 0 && printer.comments.due > close) {
    printer.tight(open, close);
    return;
  }
  openBrackets(printer, open, items.length > 0);
  if (items.length > 0) {
    doc.group();
    if ((heedsInnerBreaks || printer.breaksBefore(open + 1)) && printer.breaksBetween(items)) doc.force();
    const last = items.length - 1;
    for (let i = 0; i <= last; i++) {
      const item = items[i];
      if (i > 0 && printer.kind(item.first - 1) === Token.Bar) {
        printAfterBar(printer, item);
        continue;
      }
      if (i > 0) printSeparator(printer, item);
      if (i === last && hugsLast) printHugged(printer, item, 2);
      else if (isRecord) printRecordField(printer, item);
      else print(printer, item);
    }
    doc.endGroup();
  }
  const endsRecord = isRecord && printer.kind(open - 1) === Token.Comma;
  const endsHead = printer.kind(close + 1) === Token.When && kind === Kind.Call;
  closeBrackets(printer, close, endsRecord ? 2 : endsHead ? 5 : 0);
}

export function openBrackets(printer: Printer, open: number, hasItems: boolean): void {
  const { doc } = printer;
  printer.token(open);
  doc.group();
  doc.nestIfBroken(printer.indent);
  if (!hasItems) return;
  if (printer.breaksBefore(open + 1)) doc.force();
  doc.softLine();
}

export function closeBrackets(printer: Printer, close: number, spare = 0): void {
  const { doc } = printer;
  printer.comments.writeDangling(close);
  doc.end();
  doc.softLine();
  printer.token(close);
  doc.endGroup(spare);
}

/** The comma before `item` and the line after it. A blank line there stays. */
export function printSeparator(printer: Printer, item: Node): void {
  printer.token(item.first - 1);
  if (printer.isSetApart(item)) printer.doc.hardLine(true);
  else printer.doc.line();
}

/** Lets `item` break while the innermost `groups` stay flat. */
export function printHugged(printer: Printer, item: Node, groups: number): void {
  printer.comments.writeAbove(item.first);
  const hug = printer.doc.hug(groups);
  print(printer, item);
  printer.doc.endHug(hug, groups);
}

function isFunHead(printer: Printer, { left, last }: Container): boolean {
  if (left === null) return true;
  const next = printer.kind(last + 1);
  return printer.kind(left.last) === Token.Variable && left.kind === Kind.Leaf && (next === Token.Arrow || next === Token.When);
}

/** A tuple or a binary with a tag does, unless the author broke the line after its bracket. */
export function fillsLines(printer: Printer, node: Container): boolean {
  const { kind, items, mark, last } = node;
  if (kind !== Kind.Tuple && kind !== Kind.Bits) return false;
  if (items.length === 0 || printer.breaksBefore(mark + 1)) return false;
  if (items.length === 1 ? !isBinaryString(printer, node) : !isTag(printer, items[0], kind)) return false;
  return !printer.comments.hasOwnLineAt(last);
}

function isTag(printer: Printer, node: Node, within: Kind): boolean {
  switch (node.kind) {
    case Kind.Leaf:
      return printer.kind(node.first) !== Token.Char;
    case Kind.Macro:
      return node.last === node.first + 1;
    case Kind.Parens:
      return isTag(printer, node.left, within);
    case Kind.Joined:
      return within === Kind.Bits && isTag(printer, node.items[0], within);
    case Kind.Bits:
      return node.items.length === 0 || isBinaryString(printer, node);
    default:
      return false;
  }
}

/** `<<"text">>` or `<<"text"/utf8>>` */
function isBinaryString(printer: Printer, { kind, items }: Container): boolean {
  if (kind !== Kind.Bits || items.length !== 1) return false;
  const value = items[0].kind === Kind.Joined ? items[0].items[0] : items[0];
  return value.kind === Kind.Leaf && printer.kind(value.first) === Token.String;
}

/**
 *     {tag, as, many, as, fit,
 *         the, rest}
 */
function printFilled(printer: Printer, { items, mark, last }: Container, hugsLast: boolean): void {
  const { doc } = printer;
  printer.token(mark);
  if (hugsLast) doc.group();
  else doc.fill();
  doc.nestIfBroken(printer.indent);
  print(printer, items[0]);
  for (let i = 1; i < items.length; i++) {
    const isLast = i === items.length - 1;
    if (i === 1) printer.token(items[i].first - 1);
    doc.fillGroup(!leavesRoom(printer, items[i - 1]));
    doc.line();
    if (isLast && hugsLast) printHugged(printer, items[i], 2);
    else print(printer, items[i]);
    printer.token(isLast ? last : items[i].last + 1);
    doc.endGroup();
  }
  if (items.length === 1) printer.token(last);
  doc.end();
  doc.endGroup();
}

/** Whether the next item may follow on the last line of this one, should it take several. */
function leavesRoom(printer: Printer, item: Node): boolean {
  switch (item.kind) {
    case Kind.Parens:
      return leavesRoom(printer, item.left);
    case Kind.Joined:
      return leavesRoom(printer, item.items[0]);
    case Kind.Adjacent:
      return printer.breaksWithin(item.items);
    default:
      return item.kind === Kind.Block;
  }
}
