/** Binary operators, matches, associations and unions. */
import { associativityOf, isGenerator, precedenceOf } from "../syntax/operators.js";
import { isAtom, Token } from "../syntax/token.js";
import { type Chain, Kind, type Node } from "../syntax/tree.js";
import { printHanging } from "./aligned.js";
import { hugsOperator } from "./hugging.js";
import { print } from "./node.js";
import { printJoined, printJoinedRest, printParens } from "./operands.js";
import type { Printer } from "./printer.js";

/** Keeps a long chain of alternating operators from drifting off the paper. */
const MOST_INDENTED_RESTS = 8;

export function printChain(printer: Printer, chain: Chain): void {
  const { items } = chain;
  const operator = printer.kind(chain.mark);
  if (operator === Token.Bar) printUnion(printer, items);
  else if (isFunctionName(printer, chain)) printJoined(printer, chain);
  else if (
    operator === Token.Associate ||
    operator === Token.Exact ||
    operator === Token.MaybeMatch
  ) {
    printAssociation(printer, items[0], items[1]);
  } else {
    if (operator === Token.DoubleColon && printer.kind(items[0].mark) === Token.Match) {
      print(printer, items[0]);
    } else if (items.length === 2 && staysAfterOperator(printer, items[1]))
      print(printer, items[0]);
    else printLeftOperand(printer, items[0]);
    printRightOperands(printer, items);
  }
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

function isOperation(printer: Printer, node: Node): node is Chain {
  return (
    node.kind === Kind.Chain &&
    printer.kind(node.mark) !== Token.Bar &&
    !isFunctionName(printer, node) &&
    printer.comments.due > node.first &&
    printer.comments.ignoredToken !== node.first
  );
}

/** The arrow binds tighter than the operators of its key: `Name :: (Key => Value)`. */
function printAssociation(printer: Printer, key: Node, value: Node): void {
  if (!printer.style.mayOverrun) {
    print(printer, key);
    printRightOperand(printer, value);
  } else if (isOperation(printer, key) && printer.kind(key.mark) !== Token.Range) {
    const pair = printer.series(Kind.Chain, [key.items[key.items.length - 1], value]);
    printChain(printer, printer.series(Kind.Chain, [...key.items.slice(0, -1), pair]));
  } else {
    print(printer, key);
    printAssociated(printer, value);
  }
}

/** The operators of a value go on from its key, as if `Key => First` were their left operand. */
function printAssociated(printer: Printer, value: Node): void {
  if (isOperation(printer, value)) {
    printAssociated(printer, value.items[0]);
    printer.doc.reserve(0);
    printRightOperands(printer, value.items);
  } else {
    if (!staysAfterOperator(printer, value)) printer.doc.reserve(0);
    printRightOperand(printer, value);
  }
}

/** A clause's pattern. What follows an operator is indented twice, to stand out from the body. */
export function printPattern(printer: Printer, pattern: Node): void {
  if (printer.isAligned || !isOperation(printer, pattern)) print(printer, pattern);
  else if (pattern.items[0].kind === Kind.Joined) printCaught(printer, pattern);
  else {
    printLeftOperand(printer, pattern.items[0]);
    printRightOperand(printer, restOf(printer, pattern), 2 * printer.indent);
  }
}

/** `Class:Pattern = Name:Stack`, where the stack is no part of the last operand. */
function printCaught(printer: Printer, pattern: Chain): void {
  const last = pattern.items[pattern.items.length - 1];
  if (last.kind !== Kind.Joined || printer.comments.hasOptOut) print(printer, pattern);
  else {
    print(printer, printer.series(Kind.Chain, pattern.items.with(-1, last.items[0])));
    printJoinedRest(printer, last.items);
  }
}

/** `name = Value` in a record, where further matches belong to the value. */
export function printRecordField(printer: Printer, field: Node): void {
  const hasMatches =
    field.kind === Kind.Chain && field.items.length > 2 && printer.kind(field.mark) === Token.Match;
  print(
    printer,
    hasMatches ? printer.series(Kind.Chain, [field.items[0], restOf(printer, field)]) : field,
  );
}

function restOf(printer: Printer, { items }: Chain): Node {
  return items.length === 2 ? items[1] : printer.series(Kind.Chain, items.slice(1));
}

/** An operand may end at the edge of the paper, with the operator after it beyond. */
function printLeftOperand(printer: Printer, operand: Node): void {
  printOperand(printer, operand, printer.kind(operand.last + 1));
  printer.doc.reserve(0);
}

/** As in erlfmt, `(a ++ b ++ c) ++ d` does not fill the lines inside its parentheses. */
function printOperand(printer: Printer, operand: Node, operator: Token): void {
  const repeatsOperator =
    operand.kind === Kind.Parens &&
    printer.style.mayOverrun &&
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
  let rests = 0;
  let indent = printer.indent;
  for (let i = 1; i < operands.length - 1; i++) {
    const operand = operands[i];
    const operator = printer.kind(operand.first - 1);
    const repeats = printer.kind(operand.last + 1) === operator;
    const startsRest = repeats
      ? !fills || operator === Token.Match || operator === Token.DoubleColon
      : associativityOf(precedenceOf(operator)) === "right" && rests < MOST_INDENTED_RESTS;
    if (startsRest) {
      openOperand(printer, operand, indent);
      printOperand(printer, operand, operator);
      rests++;
    } else printRightOperand(printer, operand, indent);
    printer.doc.reserve(0);
    indent = startsRest && repeats ? 0 : printer.indent;
  }
  printRightOperand(printer, operands[operands.length - 1], indent);
  for (; rests > 0; rests--) closeOperand(printer);
}

/** The operator ends the line, and the operand moves down if it does not fit there. */
function printRightOperand(printer: Printer, operand: Node, indent = printer.indent): void {
  const operator = printer.kind(operand.first - 1);
  if (operator === Token.Range) {
    printer.token(operand.first - 1);
    print(printer, operand);
  } else if (printer.isAligned && isBinding(operator) && !isBrokenBefore(printer, operand)) {
    printer.spaced(operand.first - 1);
    printHanging(printer, operand, true);
  } else {
    const hugs = staysAfterOperator(printer, operand);
    if (hugs && printer.style.mayOverrun) {
      printer.spaced(operand.first - 1);
      printer.doc.space();
      print(printer, operand);
      return;
    }
    openOperand(printer, operand, indent);
    const hug = hugs ? printer.doc.hug(1) : -1;
    printOperand(printer, operand, operator);
    if (hugs) printer.doc.endHug(hug, 1, true);
    closeOperand(printer);
  }
}

function staysAfterOperator(printer: Printer, operand: Node): boolean {
  const operator = printer.kind(operand.first - 1);
  if (!isBinding(operator) || isBrokenBefore(printer, operand)) return false;
  return !printer.comments.hasAnyAt(operand.first) && hugsOperator(printer, operand);
}

function openOperand(printer: Printer, operand: Node, indent: number): void {
  const { doc } = printer;
  const isBroken = isBrokenBefore(printer, operand);
  printer.spaced(operand.first - 1);
  doc.group();
  if (isBroken) doc.force();
  doc.nestIfBroken(indent);
  doc.line();
}

function closeOperand({ doc }: Printer): void {
  doc.end();
  doc.endGroup();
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
    isGenerator(operator)
  );
}

/** All on one line, or each member on its own after a `|`. */
function printUnion(printer: Printer, members: readonly Node[]): void {
  const { doc } = printer;
  const hasRemarks = members.some(
    (member, i) => i > 0 && printer.comments.hasRemarkAt(member.first),
  );
  doc.group();
  if (printer.spansLines(members[0].first, members[members.length - 1].last)) doc.force();
  print(printer, members[0]);
  for (let i = 1; i < members.length; i++) {
    const isOutdented = printer.isAligned && !hasRemarks;
    printAfterBar(printer, members[i], hasRemarks, isOutdented ? "| ".length : 0);
  }
  doc.endGroup();
}

/** A union's member or a list's tail. The bar ends a line where comments follow the bars. */
export function printAfterBar(
  printer: Printer,
  item: Node,
  endsLine = printer.comments.hasRemarkAt(item.first),
  outdent = 0,
): void {
  const { doc } = printer;
  const bar = item.first - 1;
  if (endsLine && !doc.isNewlineDue && printer.comments.due > bar) {
    printer.spaced(bar);
    doc.line();
  } else {
    doc.nest(-outdent);
    doc.line();
    doc.end();
    printer.token(bar);
    doc.space();
  }
  print(printer, item);
}
