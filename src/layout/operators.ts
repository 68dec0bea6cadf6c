/** Binary operators, matches, associations and unions. */
import { isGenerator } from "../syntax/operators.js";
import { Token } from "../syntax/token.js";
import { type Chain, Kind, type Node } from "../syntax/tree.js";
import { hugsOperator } from "./hugging.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

export function printChain(printer: Printer, chain: Chain): void {
  const { items } = chain;
  if (printer.kind(chain.mark) === Token.Bar) printUnion(printer, items);
  else if (isFunctionName(printer, chain)) printer.tight(chain.first, chain.last);
  else {
    print(printer, items[0]);
    for (let i = 1; i < items.length; i++) printRightOperand(printer, items[i]);
  }
}

/** `name/2` */
export function isFunctionName(printer: Printer, node: Node): boolean {
  const { first } = node;
  return (
    node.kind === Kind.Chain &&
    node.last === first + 2 &&
    printer.kind(first + 1) === Token.Slash &&
    printer.kind(first) === Token.Atom &&
    printer.kind(first + 2) === Token.Integer
  );
}

/** The operator ends the line, and the operand moves down if it does not fit there. */
function printRightOperand(printer: Printer, operand: Node): void {
  const { doc } = printer;
  const operator = printer.kind(operand.first - 1);
  if (operator === Token.Range) {
    printer.token(operand.first - 1);
    print(printer, operand);
    return;
  }
  printer.spaced(operand.first - 1);
  doc.group();
  if (printer.breaksAround(operand)) doc.force();
  doc.nestIfBroken(printer.indent);
  doc.line();
  if (isBinding(operator) && hugsOperator(printer, operand)) {
    const hug = doc.hug(1);
    print(printer, operand);
    doc.endHug(hug, 1);
  } else print(printer, operand);
  doc.end();
  doc.endGroup();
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
