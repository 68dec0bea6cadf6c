/** Aligned brackets: a broken construct hangs from where it starts, as Emacs's Erlang mode has it. */

import { textWidth } from "../../common/width.js";
import { isAttribute } from "../../syntax/parse-form.js";
import type {
  Chain,
  Comprehension,
  Fun,
  Guard,
  Node,
  Signature,
  Signatures,
} from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { Flag, Token, tokenTable } from "../../syntax/token.js";
import type { Part } from "../doc/doc.js";
import type { BracketStrategy, ItemList, Pair } from "./brackets.js";
import {
  ATTRIBUTE_VALUES,
  ELEMENTS,
  FIELDS,
  plainPair,
  printBracketed,
  printElements,
  Separator,
  writeBracket,
} from "./brackets.js";
import { forEachSignature, printClauses, printItems, printPatternAndWhen } from "./clauses.js";
import type { KeywordRules } from "./keywords.js";
import { printBlock, printFun } from "./keywords.js";
import { print } from "./node.js";
import { printClinging } from "./operands.js";
import { groupBelow, isBinding, isBrokenBefore, isOperation, printMembers } from "./operators.js";
import type { Printer } from "./printer.js";

const KEYWORDS: KeywordRules = { printSubject, printFunClauses, bodyShift: 1 };

export const ALIGNED: BracketStrategy = {
  enclose,
  printItemList,
  hugs: () => false,
  allowsTags: false,
  fillsData: true,
  groupsArities: true,
  printParens: (printer, node, content) => printClinging(printer, node, content),
  anchor: (printer, content) =>
    printer.doc.align(() => continuing(printer, printer.indent, content)),
  printBlock: (printer, block) => printBlock(printer, block, KEYWORDS),
  printFun: (printer, fun) => printFun(printer, fun, KEYWORDS),
  printGuardedHead: (printer, head, arrow) => printPatternAndWhen(printer, head, arrow),
  printWhen,
  printPattern: (printer, pattern) => continuing(printer, 0, () => print(printer, pattern)),
  printOperation,
  printUnion,
  tailOutdent: 1,
  printComprehension,
  printSignatures,
  printDefinition: (printer, { mark, items, last }) =>
    printBracketed(printer, mark, items, last, ATTRIBUTE_VALUES),
  printRecord: (printer, { mark, items, last }) =>
    printBracketed(printer, mark, items, last, {
      ...ATTRIBUTE_VALUES,
      printItem: printNameOrFields,
    }),
};

/** Emacs starts what moves down below a name, or after `::`, this much further right than that. */
const BELOW_NAME = 2;

/** Inside `content`, a line that continues an operator is indented by `columns`. */
function continuing(printer: Printer, columns: number, content: Part): void {
  const { operatorIndent } = printer;
  printer.operatorIndent = columns;
  content();
  printer.operatorIndent = operatorIndent;
}

/**
 *     name(content      [%% comment       a_long_name(
 *          more)         content]           as_a_last_resort)
 */
function enclose(printer: Printer, pair: Pair, content: Part): void {
  const { doc, comments } = printer;
  const { open, close, isSpaced } = pair;
  writeBracket(printer, open, "(");
  doc.group(pair.isBroken, () => {
    if (isSpaced && !doc.isNewlineDue) doc.space();
    doc.hang(printer.hasCommentBefore(open + 1) ? 0 : distanceFromName(printer, pair), () => {
      if (doc.isNewlineDue && !pair.isEmpty) doc.hardLine();
      else if (!comments.rule.movesAbove && !pair.isEmpty && !comments.hasOptOut)
        comments.writeFromHere(open + 1);
      else if (comments.due <= open + 1 && !pair.isEmpty) doc.hardLine();
      continuing(printer, printer.indent, content);
      comments.writeDangling(close);
      doc.indent(printer.kind(close) === Token.CloseBits ? -2 : -1, () => {
        if (doc.isNewlineDue) doc.hardLine();
        else if (isSpaced) doc.space();
      });
    });
    writeBracket(printer, close, ")");
  });
}

/** How far left of the items they go if they move down. Zero without a plain name before the bracket. */
function distanceFromName(printer: Printer, { first, open, isSpaced }: Pair): number {
  const isOwn = open === 2 && isAttribute(printer.tokens);
  let name = isOwn ? 1 : first;
  if (printer.kind(name) === Token.Question || printer.kind(name) === Token.Hash) name++;
  if (name >= open || printer.kind(open - 1) === Token.Hash) return 0;
  for (let token = name; token < open; token++) if (NAME_PARTS[printer.kind(token)] === 0) return 0;
  return widthOf(printer, name, open) + Number(isSpaced) - BELOW_NAME;
}

const NAME_PARTS = tokenTable([
  Token.Atom,
  Token.Variable,
  Token.Colon,
  Token.Hash,
  Token.Question,
]);

function widthOf(
  { tokens: { source, starts, ends, flags } }: Printer,
  first: number,
  last: number,
): number {
  let width = 0;
  for (let token = first; token <= last; token++)
    width +=
      flags[token] & Flag.NonAscii
        ? textWidth(source, starts[token], ends[token])
        : ends[token] - starts[token];
  return width;
}

/**
 *     [a,      [ a
 *      b]      , b]
 */
function printItemList(printer: Printer, list: ItemList): void {
  const { doc } = printer;
  const elements = () => printElements(printer, list, 2);
  const isPadded = list.separator === Separator.CommaFirst && !list.isSpaced;
  enclose(printer, list, () =>
    doc.group(list.isExpanded, isPadded ? () => doc.indentIfBroken(1, elements, true) : elements),
  );
}

/** After a space, or `columns` in on the next line where it would not have room. */
function printFollowing(
  printer: Printer,
  node: Node,
  columns: number,
  movesDownToFit = false,
): void {
  const { doc } = printer;
  const content = () => continuing(printer, 0, () => print(printer, node));
  if (printer.hasCommentBefore(node.first)) {
    doc.indent(columns, () => {
      doc.hardLine();
      content();
    });
  } else {
    doc.space();
    doc.follow(columns, content, movesDownToFit);
  }
}

/** After `when` or `||`, with its lines under its start. */
function printHanging(printer: Printer, node: Node, operatorIndent: number): void {
  const { doc } = printer;
  if (printer.hasCommentBefore(node.first)) printFollowing(printer, node, printer.indent);
  else {
    doc.space();
    doc.align(() => continuing(printer, operatorIndent, () => print(printer, node)));
  }
}

/**
 *     case call(A,
 *               B) of
 */
function printSubject(printer: Printer, subject: Node): void {
  printFollowing(printer, subject, printer.indent);
  printer.afterHead(subject.last + 1);
}

/**
 *     fun(first) -> 1;
 *        (second) ->
 *             2
 *     end
 */
function printFunClauses(printer: Printer, { right: clauses, last }: Fun): void {
  const isNamed = printer.kind(clauses.first) !== Token.OpenParen;
  if (isNamed) printer.doc.space();
  printer.doc.align(() => {
    printClauses(printer, clauses, printer.indent - (isNamed ? "fun " : "fun").length);
    printer.comments.writeDangling(last);
  });
}

/**
 *     head(A, B)
 *       when is_atom(A),
 *            is_list(B) ->
 */
function printWhen(printer: Printer, guard: Guard, arrow: number): void {
  const { doc } = printer;
  doc.group(printer.breaksAround(guard), () => {
    doc.indent(Math.ceil(printer.indent / 2), () => {
      doc.line();
      printer.token(guard.first - 1);
      printHanging(printer, guard, 0);
    });
    if (arrow >= 0) printer.afterHead(arrow);
  });
}

/**
 * However its operators nest, the later lines of an expression all start in one column.
 *
 *     Name = call(A,      Name =                     Name =
 *                 B)          fits(On, One, Line)        A * B +
 *                                                        C
 */
function printOperation(printer: Printer, { items }: Chain): void {
  print(printer, items[0]);
  for (let i = 1; i < items.length; i++) {
    const operand = items[i];
    const operator = printer.kind(operand.first - 1);
    if (operator === Token.Range) {
      printer.token(operand.first - 1);
      print(printer, operand);
      continue;
    }
    const isBroken = isBrokenBefore(printer, operand);
    const columns = indentAfter(printer, operator, items);
    // Emacs would not line up the later lines of these with their start.
    const isFlatOrBelow = operand.kind === Kind.Adjacent || isOperation(printer, operand);
    printer.spaced(operand.first - 1);
    if (isBinding(operator) && !isBroken && !isFlatOrBelow)
      printFollowing(
        printer,
        operand,
        columns,
        operand.kind !== Kind.Record && operand.kind !== Kind.Map,
      );
    else
      groupBelow(printer, isBroken, columns, () =>
        continuing(printer, 0, () => print(printer, operand)),
      );
  }
}

function indentAfter(printer: Printer, operator: Token, operands: readonly Node[]): number {
  if (operator === Token.DoubleColon) return BELOW_NAME;
  const isLogical = operator === Token.Andalso || operator === Token.Orelse;
  const before = operands[0].first - 1;
  const isInParens = printer.kind(before) === Token.OpenParen;
  return isLogical && isInParens ? 0 : printer.operatorIndent;
}

/**
 * Emacs has a place for a leading bar only after `::`.
 *
 *     Name :: a      {a |
 *           | b       b}
 */
function printUnion(printer: Printer, members: readonly Node[]): void {
  const followsName = printer.kind(members[0].first - 1) === Token.DoubleColon;
  if (followsName) printer.doc.align(() => printMembers(printer, members, "| ".length));
  else printMembers(printer, members, 0, true);
}

/**
 *     [Template
 *      || Generator,
 *         Filter]
 */
function printComprehension(printer: Printer, node: Comprehension): void {
  const qualifiers = node.right;
  printer.tight(node.first, node.mark - 1);
  enclose(printer, plainPair(node.mark, node.last, false, printer.style.spacesInsideBrackets), () =>
    printer.doc.group(printer.breaksAround(qualifiers), () => {
      printItems(printer, node.items);
      printer.doc.line();
      printer.token(qualifiers.first - 1);
      printHanging(printer, qualifiers, printer.indent);
    }),
  );
}

/**
 *     -spec name(A) ->
 *               Result when
 *           A :: term();
 *               (B) -> Other.
 */
function printSignatures(printer: Printer, { items }: Signatures): void {
  const name = items[0].left?.left as Node;
  const start = widthOf(printer, 0, 1) + 1;
  const parameters = start + widthOf(printer, name.first, name.last);
  // Emacs measures the result from the margin, and for a spec it adds the width of `-spec `.
  const result = (printer.tokens.is(1, "spec") ? start : 0) + printer.indent;
  print(printer, name);
  printer.doc.indent(parameters, () =>
    forEachSignature(printer, items, (signature) =>
      printer.doc.indent(-parameters, () => printSignature(printer, signature, result)),
    ),
  );
}

function printSignature(printer: Printer, signature: Signature, resultColumn: number): void {
  const { doc, indent } = printer;
  const {
    left: head,
    items: [result],
    right: constraints,
  } = signature;
  const below = (column: number, content: Part) =>
    doc.indent(column, () => {
      doc.line();
      content();
    });
  printBracketed(printer, head.mark, head.items, head.last, ELEMENTS, head.first);
  printer.afterHead(signature.mark);
  doc.group(constraints !== null && printer.breaksAround(constraints), () => {
    doc.group(printer.breaksAround(result), () =>
      below(resultColumn, () => print(printer, result)),
    );
    if (constraints === null) return;
    printer.afterHead(constraints.first - 1);
    below(indent + Math.ceil(indent / 2), () => printItems(printer, constraints.items, true));
  });
}

/**
 *     -record(name,
 *             {field,
 *              field}).
 */
function printNameOrFields(printer: Printer, item: Node): void {
  printer.comments.writeAbove(item.first);
  if (item.kind !== Kind.Tuple) print(printer, item);
  else printBracketed(printer, item.mark, item.items, item.last, FIELDS);
}
