/** Binary operators, matches, associations and unions. */
import { associativityOf, isGenerator, Precedence, precedenceOf } from "../syntax/operators.js";
import { isAtom, Token } from "../syntax/token.js";
import { type Chain, Kind, makeSeries, type Node } from "../syntax/tree.js";
import { hugsOperator } from "./hugging.js";
import { print } from "./node.js";
import { printJoined } from "./operands.js";
import type { Printer } from "./printer.js";

/** Keeps a long chain of alternating operators from drifting off the paper. */
const MOST_NESTED_RESTS = 8;

export function printChain(printer: Printer, chain: Chain): void {
  const { items } = chain;
  const operator = printer.kind(chain.mark);
  if (operator === Token.Bar) printUnion(printer, items);
  else if (isFunctionName(printer, chain)) printJoined(printer, chain);
  else {
    printLeftOperand(printer, items[0]);
    if (operator === Token.Associate || operator === Token.Exact) printMapValue(printer, items[1]);
    else printRightOperands(printer, items);
  }
}

/** The operators of a value go on from its key, as if `Key => First` were their left operand. */
function printMapValue(printer: Printer, value: Node): void {
  const isOperation =
    value.kind === Kind.Chain &&
    printer.kind(value.mark) !== Token.Bar &&
    !isFunctionName(printer, value) &&
    printer.comments.due > value.first;
  if (!isOperation) printRightOperand(printer, value);
  else {
    printMapValue(printer, value.items[0]);
    printRightOperands(printer, value.items);
  }
}

/** A filled operand leaves no room for the operator after it. */
function printLeftOperand(printer: Printer, operand: Node): void {
  printer.doc.group();
  print(printer, operand);
  printer.doc.endGroup(-1);
}

/** `name = Value` in a record, where further matches belong to the value. */
export function printRecordField(printer: Printer, field: Node): void {
  if (field.kind !== Kind.Chain || field.items.length === 2 || printer.kind(field.mark) !== Token.Match) {
    print(printer, field);
    return;
  }
  const [name, ...value] = field.items;
  print(printer, makeSeries(Kind.Chain, [name, makeSeries(Kind.Chain, value)]));
}

/** Where the operator of a right-associative chain changes, the rest is one operand. */
function printRightOperands(printer: Printer, operands: readonly Node[]): void {
  let nested = 0;
  let indent = printer.indent;
  for (let i = 1; i < operands.length; i++) {
    const operand = operands[i];
    const operator = printer.kind(operand.first - 1);
    const repeats = printer.kind(operand.last + 1) === operator;
    const isMatchLike = operator === Token.DoubleColon || precedenceOf(operator) === Precedence.Match;
    const startsRest =
      i + 1 < operands.length &&
      (repeats ? isMatchLike : associativityOf(precedenceOf(operator)) === "right" && nested < MOST_NESTED_RESTS);
    if (startsRest) {
      openOperand(printer, operand, indent);
      printLeftOperand(printer, operand);
      nested++;
    } else printRightOperand(printer, operand, indent);
    indent = repeats && isMatchLike ? 0 : printer.indent;
  }
  for (; nested > 0; nested--) closeOperand(printer);
}

/** `name/2` */
export function isFunctionName(printer: Printer, node: Node): boolean {
  const { first } = node;
  return (
    node.kind === Kind.Chain &&
    node.last === first + 2 &&
    printer.kind(first + 1) === Token.Slash &&
    isAtom(printer.kind(first)) &&
    printer.kind(first + 2) === Token.Integer
  );
}

/** The operator ends the line, and the operand moves down if it does not fit there. */
export function printRightOperand(printer: Printer, operand: Node, indent = printer.indent): void {
  const { doc } = printer;
  const operator = printer.kind(operand.first - 1);
  if (operator === Token.Range) {
    printer.token(operand.first - 1);
    print(printer, operand);
    return;
  }
  if (isBinding(operator) && !isBrokenBefore(printer, operand) && hugsOperator(printer, operand)) {
    printer.spaced(operand.first - 1);
    doc.space();
    print(printer, operand);
    return;
  }
  openOperand(printer, operand, indent);
  print(printer, operand);
  closeOperand(printer, precedenceOf(printer.kind(operand.last + 1)) !== Precedence.None ? -1 : 0);
}

function openOperand(printer: Printer, operand: Node, indent: number): void {
  const { doc } = printer;
  const isBroken = isBrokenBefore(printer, operand);
  printer.spaced(operand.first - 1);
  doc.group();
  if (isBroken) doc.force();
  doc.nest(indent);
  doc.line();
}

function closeOperand({ doc }: Printer, spare = 0): void {
  doc.end();
  doc.endGroup(spare);
}

/** A comment before the operator uses up the author's break on that side. */
function isBrokenBefore(printer: Printer, operand: Node): boolean {
  const followsComment = printer.doc.isNewlineDue || printer.comments.due < operand.first;
  return followsComment ? printer.breaksBefore(operand.first) : printer.breaksAround(operand);
}

function isBinding(operator: Token): boolean {
  return (
    operator === Token.Match ||
    operator === Token.Associate ||
    operator === Token.Exact ||
    operator === Token.DoubleColon ||
    operator === Token.Arrow ||
    isGenerator(operator)
  );
}

/** All on one line, or each member on its own after a `|`. */
function printUnion(printer: Printer, members: readonly Node[]): void {
  const { doc } = printer;
  doc.group();
  if (printer.breaksBetween(members)) doc.force();
  print(printer, members[0]);
  for (let i = 1; i < members.length; i++) printAfterBar(printer, members[i]);
  doc.endGroup();
}

/** A union's member or a list's tail. */
export function printAfterBar(printer: Printer, item: Node): void {
  printer.doc.line();
  printer.token(item.first - 1);
  printer.doc.space();
  print(printer, item);
}
