/** Operators between block brackets, as erlfmt sets them. */

import { associativityOf, precedenceOf } from "../../syntax/operators.js";
import type { Chain, Node } from "../../syntax/parse-tree.js";
import { Kind, series } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import type { Opened } from "../doc/doc.js";
import { WIDER_THAN_PAPER } from "../doc/stream.js";
import { print } from "./node.js";
import { printJoinedRest, printParens } from "./operands.js";
import {
  groupBelow,
  isBinding,
  isBrokenBefore,
  isOperation,
  printChain,
  restOf,
} from "./operators.js";
import type { Printer } from "./printer.js";

/** Keeps a long chain of alternating operators from drifting off the paper. */
const MOST_INDENTED_RESTS = 8;

/**
 *     A + B -
 *         C
 */
export function printBlockOperation(printer: Printer, { items, mark }: Chain): void {
  const operator = printer.kind(mark);
  if (operator === Token.Associate || operator === Token.Exact || operator === Token.MaybeMatch) {
    printAssociation(printer, items[0], items[1]);
    return;
  }
  if (operator === Token.Match && items.length === 2 && isShortCall(printer, items[0], items[1])) {
    print(printer, items[0]);
    printShortCall(printer, items[1]);
    return;
  }
  const isDefault = operator === Token.DoubleColon && printer.kind(items[0].mark) === Token.Match;
  if (isDefault || (items.length === 2 && staysAfterOperator(printer, items[1])))
    print(printer, items[0]);
  else printLeftOperand(printer, items[0]);
  printRightOperands(printer, items);
}

/** The arrow binds tighter than the operators of its key: `Name :: (Key => Value)`. */
function printAssociation(printer: Printer, key: Node, value: Node): void {
  if (!printer.style.habits.valueContinuesKey) {
    print(printer, key);
    printRightOperand(printer, value);
  } else if (isOperation(printer, key) && printer.kind(key.mark) !== Token.Range) {
    const pair = series(Kind.Chain, [key.items[key.items.length - 1], value]);
    printChain(printer, series(Kind.Chain, [...key.items.slice(0, -1), pair]));
  } else {
    print(printer, key);
    printAssociated(printer, value);
  }
}

/** The operators of a value go on from its key, as if `Key => First` were their left operand. */
function printAssociated(printer: Printer, value: Node): void {
  if (isOperation(printer, value)) {
    printAssociated(printer, value.items[0]);
    printer.doc.countNextAs(0);
    printRightOperands(printer, value.items);
  } else {
    if (!staysAfterOperator(printer, value)) printer.doc.countNextAs(0);
    printRightOperand(printer, value);
  }
}

/**
 *     Pattern =
 *             Rest ->
 *         Body
 */
export function printBlockPattern(printer: Printer, pattern: Node): void {
  if (!isOperation(printer, pattern)) print(printer, pattern);
  else if (pattern.items[0].kind === Kind.Joined) printCaught(printer, pattern);
  else {
    printLeftOperand(printer, pattern.items[0]);
    printRightOperand(printer, restOf(pattern), 2 * printer.indent);
  }
}

/** `Class:Pattern = Name:Stack`, where the stack is no part of the last operand. */
function printCaught(printer: Printer, pattern: Chain): void {
  const last = pattern.items[pattern.items.length - 1];
  if (last.kind !== Kind.Joined || printer.comments.hasOptOut) print(printer, pattern);
  else {
    print(printer, series(Kind.Chain, pattern.items.with(-1, last.items[0])));
    printJoinedRest(printer, last.items);
  }
}

/**
 *     Name = call(      Name =
 *         Argument          case Subject of
 *     )                     …
 */
function printBound(printer: Printer, value: Node, indent: number): void {
  const { doc } = printer;
  if (!staysAfterOperator(printer, value)) printMovingDown(printer, value, indent);
  else if (printer.style.overruns.afterMatch) {
    printer.spaced(value.first - 1);
    doc.space();
    print(printer, value);
  } else {
    printer.spaced(value.first - 1);
    groupBelow(printer, false, indent, () => doc.hug(1, () => print(printer, value), true));
  }
}

/**
 * Whether a match is written on one line, its call would fit on the next, and the part of the call
 * that would break in place is narrower than the pattern.
 */
function isShortCall(printer: Printer, pattern: Node, call: Node): boolean {
  const { style, doc, comments } = printer;
  if (style.tearsShortItems || !style.overruns.afterMatch) return false;
  if (call.kind !== Kind.Call || call.items.length === 0 || comments.due <= call.last) return false;
  const room = style.paper - doc.likelyIndentation - printer.indent;
  if (printer.widthOnOneLine(call.first, call.last, room) >= room) return false;
  const width = printer.widthOnOneLine(pattern.first, pattern.last, style.paper);
  const isOnOneLine = width < style.paper && !printer.breaksAround(call);
  return isOnOneLine && tornWidth(printer, call, room) < width;
}

/** Of the last argument if that would hug, and otherwise of them all. */
function tornWidth(printer: Printer, { items, mark, last }: Node, most: number): number {
  const item = items[items.length - 1];
  const all = printer.widthOnOneLine(mark, last, most);
  const own = printer.widthOnOneLine(item.first, item.last, most);
  const isWidest = own > all - own - "(, )".length;
  return isWidest && printer.brackets.hugs(printer, item) ? own : all;
}

/**
 *     {long, long, pattern} =
 *         call(Short)
 */
function printShortCall(printer: Printer, call: Node): void {
  const { doc, indent } = printer;
  printer.spaced(call.first - 1);
  groupBelow(printer, false, indent, () => {
    if (!printer.brackets.hugs(printer, call.items[call.items.length - 1])) print(printer, call);
    // After an argument that hugs, the parenthesis may overrun.
    else doc.hugUnlessShort(1, WIDER_THAN_PAPER, -")".length, () => print(printer, call));
  });
}

/** An operand may end at the edge of the paper, with the operator after it beyond. */
function printLeftOperand(printer: Printer, operand: Node): void {
  printOperand(printer, operand, printer.kind(operand.last + 1));
  printer.doc.countNextAs(0);
}

function printOperand(printer: Printer, operand: Node, operator: Token): void {
  const repeatsOperator =
    operand.kind === Kind.Parens &&
    printer.style.habits.repeatedChainIsUnfilled &&
    isOperation(printer, operand.left) &&
    printer.comments.ignoredToken !== operand.first &&
    printer.kind(operand.left.mark) === operator &&
    associativityOf(precedenceOf(operator)) === "right";
  if (repeatsOperator) printParens(printer, operand, printUnfilled);
  else print(printer, operand);
}

function printUnfilled(printer: Printer, { items }: Node): void {
  printLeftOperand(printer, items[0]);
  printRightOperands(printer, items, false);
}

/**
 * Operands fill their lines. But the rest of the chain moves down as one where matches or
 * annotations repeat, and where a right-associative operator gives way to another.
 */
function printRightOperands(printer: Printer, operands: readonly Node[], fills = true): void {
  const { doc } = printer;
  // Pairs, since 50,000 matches nest deeper than closures could.
  const rests: Opened[] = [];
  let indent = printer.indent;
  for (let i = 1; i < operands.length - 1; i++) {
    const operand = operands[i];
    const operator = printer.kind(operand.first - 1);
    const repeats = printer.kind(operand.last + 1) === operator;
    const startsRest = repeats
      ? !fills || operator === Token.Match || operator === Token.DoubleColon
      : associativityOf(precedenceOf(operator)) === "right" &&
        rests.length < 2 * MOST_INDENTED_RESTS;
    if (startsRest) {
      const isBroken = isBrokenBefore(printer, operand);
      printer.spaced(operand.first - 1);
      rests.push(doc.openGroup(isBroken), doc.openIndent(indent, true));
      doc.line();
      printOperand(printer, operand, operator);
    } else printRightOperand(printer, operand, indent);
    doc.countNextAs(0);
    indent = startsRest && repeats ? 0 : printer.indent;
  }
  printRightOperand(printer, operands[operands.length - 1], indent);
  for (let at = rests.length - 1; at >= 0; at--) doc.close(rests[at]);
}

/** An operator and the operand after it. */
function printRightOperand(printer: Printer, operand: Node, indent = printer.indent): void {
  const operator = printer.kind(operand.first - 1);
  if (operator === Token.Range) {
    printer.token(operand.first - 1);
    print(printer, operand);
  } else if (isBinding(operator) && !isBrokenBefore(printer, operand)) {
    printBound(printer, operand, indent);
  } else printMovingDown(printer, operand, indent);
}

/** The operator ends the line, and the operand moves down if it does not fit there. */
function printMovingDown(printer: Printer, operand: Node, indent: number): void {
  const isBroken = isBrokenBefore(printer, operand);
  printer.spaced(operand.first - 1);
  // This is `groupBelow`, with pairs: closures would halve how deep operands can nest.
  const group = printer.doc.openGroup(isBroken);
  const below = printer.doc.openIndent(indent, true);
  printer.doc.line();
  printOperand(printer, operand, printer.kind(operand.first - 1));
  printer.doc.close(below);
  printer.doc.close(group);
}

/** Whether a value starts on the line of its `=` even if it then breaks. */
function staysAfterOperator(printer: Printer, operand: Node): boolean {
  const operator = printer.kind(operand.first - 1);
  if (!isBinding(operator) || isBrokenBefore(printer, operand)) return false;
  if (printer.comments.hasAnyAt(operand.first)) return false;
  let inner = operand;
  while (inner.kind === Kind.Parens) inner = inner.left;
  return (
    inner.kind === Kind.Call || inner.kind === Kind.Macro || printer.brackets.hugs(printer, operand)
  );
}
