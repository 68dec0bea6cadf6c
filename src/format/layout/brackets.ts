/** Items between brackets, and the interface behind which the ways to set them stand. */

import type {
  Attribute,
  Block,
  Chain,
  Comprehension,
  Fun,
  Guard,
  Guarded,
  Node,
  Parens,
  Signatures,
} from "../../syntax/parse-tree.js";
import { isContainer, Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import type { Part } from "../doc/doc.js";
import { WIDER_THAN_PAPER } from "../doc/stream.js";
import { print } from "./node.js";
import { printAfterBar, printRecordField } from "./operators.js";
import type { Printer } from "./printer.js";

/** All that depends on the `brackets` option. block.ts, aligned.ts and stacked.ts implement it. */
export interface BracketStrategy {
  /** Writes a pair of brackets round `content`. */
  enclose(printer: Printer, pair: Pair, content: Part): void;
  printItemList(printer: Printer, list: ItemList): void;
  /** Whether `node` may start on the line of what precedes it and still break inside. */
  hugs(printer: Printer, node: Node): boolean;
  /** Whether a tuple or a binary may keep its first item beside its bracket and fill its lines. */
  readonly allowsTags: boolean;
  /** Whether a binary fills its lines unasked, and so does a table of numbers where no author steers. */
  readonly fillsData: boolean;
  /** Whether the arities of one name share a line in an export list. */
  readonly groupsArities: boolean;
  /** Grouping parentheses without a comment beside them. */
  printParens(printer: Printer, node: Parens, content: Part): void;
  /** For a construct whose later lines may be measured from its first column. */
  anchor(printer: Printer, content: Part): void;
  printBlock(printer: Printer, block: Block): void;
  printFun(printer: Printer, fun: Fun): void;
  /** `Pattern when Guard`, and the arrow unless that is -1, where each clause breaks on its own. */
  printGuardedHead(printer: Printer, head: Guarded, arrow: number): void;
  /** `when Guard`, and the arrow after it unless that is -1. */
  printWhen(printer: Printer, guard: Guard, arrow: number): void;
  printPattern(printer: Printer, pattern: Node): void;
  /** A chain of any operators but `|`. */
  printOperation(printer: Printer, chain: Chain): void;
  printUnion(printer: Printer, members: readonly Node[]): void;
  /** How far the bar before a list's tail stands out to the left of the items. */
  readonly tailOutdent: number;
  printComprehension(printer: Printer, node: Comprehension): void;
  printSignatures(printer: Printer, node: Signatures): void;
  /** A `-define` that has a body. */
  printDefinition(printer: Printer, node: Attribute): void;
  /** `-record(name, {…})`. */
  printRecord(printer: Printer, node: Attribute): void;
}

/** With `open` and `close` at -1, parentheses that the source does not have. */
export interface Pair {
  /** Where a callee or a record's name starts. Without one, `open`. */
  readonly first: number;
  readonly open: number;
  readonly close: number;
  readonly isEmpty: boolean;
  readonly isSpaced: boolean;
  /** Whether the brackets go on lines of their own whatever the width. */
  readonly isBroken: boolean;
}

export interface ItemList extends Pair {
  readonly items: readonly Node[];
  readonly rules: ItemRules;
  readonly separator: Separator;
  /** Whether the author gave each item a line. */
  readonly isExpanded: boolean;
}

export enum Separator {
  CommaLast,
  CommaFirst,
  /** Comma last, with as many items on a line as fit. */
  Filling,
  /** The same, but a line also ends where the author ended it. */
  Rows,
}

export interface ItemRules {
  /** Whether a last item of the right kind may break while the others stay on the first line. */
  readonly hugsLast: boolean;
  /** Whether a break between items counts even without one after the opening bracket. */
  readonly heedsBreaks: boolean;
  /** False for an attribute's own parentheses, which the personal options leave alone. */
  readonly isContainer: boolean;
  /** By default, `print`. */
  readonly printItem?: (printer: Printer, item: Node) => void;
}

export const ELEMENTS: ItemRules = {
  hugsLast: false,
  heedsBreaks: true,
  isContainer: true,
  printItem: undefined,
};
export const ARGUMENTS = vary(ELEMENTS, { hugsLast: true });
export const SEGMENTS = vary(ELEMENTS, { heedsBreaks: false });
export const TUPLE = vary(SEGMENTS, { hugsLast: true });
export const FIELDS = vary(ELEMENTS, {
  printItem: (printer, field) => printRecordField(printer, field),
});
export const ATTRIBUTE_VALUES = vary(ARGUMENTS, { isContainer: false });

/** A spread would give each result a shape of its own, and slow down every rule that reads one. */
export function vary(rules: ItemRules, changes: Partial<ItemRules>): ItemRules {
  return {
    hugsLast: changes.hugsLast ?? rules.hugsLast,
    heedsBreaks: changes.heedsBreaks ?? rules.heedsBreaks,
    isContainer: changes.isContainer ?? rules.isContainer,
    printItem: changes.printItem ?? rules.printItem,
  };
}

/** The one rule for items between brackets. `first` is where a callee or a record's name starts. */
export function printBracketed(
  printer: Printer,
  open: number,
  items: readonly Node[],
  close: number,
  rules: ItemRules,
  first = open,
): void {
  const isEmpty = items.length === 0;
  if (isEmpty && printer.comments.due > close) {
    printer.tight(open, close);
    return;
  }
  if (!isEmpty && first < open) printer.unsettleIfTall(first, open);
  const separator = rules.isContainer ? separatorOf(printer, items, open) : Separator.CommaLast;
  const heedsBreaks =
    separator !== Separator.Filling && (rules.heedsBreaks || printer.breaksBefore(open + 1));
  printer.brackets.printItemList(printer, {
    first,
    open,
    close,
    isEmpty,
    isSpaced: printer.style.spacesInsideBrackets && rules.isContainer,
    isBroken: !isEmpty && printer.spansLines(first, open),
    items,
    rules,
    separator,
    isExpanded: heedsBreaks && printer.breaksBetween(items),
  });
}

/** Brackets round something that is no list of items. */
export function plainPair(open: number, close: number, isEmpty = false, isSpaced = false): Pair {
  return { first: open, open, close, isEmpty, isSpaced, isBroken: false };
}

export function writeBracket(printer: Printer, token: number, missing: "(" | ")"): void {
  if (token >= 0) printer.token(token);
  else printer.insert(missing);
}

function separatorOf(printer: Printer, items: readonly Node[], open: number): Separator {
  if (fillsItems(printer, items, open)) return Separator.Filling;
  if (isWrittenInRows(printer, items)) return Separator.Rows;
  const isCommaFirst = printer.style.commaFirst && items.length > 1 && !printer.comments.hasOptOut;
  return isCommaFirst ? Separator.CommaFirst : Separator.CommaLast;
}

function fillsItems(printer: Printer, items: readonly Node[], open: number): boolean {
  const { inlineItems } = printer.style;
  if (inlineItems !== undefined) {
    return inlineItems === "all" || (inlineItems !== "none" && items.length > inlineItems);
  }
  if (!printer.brackets.fillsData) return false;
  if (printer.kind(open) === Token.OpenBits) return true;
  if (printer.heedsAuthor || items.length < 3) return false;
  for (const item of items) if (!isNumber(printer, item)) return false;
  return true;
}

/** Whether these are numbers, on several lines of which one holds more than one. */
function isWrittenInRows(printer: Printer, items: readonly Node[]): boolean {
  const { keepsTables, inlineItems } = printer.style;
  if (items.length < 3 || !keepsTables || inlineItems !== undefined) return false;
  let breaks = 0;
  for (const item of items) {
    if (!isNumber(printer, item) || printer.kind(item.first - 1) === Token.Bar) return false;
    if (item !== items[0] && printer.breaksAround(item)) breaks++;
  }
  return breaks > 0 && breaks < items.length - 1;
}

export function isNumber(printer: Printer, node: Node): boolean {
  const kind = printer.kind(node.last);
  const isLiteral =
    node.kind === Kind.Leaf || (node.kind === Kind.Prefix && node.right.kind === Kind.Leaf);
  return isLiteral && (kind === Token.Integer || kind === Token.Float || kind === Token.Char);
}

/** The items and what stands between them. A hugged last one lets the innermost `groups` stay flat. */
export function printElements(printer: Printer, list: ItemList, groups: number): void {
  const { items, rules, separator } = list;
  const printItem = rules.printItem ?? print;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0 && printer.kind(item.first - 1) === Token.Bar) printTail(printer, item);
    else if (i > 0 && mayShareLine(printer, item, separator))
      printFillItem(printer, item, printItem);
    else {
      if (i > 0 && separator === Separator.CommaFirst) printCommaFirst(printer, item);
      else if (i > 0) printCommaLast(printer, item);
      const hugs = i === items.length - 1 && rules.hugsLast && printer.brackets.hugs(printer, item);
      if (hugs) printLastItem(printer, item, groups, 0, printItem);
      else printItem(printer, item);
    }
  }
}

/**
 *     a
 *     | Tail
 */
function printTail(printer: Printer, tail: Node): void {
  printAfterBar(
    printer,
    tail,
    printer.comments.hasEndOfLineAt(tail.first),
    printer.brackets.tailOutdent,
  );
}

function mayShareLine(printer: Printer, item: Node, separator: Separator): boolean {
  return (
    separator === Separator.Filling || (separator === Separator.Rows && !printer.breaksAround(item))
  );
}

/**
 *     a,
 *     b
 */
function printCommaLast(printer: Printer, next: Node): void {
  printer.token(next.first - 1);
  if (printer.isSetApart(next)) printer.doc.hardLine(true);
  else printer.doc.line();
}

/**
 *       a
 *     , b
 */
function printCommaFirst(printer: Printer, next: Node): void {
  const { doc, comments } = printer;
  comments.writeAfter(next.first - 1);
  doc.indent(-", ".length, () => {
    if (printer.isSetApart(next)) doc.hardLine(true);
    else doc.softLine();
    comments.writeAbove(next.first);
  });
  printer.token(next.first - 1);
  doc.space();
}

/**
 *     a, b, c,
 *     d, e
 */
function printFillItem(printer: Printer, item: Node, printItem: typeof print): void {
  const { doc } = printer;
  printer.token(item.first - 1);
  const isSetApart = printer.isSetApart(item);
  const startsLine =
    isSetApart || printer.hasCommentBefore(item.first) || printer.startsCommentedLine(item);
  if (startsLine) doc.hardLine(isSetApart);
  printer.comments.writeAbove(item.first);
  const group = doc.openFillItem();
  if (!startsLine) doc.line();
  printItem(printer, item);
  doc.close(group);
}

/**
 * A last item that hugs. If it is short, it is not torn open, and its brackets break instead.
 * `closerWidth` is the room that it leaves for their end.
 *
 *     f(a, [            f(
 *         long              long, long, [short]
 *     ])                )
 */
export function printLastItem(
  printer: Printer,
  item: Node,
  groups: number,
  closerWidth: number,
  printItem = print,
): void {
  const { doc, style } = printer;
  if (!isContainer(item) || style.tearsShortItems || printer.comments.due <= item.first) {
    printHugged(printer, item, groups, printItem);
    return;
  }
  // Where nothing may overrun, the item stays whole only if all of the groups fit.
  const after = style.overruns.afterShortItem ? closerWidth : WIDER_THAN_PAPER;
  const before = doc.widthIn(groups) - ", ".length;
  doc.hugUnlessShort(groups, before, after, () => printItem(printer, item));
}

/**
 *     f(a, [
 *         hugged
 *     ])
 */
export function printHugged(printer: Printer, item: Node, groups: number, printItem = print): void {
  if (printer.comments.due <= item.first) printItem(printer, item);
  else printer.doc.hug(groups, () => printItem(printer, item));
}
