/** The one rule for items between brackets. */
import { Token } from "../syntax/token.js";
import type { Node } from "../syntax/tree.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printAfterBar } from "./operators.js";
import type { Printer } from "./printer.js";

export interface BracketRules {
  /** Whether a last item of the right kind may break while the others stay on the first line. */
  readonly hugsLast: boolean;
  /** Whether a break between items counts even without one after the opening bracket. */
  readonly heedsBreaks: boolean;
  readonly printItem: (printer: Printer, item: Node) => void;
}

export const PARENS = new TextEncoder().encode("()");

/**
 * Collapsed, semi-expanded or expanded: the first that fits and that the author's breaks allow.
 * With `open` and `close` at -1, the brackets are parentheses that the source does not have.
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
  rules: BracketRules,
  first = open,
): void {
  const { doc } = printer;
  if (items.length === 0 && printer.comments.due > close) {
    printer.tight(open, close);
    return;
  }
  openBrackets(printer, open, items.length > 0);
  if (items.length > 0 && printer.spansLines(first, open)) doc.force();
  // A block before the bracket is about to span lines.
  for (let token = first; token < open; token++) {
    if (printer.kind(token) === Token.End) printer.isUnsettled = true;
  }
  const last = items.length - 1;
  doc.group();
  const heedsBreaks = rules.heedsBreaks || printer.breaksBefore(open + 1);
  if ((heedsBreaks && printer.breaksBetween(items)) || printer.comments.hasAnyAt(close))
    doc.force();
  for (let i = 0; i <= last; i++) {
    const item = items[i];
    if (i > 0 && printer.kind(item.first - 1) === Token.Bar) {
      printAfterBar(printer, item);
      continue;
    }
    if (i > 0) printSeparator(printer, item);
    if (i === last && rules.hugsLast && hugsBracket(printer, item)) {
      printHugged(printer, item, 2, rules.printItem);
    } else rules.printItem(printer, item);
  }
  doc.endGroup();
  closeBrackets(printer, close);
}

export function openBrackets(printer: Printer, open: number, hasItems: boolean): void {
  const { doc } = printer;
  if (open >= 0) printer.token(open);
  else doc.ascii(PARENS, 0, 1);
  doc.group();
  doc.nestIfBroken(printer.indent);
  if (!hasItems) return;
  if (open >= 0 && printer.breaksBefore(open + 1)) doc.force();
  doc.softLine();
}

export function closeBrackets(printer: Printer, close: number): void {
  const { doc } = printer;
  printer.comments.writeDangling(close);
  doc.end();
  doc.softLine();
  if (close >= 0) printer.token(close);
  else doc.ascii(PARENS, 1, 2);
  doc.endGroup();
}

/** The comma before `item` and the line after it. A blank line there stays. */
function printSeparator(printer: Printer, item: Node): void {
  printer.token(item.first - 1);
  if (printer.isSetApart(item)) printer.doc.hardLine(true);
  else printer.doc.line();
}

/** Lets `item` break while the innermost `groups` stay flat. */
export function printHugged(printer: Printer, item: Node, groups: number, printItem = print): void {
  if (printer.comments.due <= item.first) {
    printItem(printer, item);
    return;
  }
  const hug = printer.doc.hug(groups);
  printItem(printer, item);
  printer.doc.endHug(hug, groups);
}
