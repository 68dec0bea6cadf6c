/** `-spec`, `-callback` and fun types. */
import { type FunType, Kind, type Node, type Signature, type Signatures } from "../syntax/tree.js";
import {
  type BracketRules,
  closeBrackets,
  openBrackets,
  printBracketed,
  printHugged,
} from "./brackets.js";
import { ARGUMENTS, ELEMENTS } from "./containers.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

/** One signature follows the name, and several go under it. */
export function printSignatures(printer: Printer, { items }: Signatures): void {
  const { doc } = printer;
  const first = items[0] as Signature;
  print(printer, first.left.left as Node);
  if (items.length === 1) {
    printSignature(printer, first, ARGUMENTS);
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
    if (item.kind === Kind.Signature) printSignature(printer, item, ELEMENTS);
  }
  doc.end();
}

function printSignature(printer: Printer, signature: Signature, rules: BracketRules): void {
  const { doc } = printer;
  const { left: head, mark: arrow, right: constraints } = signature;
  printBracketed(printer, head.mark, head.items, head.last, rules);
  if (constraints !== null) doc.reserve(" ->".length);
  printer.afterHead(arrow);
  doc.group();
  doc.group();
  if (printer.breaksAround(signature.items[0])) doc.force();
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

export function printFunType(printer: Printer, { first, right, last }: FunType): void {
  printer.token(first);
  openBrackets(printer, first + 1, right !== null);
  if (right !== null) {
    printer.comments.writeAbove(right.first);
    print(printer, right.left);
    printer.doc.reserve(0);
    printResult(printer, right.items[0]);
  }
  closeBrackets(printer, last);
}

function printResult(printer: Printer, result: Node): void {
  const { doc } = printer;
  printer.spaced(result.first - 1);
  doc.group();
  doc.nestIfBroken(printer.indent);
  doc.line();
  if (hugsBracket(printer, result)) printHugged(printer, result, 1);
  else print(printer, result);
  doc.end();
  doc.endGroup();
}
