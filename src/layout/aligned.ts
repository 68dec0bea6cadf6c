/** The constructs that look different when brackets are aligned: they hang from where they start. */
import { Token } from "../syntax/token.js";
import { type Comprehension, type Fun, Kind, type Node, type Signature } from "../syntax/tree.js";
import { closeBrackets, openBrackets, printBracketed } from "./brackets.js";
import { printItems } from "./clauses.js";
import { ELEMENTS } from "./containers.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

/** After a space, or indented on the next line where it would not have room. */
export function printHanging(printer: Printer, node: Node, movesDownToFit = false): void {
  const { doc } = printer;
  if (doc.isNewlineDue || printer.comments.due <= node.first) {
    doc.nest(printer.indent);
    doc.hardLine();
  } else {
    doc.space();
    doc.hang(printer.indent, movesDownToFit);
  }
  print(printer, node);
  doc.end();
}

/**
 *     head(A, B)
 *       when is_atom(A),
 *            is_list(B)
 */
export function printAlignedWhen(printer: Printer, guard: Node): void {
  const { doc } = printer;
  if (printer.breaksAround(guard)) doc.force();
  doc.nest(Math.ceil(printer.indent / 2));
  doc.line();
  printer.token(guard.first - 1);
  printHanging(printer, guard);
  doc.end();
}

/**
 *     [Template
 *      || Generator,
 *         Filter]
 */
export function printAlignedComprehension(printer: Printer, node: Comprehension): void {
  const { doc } = printer;
  const qualifiers = node.right;
  printer.tight(node.first, node.mark - 1);
  openBrackets(printer, node.mark, true, printer.style.spacesInsideBrackets);
  doc.group();
  if (printer.breaksAround(qualifiers)) doc.force();
  printItems(printer, node.items);
  doc.line();
  printer.token(qualifiers.first - 1);
  printHanging(printer, qualifiers);
  doc.endGroup();
  closeBrackets(printer, node.last, printer.style.spacesInsideBrackets);
}

/**
 *     fun(first) -> 1;
 *        (second) -> 2
 *     end
 */
export function printAlignedClauses(printer: Printer, { right: clauses, last }: Fun): void {
  const { doc } = printer;
  if (printer.kind(clauses.first) !== Token.OpenParen) doc.space();
  doc.align();
  print(printer, clauses);
  printer.comments.writeDangling(last);
  doc.end();
}

/**
 *     -spec name(A) ->
 *               Result when
 *           A :: term();
 *               (B) -> Other.
 */
export function printAlignedSignatures(printer: Printer, items: readonly Node[]): void {
  const { doc, comments } = printer;
  const name = items[0].left?.left as Node;
  doc.align();
  print(printer, name);
  if (items.length > 1) doc.hang(printer.indent);
  for (const item of items) {
    if (item !== items[0]) {
      printer.token(item.first - 1);
      doc.hardLine();
      comments.writeAbove(item.first);
    }
    if (item.kind === Kind.Signature) printAlignedSignature(printer, item, items.length > 1);
  }
  if (items.length > 1) doc.end();
  doc.end();
}

function printAlignedSignature(printer: Printer, signature: Signature, hasSiblings: boolean): void {
  const { doc, indent } = printer;
  const { left: head, items, right: constraints } = signature;
  printBracketed(printer, head.mark, head.items, head.last, ELEMENTS);
  printer.afterHead(signature.mark);
  doc.group();
  doc.group();
  if (printer.breaksAround(items[0])) doc.force();
  doc.nest(indent);
  doc.line();
  print(printer, items[0]);
  doc.end();
  doc.endGroup();
  if (constraints !== null) {
    printer.afterHead(constraints.first - 1);
    if (printer.breaksAround(constraints)) doc.force();
    doc.nest(hasSiblings ? Math.ceil(indent / 2) : 0);
    doc.line();
    printItems(printer, constraints.items, true);
    doc.end();
  }
  doc.endGroup();
}
