/** `begin`, `case`, `if`, `maybe`, `receive`, `try` and `fun`. */
import { Token } from "../syntax/token.js";
import { type Block, type Fun, Kind, type Node } from "../syntax/tree.js";
import { printAlignedClauses, printHanging } from "./aligned.js";
import { printArrowBody, printBody, printClause } from "./clauses.js";
import { print, printIfIgnored } from "./node.js";
import type { Printer } from "./printer.js";

export function printBlock(printer: Printer, block: Block): void {
  const { doc, comments } = printer;
  const sections = block.items;
  if (printer.isAligned) doc.align();
  printer.token(block.first);
  for (const section of sections) {
    const { items } = section;
    const closer = section.last + 1;
    if (isSubject(printer, section) && printer.isAligned) {
      printHanging(printer, items[0]);
      printer.afterHead(closer);
      continue;
    }
    if (isSubject(printer, section)) {
      doc.group();
      printIndented(printer, items, closer);
      doc.line();
      printer.token(closer);
      doc.endGroup();
      continue;
    }
    if (items.length === 0) comments.writeDangling(closer);
    else if (isTimeout(printer, section)) printTimeout(printer, items[0].items[0], closer);
    else printSection(printer, items, closer);
    // As in erlfmt, a bare `receive after` may start in mid-line.
    if (sections[0].items.length === 0 && printer.style.mayOverrun) doc.quietLine();
    else doc.hardLine();
    printer.token(closer);
  }
  if (printer.isAligned) doc.end();
}

/** The lone expression before `of`, which may share a line with both keywords. */
function isSubject(printer: Printer, section: Node): boolean {
  return printer.kind(section.last + 1) === Token.Of && section.items.length === 1;
}

function isTimeout(printer: Printer, { first, items }: Node): boolean {
  return printer.kind(first) === Token.After && items[0].kind === Kind.Clauses;
}

function printIndented(printer: Printer, content: readonly Node[], closer: number): void {
  const { doc } = printer;
  doc.nest(printer.indent);
  doc.line();
  printBody(printer, content);
  printer.comments.writeDangling(closer);
  doc.end();
}

/** `after Time -> Body` */
function printTimeout(printer: Printer, clause: Node, closer: number): void {
  const { doc, comments } = printer;
  const hasComment = doc.isNewlineDue || comments.due === clause.first;
  doc.nest(hasComment ? printer.indent : 0);
  if (hasComment) doc.hardLine();
  else doc.space();
  comments.writeAbove(clause.first);
  if (clause.kind !== Kind.Clause) print(printer, clause);
  else if (!printIfIgnored(printer, clause)) {
    print(printer, clause.left);
    doc.reserve(" ->".length);
    printer.afterHead(clause.mark);
    doc.group();
    if (printer.breaksBefore(clause.mark + 1)) doc.force();
    printArrowBody(printer, clause.items);
    doc.endGroup();
  }
  doc.nest(printer.indent);
  comments.writeDangling(closer);
  doc.end();
  doc.end();
}

export function printFun(printer: Printer, fun: Fun): void {
  if (printer.isAligned) printer.doc.align();
  printFunClauses(printer, fun);
  if (printer.isAligned) printer.doc.end();
}

/** A single clause starts on the line of `fun`, and several go under it. */
function printFunClauses(printer: Printer, fun: Fun): void {
  const { first, right: clauses, last } = fun;
  const { doc, comments } = printer;
  const clause = clauses.items[0];
  printer.token(first);
  const hasComment = doc.isNewlineDue || comments.due === clause.first;
  if (clauses.items.length > 1 || hasComment) {
    if (printer.isAligned && !hasComment) printAlignedClauses(printer, fun);
    else printSection(printer, [clauses], last);
    doc.hardLine();
    printer.token(last);
    return;
  }
  doc.group();
  if (clause.kind !== Kind.Clause) printIndented(printer, [clause], last);
  else {
    if (printer.kind(clause.first) !== Token.OpenParen) doc.space();
    if (printer.breaksBefore(clause.mark + 1)) doc.force();
    printClause(printer, clause);
    comments.writeDangling(last);
  }
  doc.line();
  printer.token(last);
  doc.endGroup();
}

function printSection(printer: Printer, content: readonly Node[], closer: number): void {
  printer.doc.demandNewline();
  printIndented(printer, content, closer);
}
