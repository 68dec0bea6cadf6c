/** What a keyword opens: `begin`, `case`, `if`, `maybe`, `receive`, `try` and `fun`. */

import type { Block, Fun, FunType, Node } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import { plainPair, printHugged } from "./brackets.js";
import { breaksAtArrow, printArrow, printArrowBody, printBody, printClause } from "./clauses.js";
import { print, printIfIgnored } from "./node.js";
import { groupBelow } from "./operators.js";
import type { Printer } from "./printer.js";

/** What block and aligned brackets do differently here. */
export interface KeywordRules {
  /** `Subject of`, after `case` or `try`. */
  printSubject(printer: Printer, subject: Node): void;
  /** The clauses of a fun that has several. */
  printFunClauses(printer: Printer, fun: Fun): void;
  /** How many levels further than another's the body of a fun or of `after Time ->` is indented. */
  readonly bodyShift: number;
}

/**
 *     try Subject of
 *         Clauses
 *     after
 *         Body
 *     end
 */
export function printBlock(printer: Printer, block: Block, rules: KeywordRules): void {
  const { doc, comments } = printer;
  const sections = block.items;
  const isLoose = sections[0].items.length === 0 && printer.style.habits.bareReceiveStartsMidLine;
  printer.brackets.anchor(printer, () => {
    printer.token(block.first);
    for (const section of sections) {
      const { items } = section;
      const closer = section.last + 1;
      if (printer.kind(closer) === Token.Of && items.length === 1) {
        rules.printSubject(printer, items[0]);
        continue;
      }
      if (items.length === 0) comments.writeDangling(closer);
      else if (isTimeout(printer, section)) printTimeout(printer, items[0].items[0], closer, rules);
      else printSection(printer, items, closer);
      if (isLoose) doc.looseLine();
      else doc.hardLine();
      printer.token(closer);
    }
  });
}

function isTimeout(printer: Printer, { first, items }: Node): boolean {
  return printer.kind(first) === Token.After && items[0].kind === Kind.Clauses;
}

/** What stands between a keyword and the `closer`, on lines of its own. */
export function printSection(printer: Printer, content: readonly Node[], closer: number): void {
  printer.doc.isNewlineDue = true;
  printIndented(printer, content, closer);
}

/** The same, if the enclosing group breaks. */
export function printIndented(printer: Printer, content: readonly Node[], closer: number): void {
  // A pair, since every level of nested blocks would pay for a closure in stack.
  const indented = printer.doc.openIndent(printer.indent, false);
  printer.doc.line();
  printBody(printer, content);
  printer.comments.writeDangling(closer);
  printer.doc.close(indented);
}

/**
 *     after Time ->
 *         Body
 */
function printTimeout(printer: Printer, clause: Node, closer: number, rules: KeywordRules): void {
  const { doc, comments } = printer;
  const hasComment = doc.isNewlineDue || comments.due === clause.first;
  doc.indent(hasComment ? printer.indent : 0, () => {
    if (hasComment) doc.hardLine();
    else doc.space();
    comments.writeAbove(clause.first);
    if (clause.kind !== Kind.Clause) print(printer, clause);
    else if (!printIfIgnored(printer, clause)) {
      print(printer, clause.left);
      doc.countNextAs(" ->".length);
      const isBroken = breaksAtArrow(printer, clause);
      printArrow(printer, clause);
      const shift = hasComment ? 0 : rules.bodyShift * printer.indent;
      doc.group(isBroken, () => doc.indent(shift, () => printArrowBody(printer, clause.items)));
    }
    doc.indent(printer.indent, () => comments.writeDangling(closer));
  });
}

/**
 *     fun(X) -> X end      fun(X) ->      fun
 *                              X              (a) -> 1;
 *                          end                (b) -> 2
 *                                         end
 */
export function printFun(printer: Printer, fun: Fun, rules: KeywordRules): void {
  const { doc, comments } = printer;
  const { first, right: clauses, last } = fun;
  const clause = clauses.items[0];
  printer.brackets.anchor(printer, () => {
    printer.token(first);
    const hasComment = doc.isNewlineDue || comments.due === clause.first;
    if (clauses.items.length > 1 || hasComment) {
      if (hasComment) printSection(printer, [clauses], last);
      else rules.printFunClauses(printer, fun);
      doc.hardLine();
      printer.token(last);
      return;
    }
    doc.group(clause.kind === Kind.Clause && breaksAtArrow(printer, clause), () => {
      if (clause.kind !== Kind.Clause) printIndented(printer, [clause], last);
      else {
        if (printer.kind(clause.first) !== Token.OpenParen) doc.space();
        printClause(printer, clause, rules.bodyShift * printer.indent);
        comments.writeDangling(last);
      }
      doc.line();
      printer.token(last);
    });
  });
}

/**
 *     fun((A, B) -> Result)
 */
export function printFunType(printer: Printer, { first, right, last }: FunType): void {
  printer.token(first);
  printer.brackets.enclose(printer, plainPair(first + 1, last, right === null), () => {
    if (right === null) return;
    const [result] = right.items;
    printer.comments.writeAbove(right.first);
    print(printer, right.left);
    printer.doc.countNextAs(0);
    printer.spaced(result.first - 1);
    groupBelow(printer, false, printer.indent, () => {
      if (printer.brackets.hugs(printer, result)) printHugged(printer, result, 1);
      else print(printer, result);
    });
  });
}
