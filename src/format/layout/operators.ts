/** What both strategies share of binary operators, matches, associations and unions. */

import { isGenerator } from "../../syntax/operators.js";
import type { Chain, Node } from "../../syntax/parse-tree.js";
import { Kind, series } from "../../syntax/parse-tree.js";
import { isAtom, Token } from "../../syntax/token.js";
import type { Part } from "../doc/doc.js";
import { print } from "./node.js";
import { printJoined } from "./operands.js";
import type { Printer } from "./printer.js";

export function printChain(printer: Printer, chain: Chain): void {
  if (printer.kind(chain.mark) === Token.Bar) printer.brackets.printUnion(printer, chain.items);
  else if (isFunctionName(printer, chain)) printJoined(printer, chain);
  else printer.brackets.printOperation(printer, chain);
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

/** `name = Value` in a record, where further matches belong to the value. */
export function printRecordField(printer: Printer, field: Node): void {
  const hasMatches =
    field.kind === Kind.Chain && field.items.length > 2 && printer.kind(field.mark) === Token.Match;
  print(printer, hasMatches ? series(Kind.Chain, [field.items[0], restOf(field)]) : field);
}

export function restOf({ items }: Chain): Node {
  return items.length === 2 ? items[1] : series(Kind.Chain, items.slice(1));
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

/** A comment before the operator uses up the author's break on that side. */
export function isBrokenBefore(printer: Printer, operand: Node): boolean {
  const followsComment = printer.doc.isNewlineDue || printer.comments.due < operand.first;
  return followsComment ? printer.breaksBefore(operand.first) : printer.breaksAround(operand);
}

export function isBinding(operator: Token): boolean {
  return (
    operator === Token.Match ||
    operator === Token.Associate ||
    operator === Token.Exact ||
    operator === Token.DoubleColon ||
    isGenerator(operator)
  );
}

/**
 * The bars end the lines with `barsLast`, or where comments follow them.
 *
 *     a | b      a        a |
 *                | b      b
 */
export function printMembers(
  printer: Printer,
  members: readonly Node[],
  outdent = 0,
  barsLast = false,
): void {
  const { first } = members[0];
  const { last } = members[members.length - 1];
  const endsLines =
    barsLast || members.some((member, i) => i > 0 && printer.comments.hasEndOfLineAt(member.first));
  printer.unsettleIfTall(first, last);
  printer.doc.group(printer.spansLines(first, last), () => {
    print(printer, members[0]);
    for (let i = 1; i < members.length; i++)
      printAfterBar(printer, members[i], endsLines, endsLines ? 0 : outdent);
  });
}

/** A union's member or a list's tail. The bar ends a line where comments follow the bars. */
export function printAfterBar(
  printer: Printer,
  item: Node,
  endsLine: boolean,
  outdent: number,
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
