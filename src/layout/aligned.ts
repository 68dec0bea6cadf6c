/** Aligned brackets: a broken construct hangs from the column where it starts. */

import type { Part } from "../doc/doc.js";
import { Token } from "../syntax/token.js";
import type { Comprehension, Fun, Guard, Node, Signature, Signatures } from "../syntax/tree.js";
import { Kind } from "../syntax/tree.js";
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
import { forEachSignature, printBelow, printItems } from "./clauses.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

export const ALIGNED: BracketStrategy = {
  enclose,
  printItemList,
  hugs: () => false,
  allowsTags: false,
  fillsSegments: true,
  anchor: (printer, content) => printer.doc.align(content),
  printSubject,
  printFunClauses,
  printWhen,
  printPattern: (printer, pattern) => print(printer, pattern),
  printBound,
  barOutdent: "| ".length,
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

/**
 *     (content      (% comment
 *      more)            content)
 */
function enclose(
  printer: Printer,
  { open, close, isEmpty, isSpaced, isBroken }: Pair,
  content: Part,
): void {
  const { doc } = printer;
  const inside = () => {
    content();
    printer.comments.writeDangling(close);
    doc.indent(-1, () => {
      if (doc.isNewlineDue) doc.hardLine();
      else if (isSpaced) doc.space();
    });
  };
  writeBracket(printer, open, "(");
  const hasComment = printer.hasCommentBefore(open + 1);
  const startsBelow = hasComment && !isEmpty && open >= 0 && printer.breaksBefore(open + 1);
  doc.group(isBroken || startsBelow, () => {
    if (!hasComment) {
      if (isSpaced) doc.space();
      doc.hang(printer.indent, inside);
    } else {
      doc.indentIfBroken(printer.indent, () => {
        if (!isEmpty && isSpaced) doc.line();
        else if (!isEmpty) doc.softLine();
        inside();
      });
    }
    writeBracket(printer, close, ")");
  });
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

/** After a space, or indented on the next line where it would not have room. */
function printHanging(printer: Printer, node: Node, movesDownToFit = false): void {
  const { doc } = printer;
  if (printer.hasCommentBefore(node.first)) {
    doc.indent(printer.indent, () => {
      doc.hardLine();
      print(printer, node);
    });
  } else {
    doc.space();
    doc.hang(printer.indent, () => print(printer, node), movesDownToFit);
  }
}

/**
 *     case call(A,
 *               B) of
 */
function printSubject(printer: Printer, subject: Node): void {
  printHanging(printer, subject);
  printer.afterHead(subject.last + 1);
}

/**
 *     fun(first) -> 1;
 *        (second) -> 2
 *     end
 */
function printFunClauses(printer: Printer, { right: clauses, last }: Fun): void {
  if (printer.kind(clauses.first) !== Token.OpenParen) printer.doc.space();
  printer.doc.align(() => {
    print(printer, clauses);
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
      printHanging(printer, guard);
    });
    if (arrow >= 0) printer.afterHead(arrow);
  });
}

/**
 *     Name = call(A,      Name =
 *                 B)          fits(On, One, Line)
 */
function printBound(printer: Printer, value: Node): void {
  printer.spaced(value.first - 1);
  printHanging(printer, value, true);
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
      printHanging(printer, qualifiers);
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
  const { doc } = printer;
  const hasSeveral = items.length > 1;
  const signatures = () =>
    forEachSignature(printer, items, (signature) => printSignature(printer, signature, hasSeveral));
  doc.align(() => {
    print(printer, items[0].left?.left as Node);
    if (hasSeveral) doc.hang(printer.indent, signatures);
    else signatures();
  });
}

function printSignature(printer: Printer, signature: Signature, hasSiblings: boolean): void {
  const { doc, indent } = printer;
  const {
    left: head,
    items: [result],
    right: constraints,
  } = signature;
  printBracketed(printer, head.mark, head.items, head.last, ELEMENTS);
  printer.afterHead(signature.mark);
  doc.group(constraints !== null && printer.breaksAround(constraints), () => {
    doc.group(printer.breaksAround(result), () => printBelow(printer, result));
    if (constraints === null) return;
    printer.afterHead(constraints.first - 1);
    doc.indent(hasSiblings ? Math.ceil(indent / 2) : 0, () => {
      doc.line();
      printItems(printer, constraints.items, true);
    });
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
