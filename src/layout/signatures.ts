/** `-spec`, `-callback` and fun types. */
import { type FunType, Kind, type Node, type Signature, type Signatures } from "../syntax/tree.js";
import { closeBrackets, openBrackets, printBracketed } from "./containers.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

/** One signature follows the name, and several go under it. */
export function printSignatures(printer: Printer, { items }: Signatures): void {
  const { doc } = printer;
  const first = items[0] as Signature;
  print(printer, first.left.left as Node);
  if (items.length === 1) {
    printSignature(printer, first);
    return;
  }
  doc.nest(printer.indent);
  doc.hardLine();
  printer.comments.writeAbove(first.left.mark);
  doc.group();
  if (printer.breaksBefore(first.mark + 1)) doc.force();
  for (const item of items) {
    if (item !== first) {
      printer.token(item.first - 1);
      doc.row();
      printer.comments.writeAbove(item.first, true);
    }
    if (item.kind === Kind.Signature) printSignature(printer, item, true);
  }
  doc.endGroup();
  doc.end();
}

function printSignature(printer: Printer, signature: Signature, shared = false): void {
  const { doc } = printer;
  const { left: head, mark: arrow, right: constraints } = signature;
  const parameters = head.items;
  const hugsLast = parameters.length > 0 && hugsBracket(printer, parameters[parameters.length - 1]);
  printBracketed(printer, head.mark, parameters, head.last, hugsLast);
  printer.spaced(arrow);
  const own = !shared || constraints !== null;
  if (own) doc.group();
  if (own && printer.breaksBefore(arrow + 1)) doc.force();
  doc.nest(printer.indent);
  doc.line();
  print(printer, signature.items[0]);
  doc.end();
  if (constraints !== null) {
    doc.line();
    printer.token(constraints.first - 1);
  }
  if (own) doc.endGroup();
  if (constraints === null) return;
  doc.group();
  if (printer.breaksAround(constraints)) doc.force();
  doc.nest(printer.indent);
  doc.line();
  print(printer, constraints);
  doc.end();
  doc.endGroup();
}

export function printFunType(printer: Printer, { first, right, last }: FunType): void {
  printer.token(first);
  openBrackets(printer, first + 1, right !== null);
  if (right !== null) {
    printer.comments.writeAbove(right.first);
    printSignature(printer, right);
  }
  closeBrackets(printer, last);
}
