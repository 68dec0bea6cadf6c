/** Binary operators, matches, associations and unions. */

import type { Opened, Part } from "../doc/doc.js";
import { associativityOf, isGenerator, precedenceOf } from "../syntax/operators.js";
import { isAtom, Token } from "../syntax/token.js";
import type { Chain, Node } from "../syntax/tree.js";
import { Kind, series } from "../syntax/tree.js";
import { print } from "./node.js";
import { printJoined, printParens } from "./operands.js";
import type { Printer } from "./printer.js";

/** Keeps a long chain of alternating operators from drifting off the paper. */
const MOST_INDENTED_RESTS = 8;

/**
 *     A + B -
 *         C
 */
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

export function isOperation(printer: Printer, node: Node): node is Chain {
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

/** `name = Value` in a record, where further matches belong to the value. */
export function printRecordField(printer: Printer, field: Node): void {
  const hasMatches =
    field.kind === Kind.Chain && field.items.length > 2 && printer.kind(field.mark) === Token.Match;
  print(printer, hasMatches ? series(Kind.Chain, [field.items[0], restOf(field)]) : field);
}

export function restOf({ items }: Chain): Node {
  return items.length === 2 ? items[1] : series(Kind.Chain, items.slice(1));
}

/** An operand may end at the edge of the paper, with the operator after it beyond. */
export function printLeftOperand(printer: Printer, operand: Node): void {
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
export function printRightOperand(printer: Printer, operand: Node, indent = printer.indent): void {
  const operator = printer.kind(operand.first - 1);
  if (operator === Token.Range) {
    printer.token(operand.first - 1);
    print(printer, operand);
  } else if (isBinding(operator) && !isBrokenBefore(printer, operand)) {
    printer.brackets.printBound(printer, operand, indent);
  } else printMovingDown(printer, operand, indent);
}

/** The operator ends the line, and the operand moves down if it does not fit there. */
export function printMovingDown(printer: Printer, operand: Node, indent: number): void {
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

/** `content` after a space if it fits there, and otherwise indented on the next line. */
export function groupBelow(
  { doc }: Printer,
  isBroken: boolean,
  indent: number,
  content: Part,
): void {
  doc.group(isBroken, () =>
    doc.indentIfBroken(indent, () => {
      doc.line();
      content();
    }),
  );
}

/** Whether a value starts on the line of its `=` even if it then breaks. */
export function staysAfterOperator(printer: Printer, operand: Node): boolean {
  const operator = printer.kind(operand.first - 1);
  if (!isBinding(operator) || isBrokenBefore(printer, operand)) return false;
  if (printer.comments.hasAnyAt(operand.first)) return false;
  let inner = operand;
  while (inner.kind === Kind.Parens) inner = inner.left;
  return (
    inner.kind === Kind.Call || inner.kind === Kind.Macro || printer.brackets.hugs(printer, operand)
  );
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

/**
 *     a | b      a
 *                | b
 */
function printUnion(printer: Printer, members: readonly Node[]): void {
  const [first, last] = [members[0].first, members[members.length - 1].last];
  const hasEndOfLineComments = members.some(
    (member, i) => i > 0 && printer.comments.hasEndOfLineAt(member.first),
  );
  const outdent = hasEndOfLineComments ? 0 : printer.brackets.barOutdent;
  printer.unsettleIfTall(first, last);
  printer.doc.group(printer.spansLines(first, last), () => {
    print(printer, members[0]);
    for (let i = 1; i < members.length; i++)
      printAfterBar(printer, members[i], hasEndOfLineComments, outdent);
  });
}

/** A union's member or a list's tail. The bar ends a line where comments follow the bars. */
export function printAfterBar(
  printer: Printer,
  item: Node,
  endsLine = printer.comments.hasEndOfLineAt(item.first),
  outdent = 0,
): void {
  const { doc } = printer;
  const bar = item.first - 1;
  if (endsLine && !doc.isNewlineDue && printer.comments.due > bar) {
    printer.spaced(bar);
    doc.line();
  } else {
    doc.indent(-outdent, () => doc.line());
    printer.token(bar);
    doc.space();
  }
  print(printer, item);
}
