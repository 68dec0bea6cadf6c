/** The one rule for items between brackets. */
import { Token } from "../syntax/token.js";
import { Kind, type Node } from "../syntax/tree.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printAfterBar } from "./operators.js";
import type { Printer } from "./printer.js";

export interface BracketRules {
  /** Whether a last item of the right kind may break while the others stay on the first line. */
  readonly hugsLast: boolean;
  /** Whether a break between items counts even without one after the opening bracket. */
  readonly heedsBreaks: boolean;
  /** False for an attribute's own parentheses, which the personal options leave alone. */
  readonly isContainer: boolean;
  readonly printItem: (printer: Printer, item: Node) => void;
}

export const PARENS = new TextEncoder().encode("()");
const COMMA_WIDTH = ", ".length;

/**
 * Collapsed, semi-expanded or expanded: the first that fits and that the author's breaks allow.
 * With `open` and `close` at -1, the brackets are parentheses that the source does not have.
 * `first` is where a callee or a record's name starts.
 *
 *     [a, b]      [           [           aligned:  [a,
 *                     a, b        a,                 b]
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
  const { doc, style } = printer;
  if (items.length === 0 && printer.comments.due > close) {
    printer.tight(open, close);
    return;
  }
  const isSpaced = style.spacesInsideBrackets && rules.isContainer;
  const fills = rules.isContainer && fillsItems(printer, items, open);
  const isCommaFirst =
    style.commaFirst &&
    rules.isContainer &&
    !fills &&
    items.length > 1 &&
    !printer.comments.hasOptOut;
  openBrackets(printer, open, items.length > 0, isSpaced);
  if (items.length > 0 && printer.spansLines(first, open)) doc.force();
  // Without a group of their own, the items break whenever the brackets do.
  const groups = style.inlineItems === undefined || printer.isAligned ? 2 : 1;
  if (groups === 2) doc.group();
  const heedsBreaks = !fills && (rules.heedsBreaks || printer.breaksBefore(open + 1));
  if (heedsBreaks && printer.breaksBetween(items)) doc.force();
  if (printer.comments.hasAnyAt(close) && !printer.isAligned) doc.force();
  if (isCommaFirst && printer.isAligned && !isSpaced) doc.padIfBroken();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0 && printer.kind(item.first - 1) === Token.Bar) printAfterBar(printer, item);
    else if (i > 0 && fills) printFillItem(printer, item, rules);
    else {
      if (i > 0) printSeparator(printer, item, isCommaFirst);
      const hugs = i === items.length - 1 && rules.hugsLast && hugsBracket(printer, item);
      if (hugs) printHugged(printer, item, groups, rules.printItem);
      else rules.printItem(printer, item);
    }
  }
  if (isCommaFirst && printer.isAligned && !isSpaced) doc.end();
  if (groups === 2) doc.endGroup();
  closeBrackets(printer, close, isSpaced);
}

/** Where no author can steer, a table of numbers fills its lines unasked. */
function fillsItems(printer: Printer, items: readonly Node[], open: number): boolean {
  const { inlineItems, heedsAuthor } = printer.style;
  if (inlineItems !== undefined) {
    return inlineItems === "all" || (inlineItems !== "none" && items.length > inlineItems);
  }
  if (heedsAuthor && !printer.isAligned) return false;
  if (printer.kind(open) === Token.OpenBits) return true;
  return !heedsAuthor && items.length > 2 && items.every((item) => isNumber(printer, item));
}

function isNumber(printer: Printer, node: Node): boolean {
  const kind = printer.kind(node.last);
  const isLiteral =
    node.kind === Kind.Leaf || (node.kind === Kind.Prefix && node.right.kind === Kind.Leaf);
  return isLiteral && kind >= Token.Integer && kind <= Token.Char;
}

export function openBrackets(
  printer: Printer,
  open: number,
  hasItems: boolean,
  isSpaced = false,
): void {
  const { doc } = printer;
  if (open >= 0) printer.token(open);
  else {
    printer.isUnsettled = true;
    doc.ascii(PARENS, 0, 1);
  }
  doc.group();
  const hasComment = doc.isNewlineDue || printer.comments.due <= open + 1;
  if (printer.isAligned && !hasComment) {
    if (isSpaced) doc.space();
    doc.hang(printer.indent);
    return;
  }
  doc.nestIfBroken(printer.indent);
  if (!hasItems) return;
  if (open >= 0 && printer.breaksBefore(open + 1)) doc.force();
  if (isSpaced) doc.line();
  else doc.softLine();
}

export function closeBrackets(printer: Printer, close: number, isSpaced = false): void {
  const { doc } = printer;
  printer.comments.writeDangling(close);
  if (printer.isAligned) {
    doc.nest(-1);
    if (doc.isNewlineDue) doc.hardLine();
    else if (isSpaced) doc.space();
    doc.end();
    doc.end();
  } else {
    doc.end();
    if (isSpaced) doc.line();
    else doc.softLine();
  }
  if (close >= 0) printer.token(close);
  else doc.ascii(PARENS, 1, 2);
  doc.endGroup();
}

/** The comma before `item` and the line beside it. A blank line there stays. */
function printSeparator(printer: Printer, item: Node, isCommaFirst: boolean): void {
  const { doc, comments } = printer;
  const comma = item.first - 1;
  if (!isCommaFirst) {
    printer.token(comma);
    if (printer.isSetApart(item)) doc.hardLine(true);
    else doc.line();
    return;
  }
  comments.writeAfter(comma);
  doc.nest(-COMMA_WIDTH);
  if (printer.isSetApart(item)) doc.hardLine(true);
  else doc.softLine();
  comments.writeAbove(item.first);
  doc.end();
  printer.token(comma);
  doc.space();
}

function printFillItem(printer: Printer, item: Node, { printItem }: BracketRules): void {
  const { doc } = printer;
  printer.token(item.first - 1);
  const isSetApart = printer.isSetApart(item);
  const startsLine = isSetApart || doc.isNewlineDue || printer.comments.due <= item.first;
  if (startsLine) doc.hardLine(isSetApart);
  printer.comments.writeAbove(item.first);
  doc.fillItem();
  if (!startsLine) doc.line();
  printItem(printer, item);
  doc.endGroup();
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
