/** Clauses, their guards and their bodies. */

import type { Clause, Clauses, Guarded, Node, Signature } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import type { Blank } from "../doc/doc.js";
import { print, printIfIgnored } from "./node.js";
import type { Printer } from "./printer.js";

/** `shift` moves all but the first line of each clause. */
export function printClauses(printer: Printer, { items }: Clauses, shift = 0): void {
  if (printer.style.breaksClausesTogether) printTogether(printer, items, shift);
  else printApart(printer, items, shift);
}

/**
 * Every body follows its arrow, or every body starts a line. The first clause's break decides.
 *
 *     a -> 1;      a ->
 *     b -> 2           1;
 *                  b ->
 *                      2
 */
function printTogether(printer: Printer, items: readonly Node[], shift: number): void {
  const { doc } = printer;
  const first = items[0];
  // A pair, as in `printArrowBody`.
  const group = doc.openGroup(first.kind === Kind.Clause && breaksAtArrow(printer, first));
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0) {
      printer.token(item.first - 1);
      // A clause with a guard answers for its own semicolon.
      doc.row(false, items[i - 1].left?.kind === Kind.Guarded ? 1 : 0);
      printer.comments.writeAbove(item.first, true);
    }
    if (item.kind !== Kind.Clause) print(printer, item);
    else if (!printIfIgnored(printer, item)) printClause(printer, item, shift);
  }
  doc.close(group);
}

/**
 * Each body follows its arrow if the whole clause fits on a line.
 *
 *     a -> 1;
 *     b ->
 *         log(b),
 *         2
 */
export function printApart(
  printer: Printer,
  items: readonly Node[],
  shift: number,
  mayShareLine = false,
): void {
  const { doc } = printer;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0) {
      printer.token(item.first - 1);
      const blank = printer.style.spacesTallClauses && "besideBroken";
      if (mayShareLine) doc.line(blank);
      else doc.hardLine(blank);
      printer.comments.writeAbove(item.first);
    }
    doc.group(false, () => {
      if (item.kind !== Kind.Clause) print(printer, item);
      else if (!printIfIgnored(printer, item)) printClause(printer, item, shift);
    });
  }
}

/**
 * The line after the arrow belongs to the caller's group, unless a guard gives it its own.
 *
 *     Pattern when Guard -> Body
 */
export function printClause(printer: Printer, clause: Clause, shift = 0): void {
  const { left: head } = clause;
  if (shift !== 0) printShifted(printer, clause, shift);
  else if (head.kind === Kind.Guarded) printGuardedClause(printer, clause, head);
  else {
    printer.brackets.printPattern(printer, head);
    printArrow(printer, clause);
    printArrowBody(printer, clause.items);
  }
}

function printShifted(printer: Printer, clause: Clause, shift: number): void {
  printer.doc.indent(shift, () => printClause(printer, clause));
}

function printGuardedClause(printer: Printer, clause: Clause, head: Guarded): void {
  const { mark: arrow, items } = clause;
  const { doc, brackets } = printer;
  printer.unsettleIfTall(clause.first, arrow + 1);
  if (!printer.style.breaksClausesTogether) {
    brackets.printGuardedHead(printer, head, arrow);
    printArrowBody(printer, items);
    return;
  }
  brackets.printPattern(printer, head.left);
  doc.countNextAs(" when".length);
  doc.group(printer.spansLines(clause.first, arrow + 1), () => {
    brackets.printWhen(printer, head.right, arrow);
    printArrowBody(printer, items);
  });
}

/**
 *     Pattern when Guard ->      ?assertMatch(Pattern when Guard, Value)
 */
export function printPatternAndWhen(
  printer: Printer,
  { left, right }: Guarded,
  arrow: number,
): void {
  if (arrow < 0) print(printer, left);
  else printer.brackets.printPattern(printer, left);
  printer.brackets.printWhen(printer, right, arrow);
}

/** Whether the author broke the line on either side of the arrow. After a guard, only below it. */
export function breaksAtArrow(printer: Printer, { left, mark }: Clause): boolean {
  const hasOwnArrow = left.kind !== Kind.Guarded && left.last < mark;
  return (
    printer.breaksBefore(mark + 1) ||
    (hasOwnArrow && printer.breaksBefore(mark) && !printer.comments.hasAnyAt(mark))
  );
}

/**
 * A macro may hold the arrow. Nothing else would then show where the body starts.
 *
 *     ?CAUGHT(Class, Reason, Stack)
 *         Body
 */
export function printArrow(printer: Printer, { left, mark }: Clause): void {
  if (left.last < mark) printer.afterHead(mark);
  else printer.doc.isNewlineDue = true;
}

export function printArrowBody(printer: Printer, body: readonly Node[]): void {
  const { doc } = printer;
  // A pair, since every level of nested blocks would pay for a closure in stack.
  const indented = doc.openIndent(printer.indent, false);
  if (printer.style.inlineClauseBodies) doc.line();
  else doc.hardLine();
  printBody(printer, body);
  doc.close(indented);
}

/** One expression a line. A blank line between two stays. */
export function printBody(printer: Printer, expressions: readonly Node[]): void {
  print(printer, expressions[0]);
  for (let i = 1; i < expressions.length; i++) {
    const expression = expressions[i];
    printer.token(expression.first - 1);
    printer.doc.hardLine(printer.isSetApart(expression));
    print(printer, expression);
  }
}

/**
 * Tests, qualifiers or constraints: on one line if they are written so and fit.
 *
 *     A, B      A,
 *               B
 */
export function printItems(
  printer: Printer,
  items: readonly Node[],
  isBroken = printer.breaksBetween(items),
): void {
  if (items.length === 1) print(printer, items[0]);
  else printSeveral(printer, items, isBroken);
}

function printSeveral(printer: Printer, items: readonly Node[], isBroken: boolean): void {
  printer.comments.writeAbove(items[0].first);
  printer.doc.group(isBroken, () => {
    print(printer, items[0]);
    for (let i = 1; i < items.length; i++) {
      printer.token(items[i].first - 1);
      printer.doc.line();
      print(printer, items[i]);
    }
  });
}

/**
 *     (A) -> B;
 *     (C) -> D
 */
export function forEachSignature(
  printer: Printer,
  items: readonly Node[],
  printSignature: (signature: Signature) => void,
  blank: Blank = false,
): void {
  for (const item of items) {
    if (item !== items[0]) {
      printer.token(item.first - 1);
      printer.doc.hardLine(blank);
      printer.comments.writeAbove(item.first);
    }
    if (item.kind === Kind.Signature) printSignature(item);
  }
}

/** After a space, or indented on the next line if the enclosing group breaks. */
export function printBelow(printer: Printer, node: Node): void {
  printer.doc.indent(printer.indent, () => {
    printer.doc.line();
    print(printer, node);
  });
}
