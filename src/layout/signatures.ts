/** `-spec`, `-callback` and fun types. */
import { type Call, type FunType, Kind, type Node, type Signature, type Signatures } from "../syntax/tree.js";
import { closeBrackets, openBrackets, printBracketed } from "./containers.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printRightOperand } from "./operators.js";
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
  for (const item of items) {
    if (item !== first) {
      printer.token(item.first - 1);
      doc.hardLine();
      printer.comments.writeAbove(item.first);
    }
    if (item.kind === Kind.Signature) printSignature(printer, item);
  }
  doc.end();
}

function printSignature(printer: Printer, signature: Signature): void {
  const { doc } = printer;
  const { left: head, mark: arrow, right: constraints } = signature;
  printParameters(printer, head);
  printer.spaced(arrow);
  doc.group();
  doc.group();
  if (printer.breaksBefore(arrow + 1)) doc.force();
  doc.nest(printer.indent);
  doc.line();
  print(printer, signature.items[0]);
  doc.end();
  if (constraints !== null) {
    doc.line();
    printer.token(constraints.first - 1);
  }
  doc.endGroup();
  if (constraints !== null) {
    if (printer.breaksAround(constraints)) doc.force();
    doc.nest(printer.indent);
    doc.line();
    print(printer, constraints);
    doc.end();
  }
  doc.endGroup();
}

function printParameters(printer: Printer, { mark, items, last }: Call): void {
  const hugsLast = items.length > 0 && hugsBracket(printer, items[items.length - 1]);
  printBracketed(printer, mark, items, last, hugsLast);
}

export function printFunType(printer: Printer, { first, right, last }: FunType): void {
  printer.token(first);
  openBrackets(printer, first + 1, right !== null);
  if (right !== null) {
    printer.comments.writeAbove(right.first);
    printParameters(printer, right.left);
    printRightOperand(printer, right.items[0]);
  }
  closeBrackets(printer, last);
}
