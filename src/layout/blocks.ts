/** `begin`, `case`, `if`, `maybe`, `receive`, `try` and `fun`. */
import { Token } from "../syntax/token.js";
import { type Block, type Fun, Kind, type Node } from "../syntax/tree.js";
import { printBody, printClause } from "./clauses.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

export function printBlock(printer: Printer, block: Block): void {
  const { doc } = printer;
  const sections = block.items;
  printer.token(block.first);
  for (const section of sections) {
    const closer = section.last + 1;
    if (isSubject(printer, section)) {
      doc.group();
      printIndented(printer, section.items, closer);
      doc.line();
      printer.token(closer);
      doc.endGroup();
      continue;
    }
    if (isTimeout(printer, section)) printTimeout(printer, section.items[0], closer);
    else {
      doc.nest(printer.indent);
      if (section.items.length > 0) {
        doc.hardLine();
        printBody(printer, section.items);
      }
      printer.comments.writeDangling(closer);
      doc.end();
    }
    // erlfmt lets a bare `receive after` start in mid-line.
    if (sections[0].items.length === 0 && !doc.isNewlineDue) doc.quietLine();
    else doc.hardLine();
    printer.token(closer);
  }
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
  if (content.length > 0) {
    doc.line();
    printBody(printer, content);
  }
  printer.comments.writeDangling(closer);
  doc.end();
}

/** `after Time -> Body` */
function printTimeout(printer: Printer, clauses: Node, closer: number): void {
  const { doc } = printer;
  doc.space();
  print(printer, clauses);
  doc.nest(printer.indent);
  printer.comments.writeDangling(closer);
  doc.end();
}

/** A single clause starts on the line of `fun`, and several go under it. */
export function printFun(printer: Printer, { first, right: clauses, last }: Fun): void {
  const { doc, comments } = printer;
  const clause = clauses.items[0];
  printer.token(first);
  doc.group();
  const hasComment = doc.isNewlineDue || comments.due === clause.first;
  if (clauses.items.length === 1 && clause.kind === Kind.Clause && !hasComment) {
    if (printer.kind(clause.first) !== Token.OpenParen) doc.space();
    if (printer.breaksBefore(clause.mark + 1)) doc.force();
    printClause(printer, clause);
    doc.nest(printer.indent);
    comments.writeDangling(last);
    doc.end();
  } else printIndented(printer, [clauses], last);
  doc.line();
  printer.token(last);
  doc.endGroup();
}
