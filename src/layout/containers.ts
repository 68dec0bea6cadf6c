/** Lists, tuples, binaries, calls, maps and records. */

import { mayCallMacro } from "../syntax/preprocessor.js";
import { Token } from "../syntax/token.js";
import { type Container, Kind, type Node } from "../syntax/tree.js";
import { type BracketRules, printBracketed, printHugged } from "./brackets.js";
import { hugsBracket } from "./hugging.js";
import { isSplitString } from "./literals.js";
import { print } from "./node.js";
import { printHashBase } from "./operands.js";
import { printRecordField } from "./operators.js";
import type { Printer } from "./printer.js";

export const ELEMENTS: BracketRules = {
  hugsLast: false,
  heedsBreaks: true,
  isContainer: true,
  printItem: print,
};
export const ARGUMENTS: BracketRules = { ...ELEMENTS, hugsLast: true };
export const FIELDS: BracketRules = { ...ELEMENTS, printItem: printRecordField };
const SEGMENTS: BracketRules = { ...ELEMENTS, heedsBreaks: false };
const TUPLE: BracketRules = { ...SEGMENTS, hugsLast: true };

export function printContainer(printer: Printer, node: Container): void {
  const { left, items, mark, last } = node;
  switch (node.kind) {
    case Kind.Call: {
      const macros = mayCallMacro(node, printer.tokens.kinds, printer.isInDefinition) ? 1 : 0;
      if (left !== null) print(printer, left);
      printer.macroDepth += macros;
      printBracketed(printer, mark, items, last, left === null ? ELEMENTS : ARGUMENTS, node.first);
      printer.macroDepth -= macros;
      break;
    }
    case Kind.List:
      printBracketed(printer, mark, items, last, ELEMENTS);
      break;
    case Kind.Map:
    case Kind.Record:
      if (left !== null) printHashBase(printer, left);
      printer.tight(left === null ? node.first : left.last + 1, mark - 1);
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
      if (fillsLines(printer, node)) printFilled(printer, node);
      else printBracketed(printer, mark, items, last, node.kind === Kind.Tuple ? TUPLE : SEGMENTS);
  }
}

/** A tuple or a binary with a tag does, unless the author broke the line after its bracket. */
export function fillsLines(printer: Printer, node: Container): boolean {
  const { kind, items, mark, last } = node;
  if (kind !== Kind.Tuple && kind !== Kind.Bits) return false;
  const { style } = printer;
  if (printer.isAligned || style.inlineItems !== undefined) return false;
  if (style.commaFirst || style.spacesInsideBrackets) return false;
  // Its look needs an author to step in where it goes wrong.
  if (!style.heedsAuthor) return isBinaryString(printer, node);
  if (items.length === 0 || printer.breaksBefore(mark + 1)) return false;
  if (items.length === 1 ? !isWrapper(printer, node) : !isTag(printer, items[0], kind))
    return false;
  return !printer.comments.hasAnyAt(last);
}

/** Whether the brackets cling to their only item. */
function isWrapper(printer: Printer, node: Container): boolean {
  if (node.kind === Kind.Bits) return isBinaryString(printer, node);
  const { kind } = node.items[0];
  return (
    (kind >= Kind.List && kind <= Kind.Record) || kind === Kind.Comprehension || kind === Kind.Macro
  );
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
  if (value.kind !== Kind.Leaf || printer.kind(value.first) !== Token.String) return false;
  return !isSplitString(printer, value.first);
}

/**
 *     {tag, as, many, as, fit,
 *         the, rest}
 */
function printFilled(printer: Printer, { kind, items, mark, last }: Container): void {
  const hugsLast = kind === Kind.Tuple && hugsBracket(printer, items[items.length - 1]);
  const { doc } = printer;
  printer.token(mark);
  doc.fill();
  if (kind === Kind.Bits && items.length > 1) doc.nest(printer.indent);
  else doc.nestIfBroken(items.length > 1 ? printer.indent : 0);
  print(printer, items[0]);
  for (let i = 1; i < items.length; i++) {
    const isLast = i === items.length - 1;
    if (i === 1) printer.token(items[i].first - 1);
    const isSetApart = printer.isSetApart(items[i]);
    const hasComment = doc.isNewlineDue || printer.comments.due <= items[i].first;
    if (hasComment) doc.hardLine(isSetApart);
    else if (isSetApart) doc.quietLine(true);
    printer.comments.writeAbove(items[i].first);
    doc.fillItem();
    if (!isSetApart && !hasComment) doc.line();
    if (isLast && hugsLast) printHugged(printer, items[i], 2);
    else print(printer, items[i]);
    printer.token(isLast ? last : items[i].last + 1);
    doc.endGroup();
  }
  if (items.length === 1) printer.token(last);
  doc.end();
  doc.endGroup();
}
