/** Block brackets: a broken construct indents its content, and closes on a line of its own. */

import type {
  Attribute,
  Comprehension,
  Guard,
  Node,
  Signature,
  Signatures,
} from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { Token } from "../../syntax/token.js";
import type { Doc, Part } from "../doc/doc.js";
import { printBlockOperation, printBlockPattern } from "./block-operators.js";
import type { BracketStrategy, ItemList, ItemRules, Pair } from "./brackets.js";
import {
  ARGUMENTS,
  ELEMENTS,
  FIELDS,
  plainPair,
  printBracketed,
  printElements,
  printHugged,
  vary,
  writeBracket,
} from "./brackets.js";
import {
  forEachSignature,
  printBelow,
  printClause,
  printItems,
  printPatternAndWhen,
} from "./clauses.js";
import { isTagged } from "./containers.js";
import type { KeywordRules } from "./keywords.js";
import { printBlock, printFun, printIndented, printSection } from "./keywords.js";
import { print } from "./node.js";
import { printOneLiner } from "./one-liners.js";
import { printClinging } from "./operands.js";
import { printMembers } from "./operators.js";
import type { Printer } from "./printer.js";

const KEYWORDS: KeywordRules = {
  printSubject,
  printFunClauses: (printer, fun) => printSection(printer, [fun.right], fun.last),
  bodyShift: 0,
};

export const BLOCK: BracketStrategy = {
  enclose: encloseInBlock,
  printItemList,
  hugs,
  allowsTags: true,
  fillsData: false,
  groupsArities: true,
  printParens: (printer, node, content) => printClinging(printer, node, content),
  anchor: (_, content) => content(),
  printBlock: (printer, block) => printBlock(printer, block, KEYWORDS),
  printFun: (printer, fun) => printFun(printer, fun, KEYWORDS),
  printGuardedHead: (printer, head, arrow) => printPatternAndWhen(printer, head, arrow),
  printWhen,
  printPattern: (printer, pattern) => printBlockPattern(printer, pattern),
  printOperation: (printer, chain) => printBlockOperation(printer, chain),
  printUnion: (printer, members) => printMembers(printer, members),
  tailOutdent: 0,
  printComprehension,
  printSignatures,
  printDefinition,
  printRecord,
};

/**
 *     (
 *         content
 *     )
 */
export function encloseInBlock(printer: Printer, pair: Pair, content: Part): void {
  const { doc } = printer;
  writeBracket(printer, pair.open, "(");
  doc.group(isOpenedByAuthor(printer, pair), () =>
    printInside(printer, pair, () => {
      if (!pair.isEmpty) lineInside(doc, pair.isSpaced);
      content();
    }),
  );
}

/** `content`, indented if the enclosing group breaks, and the closing bracket. */
function printInside(printer: Printer, { close, isSpaced }: Pair, content: Part): void {
  printer.doc.indentIfBroken(printer.indent, () => {
    content();
    printer.comments.writeDangling(close);
  });
  lineInside(printer.doc, isSpaced);
  writeBracket(printer, close, ")");
}

function isOpenedByAuthor(printer: Printer, { open, isEmpty, isBroken }: Pair): boolean {
  return isBroken || (!isEmpty && open >= 0 && printer.breaksBefore(open + 1));
}

function lineInside(doc: Doc, isSpaced: boolean): void {
  if (isSpaced) doc.line();
  else doc.softLine();
}

/**
 * The first of these that fits and that the author's breaks allow. `inlineItems` drops the second.
 *
 *     [a, b]      [           [
 *                     a, b        a,
 *                 ]               b
 *                             ]
 */
function printItemList(printer: Printer, list: ItemList): void {
  const { doc, comments } = printer;
  const isExpanded = list.isExpanded || comments.hasAnyAt(list.close);
  const hasMiddleWay = printer.style.inlineItems === undefined;
  // This is `encloseInBlock` round a group, with pairs: it runs for every call, and closures cost too much here.
  writeBracket(printer, list.open, "(");
  const brackets = doc.openGroup(isOpenedByAuthor(printer, list) || (isExpanded && !hasMiddleWay));
  const inside = doc.openIndent(printer.indent, true);
  if (!list.isEmpty) lineInside(doc, list.isSpaced);
  if (hasMiddleWay) {
    const items = doc.openGroup(isExpanded);
    printElements(printer, list, 2);
    doc.close(items);
  } else printElements(printer, list, 1);
  comments.writeDangling(list.close);
  doc.close(inside);
  lineInside(doc, list.isSpaced);
  writeBracket(printer, list.close, ")");
  doc.close(brackets);
}

function hugs(printer: Printer, node: Node): boolean {
  switch (node.kind) {
    case Kind.List:
    case Kind.Map:
    case Kind.Record:
    case Kind.Fun:
    case Kind.FunType:
      return true;
    case Kind.Comprehension:
      return printer.kind(node.first) !== Token.Hash;
    case Kind.Block:
      return printer.kind(node.first) === Token.Begin;
    case Kind.Prefix:
      return printer.kind(node.first) === Token.Fun;
    case Kind.Tuple:
    case Kind.Bits:
      return node.items.length > 0 && !isTagged(printer, node);
    default:
      return false;
  }
}

/**
 *     case Subject of      case
 *                              Subject
 *                          of
 */
function printSubject(printer: Printer, subject: Node): void {
  printer.doc.group(false, () => {
    printIndented(printer, [subject], subject.last + 1);
    printer.doc.line();
    printer.token(subject.last + 1);
  });
}

/**
 *     head(A) when Guard ->      head(A) when
 *                                    Guard
 *                                ->
 */
function printWhen(printer: Printer, guard: Guard, arrow: number): void {
  const { doc } = printer;
  doc.group(printer.breaksAround(guard), () => {
    printer.afterHead(guard.first - 1);
    printBelow(printer, guard);
    if (arrow < 0) return;
    doc.line();
    printer.token(arrow);
  });
}

/**
 *     [
 *         Template
 *      || Generator,
 *         Filter
 *     ]
 */
function printComprehension(printer: Printer, node: Comprehension): void {
  const { doc, indent, comments } = printer;
  const qualifiers = node.right;
  const bars = qualifiers.first - 1;
  const barsWidth = "|| ".length;
  const isSpaced = printer.style.spacesInsideBrackets;
  printer.tight(node.first, node.mark);
  doc.group(printer.breaksAround(qualifiers), () => {
    doc.indent(indent, () => {
      lineInside(doc, isSpaced);
      printItems(printer, node.items);
      comments.writeDangling(bars);
    });
    // Where the bars cannot stand out to the left, they line up with the template.
    doc.indent(indent < barsWidth ? indent : indent - barsWidth, () => {
      doc.line();
      printer.token(bars);
      doc.indent(barsWidth, () => {
        const keepsOwnLine = comments.due <= qualifiers.first && !comments.rule.movesAbove;
        if (doc.isNewlineDue || keepsOwnLine) doc.hardLine(printer.isSetApart(qualifiers));
        else doc.space();
        comments.writeFromHere(qualifiers.first);
        print(printer, qualifiers);
        comments.writeDangling(node.last);
      });
    });
    lineInside(doc, isSpaced);
    printer.token(node.last);
  });
}

/**
 *     -spec one(A) -> B.      -spec several
 *                                 (A) -> B;
 *                                 (C) -> D.
 */
function printSignatures(printer: Printer, { items }: Signatures): void {
  const first = items[0] as Signature;
  print(printer, first.left.left as Node);
  if (items.length === 1) {
    printSignature(printer, first, ARGUMENTS);
    return;
  }
  printer.doc.indent(printer.indent, () => {
    printer.doc.hardLine();
    printer.comments.writeAbove(first.left.mark);
    forEachSignature(printer, items, (signature) => printSignature(printer, signature, ELEMENTS));
  });
}

/**
 *     (A) -> Result when      (A) ->
 *         A :: term()             Result
 *                             when
 *                                 A :: term()
 */
function printSignature(printer: Printer, signature: Signature, rules: ItemRules): void {
  const { doc } = printer;
  const { left: head, mark: arrow, right: constraints } = signature;
  const result = signature.items[0];
  if (!printOneLiner(printer, head.mark, head.last))
    printBracketed(printer, head.mark, head.items, head.last, rules);
  if (constraints !== null) doc.countNextAs(" ->".length);
  printer.afterHead(arrow);
  doc.group(constraints !== null && printer.breaksAround(constraints), () => {
    doc.group(printer.breaksAround(result), () => {
      printBelow(printer, result);
      if (constraints === null) return;
      doc.line();
      printer.token(constraints.first - 1);
    });
    if (constraints !== null) printBelow(printer, constraints);
  });
}

/**
 *     -define(NAME, body).      -define(NAME, [        -define(NAME,
 *                                   hugged                 body
 *                               ]).                    ).
 */
function printDefinition(printer: Printer, { items, mark: open, last }: Attribute): void {
  const { doc, comments } = printer;
  const name = items[0];
  const body = items[1];
  const clause = body.kind === Kind.Clauses && body.items.length === 1 ? body.items[0] : body;
  const isOneClause = clause.kind === Kind.Clause;
  printer.token(open);
  const isHugged = hugs(printer, body);
  const isBroken =
    (!isHugged && (printer.breaksAround(body) || printer.breaksBefore(name.first))) ||
    (isOneClause && printer.breaksBefore(clause.mark + 1));
  doc.group(isBroken, () => {
    print(printer, name);
    printer.token(body.first - 1);
    printInside(printer, plainPair(open, last), () => {
      doc.line();
      if (isHugged) printHugged(printer, body, 1);
      else if (isOneClause) {
        comments.writeAbove(body.first);
        printClause(printer, clause);
      } else print(printer, body);
    });
  });
}

/**
 *     -record(name, {
 *         field
 *     }).
 */
function printRecord(
  printer: Printer,
  { items: [name, fields], mark: open, last }: Attribute,
): void {
  const { comments, doc } = printer;
  printer.token(open);
  print(printer, name);
  printer.token(fields.first - 1);
  const hasComment = doc.isNewlineDue || comments.hasAnyAt(fields.first) || comments.hasAnyAt(last);
  const rules = vary(FIELDS, { heedsBreaks: !hasComment });
  const printFields = () => printBracketed(printer, fields.mark, fields.items, fields.last, rules);
  if (!hasComment && printer.style.overruns.recordBrace) {
    doc.space();
    printFields();
    doc.countNextAs(").".length);
    printer.token(last);
    return;
  }
  doc.group(false, () =>
    printInside(printer, plainPair(open, last), () => {
      if (hasComment) doc.hardLine();
      else doc.line();
      comments.writeAbove(fields.first);
      doc.hug(1, printFields);
    }),
  );
}
