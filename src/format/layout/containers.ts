/** Lists, tuples, binaries, calls, maps and records. */

import type { Container, Node } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import { mayCallMacro } from "../../syntax/token-sensitive.js";
import {
  ARGUMENTS,
  ELEMENTS,
  FIELDS,
  printBracketed,
  printLastItem,
  SEGMENTS,
  TUPLE,
} from "./brackets.js";
import { isSplitString } from "./literals.js";
import { print } from "./node.js";
import { printHash, printHashBase } from "./operands.js";
import type { Printer } from "./printer.js";

/**
 *     f(A)      [A]      M#{A => B}      R#r{a = B}      {A}      <<A>>
 */
export function printContainer(printer: Printer, node: Container): void {
  const { left, items, mark, last } = node;
  switch (node.kind) {
    case Kind.Call: {
      const { isSeenByEpp } = printer;
      if (left !== null) print(printer, left);
      printer.isSeenByEpp ||= mayCallMacro(node, printer.tokens.kinds, printer.isInDefinition);
      printBracketed(printer, mark, items, last, left === null ? ELEMENTS : ARGUMENTS, node.first);
      printer.isSeenByEpp = isSeenByEpp;
      break;
    }
    case Kind.List:
      printBracketed(printer, mark, items, last, ELEMENTS);
      break;
    case Kind.Map:
    case Kind.Record:
      if (left !== null) printHashBase(printer, left);
      printHash(printer, left === null ? node.first : left.last + 1, mark - 1);
      printBracketed(
        printer,
        mark,
        items,
        last,
        node.kind === Kind.Map ? ELEMENTS : FIELDS,
        node.first,
      );
      break;
    default:
      if (isTagged(printer, node)) printTagged(printer, node);
      else printBracketed(printer, mark, items, last, node.kind === Kind.Tuple ? TUPLE : SEGMENTS);
  }
}

/** Whether a tuple or a binary starts with a tag, and the author left that beside the bracket. */
export function isTagged(printer: Printer, node: Container): boolean {
  const { kind, items, mark, last } = node;
  if (kind !== Kind.Tuple && kind !== Kind.Bits) return false;
  const { style } = printer;
  if (!printer.brackets.allowsTags || style.inlineItems !== undefined) return false;
  if (style.commaFirst || style.spacesInsideBrackets) return false;
  // Its look needs an author to step in where it goes wrong.
  if (!printer.heedsAuthor) return isBinaryString(printer, node);
  if (items.length === 0 || printer.breaksBefore(mark + 1)) return false;
  if (items.length === 1 ? !isWrapper(printer, node) : !isTag(printer, items[0], kind))
    return false;
  return !printer.comments.hasAnyAt(last);
}

const WRAPPED: ReadonlySet<Kind> = new Set([
  Kind.List,
  Kind.Tuple,
  Kind.Bits,
  Kind.Call,
  Kind.Map,
  Kind.Record,
  Kind.Comprehension,
  Kind.Macro,
]);

/** Whether the brackets cling to their only item. */
function isWrapper(printer: Printer, node: Container): boolean {
  if (node.kind === Kind.Bits) return isBinaryString(printer, node);
  return WRAPPED.has(node.items[0].kind);
}

function isTag(printer: Printer, node: Node, within: Kind): boolean {
  switch (node.kind) {
    case Kind.Leaf:
      return printer.kind(node.first) !== Token.Char;
    case Kind.Macro:
      return node.last === node.first + 1;
    case Kind.Call:
      return node.items.length === 0 && node.left?.kind === Kind.Macro;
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
  if (value.kind !== Kind.Leaf || printer.kind(value.first) !== Token.String) return false;
  return !isSplitString(printer, value.first);
}

/**
 *     {tag, as, many, as, fit,
 *         the, rest}
 */
function printTagged(printer: Printer, { kind, items, mark }: Container): void {
  const { doc } = printer;
  const hugsLast = kind === Kind.Tuple && printer.brackets.hugs(printer, items[items.length - 1]);
  const hasSeveral = items.length > 1;
  printer.token(mark);
  const fill = doc.openFill();
  const inside = doc.openIndent(hasSeveral ? printer.indent : 0, kind !== Kind.Bits || !hasSeveral);
  print(printer, items[0]);
  printer.token(items[0].last + 1);
  for (let i = 1; i < items.length; i++) {
    printAfterTag(printer, items[i], hugsLast && i === items.length - 1);
  }
  doc.close(inside);
  doc.close(fill);
}

/** An item with the comma or the bracket after it, which must fit too. */
function printAfterTag(printer: Printer, item: Node, isHugged: boolean): void {
  const { doc } = printer;
  const isSetApart = printer.isSetApart(item);
  const hasComment =
    printer.hasCommentBefore(item.first) || (!isSetApart && printer.startsCommentedLine(item));
  if (hasComment) doc.hardLine(isSetApart);
  else if (isSetApart) doc.looseLine(true);
  printer.comments.writeAbove(item.first);
  const group = doc.openFillItem();
  if (!isSetApart && !hasComment) doc.line();
  if (isHugged) printLastItem(printer, item, 2, "}".length);
  else print(printer, item);
  printer.token(item.last + 1);
  doc.close(group);
}
