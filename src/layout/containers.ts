/** One rule for lists, tuples, binaries, calls, maps and records. */
import { Token } from "../syntax/token.js";
import { type Container, Kind, type Node } from "../syntax/tree.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printHashBase } from "./operands.js";
import { printAfterBar } from "./operators.js";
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
    (kind === Kind.Call || kind === Kind.Tuple) &&
    items.length > 0 &&
    hugsBracket(printer, items[items.length - 1]);
  if (fillsLines(printer, node)) printFilled(printer, node, hugsLast);
  else printBracketed(printer, mark, items, node.last, hugsLast);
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
): void {
  const { doc } = printer;
  if (items.length === 0 && printer.comments.due > close) {
    printer.tight(open, close);
    return;
  }
  openBrackets(printer, open, items.length > 0);
  if (items.length > 0) {
    doc.group();
    if (printer.breaksBetween(items)) doc.force();
    const last = items.length - 1;
    for (let i = 0; i <= last; i++) {
      const item = items[i];
      if (i > 0 && printer.kind(item.first - 1) === Token.Bar) {
        printAfterBar(printer, item);
        continue;
      }
      if (i > 0) printSeparator(printer, item);
      if (i === last && hugsLast) printHugged(printer, item, 2);
      else print(printer, item);
    }
    doc.endGroup();
  }
  closeBrackets(printer, close);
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

export function closeBrackets(printer: Printer, close: number): void {
  const { doc } = printer;
  printer.comments.writeDangling(close);
  doc.end();
  doc.softLine();
  printer.token(close);
  doc.endGroup();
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

/** Binaries and tagged tuples do, unless the author broke the line after the opening bracket. */
function fillsLines(printer: Printer, { kind, items, mark, last }: Container): boolean {
  if (items.length === 0 || printer.breaksBefore(mark + 1)) return false;
  if (kind === Kind.Tuple ? !isTag(printer, items[0]) : kind !== Kind.Bits) return false;
  return !printer.comments.hasOwnLineAt(last);
}

function isTag(printer: Printer, node: Node): boolean {
  void printer;
  return node.kind === Kind.Leaf || node.kind === Kind.Macro;
}

/**
 *     {tag, as, many, as, fit,
 *         the, rest}
 */
function printFilled(printer: Printer, { items, mark, last }: Container, hugsLast: boolean): void {
  const { doc } = printer;
  printer.token(mark);
  doc.group();
  doc.nestIfBroken(printer.indent);
  print(printer, items[0]);
  for (let i = 1; i < items.length; i++) {
    const isLast = i === items.length - 1;
    if (i === 1) printer.token(items[i].first - 1);
    doc.fillGroup();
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
