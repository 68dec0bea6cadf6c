/** Clauses, their guards and their bodies. */
import {
  type Clause,
  type Clauses,
  type Guard,
  type Guarded,
  Kind,
  type Node,
  type Sequence,
} from "../syntax/tree.js";
import { printAlignedWhen } from "./aligned.js";
import { print, printIfIgnored } from "./node.js";
import { printPattern } from "./operators.js";
import type { Printer } from "./printer.js";

export function printClauses(printer: Printer, { items }: Clauses): void {
  if (printer.style.breaksClausesTogether) printTogether(printer, items);
  else printApart(printer, items);
}

/** Every body follows its arrow, or every body starts a line. The first clause's break decides. */
function printTogether(printer: Printer, items: readonly Node[]): void {
  const { doc } = printer;
  const first = items[0];
  doc.group();
  if (first.kind === Kind.Clause && printer.breaksBefore(first.mark + 1)) doc.force();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0) {
      printer.token(item.first - 1);
      // A clause with a guard answers for its own semicolon.
      doc.row(false, items[i - 1].left?.kind === Kind.Guarded ? 1 : 0);
      printer.comments.writeAbove(item.first, true);
    }
    printClauseOrMacro(printer, item);
  }
  doc.endGroup();
}

/** Each body follows its arrow if the whole clause fits on a line. */
function printApart(printer: Printer, items: readonly Node[]): void {
  const { doc } = printer;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (i > 0) {
      printer.token(item.first - 1);
      if (printer.style.spacesTallClauses) doc.spacingLine();
      else doc.hardLine();
      printer.comments.writeAbove(item.first);
    }
    doc.group();
    printClauseOrMacro(printer, item);
    doc.endGroup();
  }
}

function printClauseOrMacro(printer: Printer, item: Node): void {
  if (item.kind !== Kind.Clause) print(printer, item);
  else if (!printIfIgnored(printer, item)) printClause(printer, item);
}

/** The line after the arrow belongs to the caller's group, unless a guard gives it its own. */
export function printClause(printer: Printer, clause: Clause): void {
  const { left: head, mark: arrow, items } = clause;
  const { doc } = printer;
  if (head.kind !== Kind.Guarded) {
    printPattern(printer, head);
    printer.afterHead(arrow);
    printArrowBody(printer, items);
    return;
  }
  const hasOwnGroup = printer.style.breaksClausesTogether;
  printPattern(printer, head.left);
  doc.reserve(" when".length);
  if (hasOwnGroup) doc.group();
  doc.group();
  printWhen(printer, head.right);
  if (printer.isAligned) printer.afterHead(arrow);
  else {
    doc.line();
    printer.token(arrow);
  }
  doc.endGroup();
  if (printer.spansLines(clause.first, arrow + 1)) doc.force();
  printArrowBody(printer, items);
  if (hasOwnGroup) doc.endGroup();
}

export function printArrowBody(printer: Printer, body: readonly Node[]): void {
  const { doc } = printer;
  doc.nest(printer.indent);
  if (printer.style.inlineClauseBodies) doc.line();
  else doc.hardLine();
  printBody(printer, body);
  doc.end();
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

export function printGuarded(printer: Printer, node: Guarded): void {
  print(printer, node.left);
  printer.doc.group();
  printWhen(printer, node.right);
  printer.doc.endGroup();
}

function printWhen(printer: Printer, guard: Guard): void {
  const { doc } = printer;
  if (printer.isAligned) {
    printAlignedWhen(printer, guard);
    return;
  }
  printer.afterHead(guard.first - 1);
  if (printer.breaksAround(guard)) doc.force();
  doc.nest(printer.indent);
  doc.line();
  print(printer, guard);
  doc.end();
}

export function printGuard(printer: Printer, guard: Guard): void {
  printItems(printer, guard.items);
}

export function printSequence(printer: Printer, sequence: Sequence): void {
  printItems(printer, sequence.items);
}

/** On one line if they are written so and fit, and otherwise one a line. */
export function printItems(
  printer: Printer,
  items: readonly Node[],
  isBroken = printer.breaksBetween(items),
): void {
  const { doc } = printer;
  if (items.length === 1) {
    print(printer, items[0]);
    return;
  }
  printer.comments.writeAbove(items[0].first);
  doc.group();
  if (isBroken) doc.force();
  print(printer, items[0]);
  for (let i = 1; i < items.length; i++) {
    printer.token(items[i].first - 1);
    doc.line();
    print(printer, items[i]);
  }
  doc.endGroup();
}
