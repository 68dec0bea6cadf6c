import type { Comprehension } from "../syntax/tree.js";
import { printItems } from "./clauses.js";
import { print } from "./node.js";
import type { Printer } from "./printer.js";

const BARS_WIDTH = "|| ".length;

/**
 *     [
 *         Template
 *      || Generator,
 *         Filter
 *     ]
 */
export function printComprehension(printer: Printer, node: Comprehension): void {
  const { doc, indent } = printer;
  const qualifiers = node.right;
  const bars = qualifiers.first - 1;
  // Where the bars cannot stand out to the left, they line up with the template.
  const barsIndent = indent < BARS_WIDTH ? indent : indent - BARS_WIDTH;
  const isSpaced = printer.style.spacesInsideBrackets;
  printer.tight(node.first, node.mark);
  doc.group();
  if (printer.breaksAround(qualifiers)) doc.force();
  doc.nest(indent);
  if (isSpaced) doc.line();
  else doc.softLine();
  printItems(printer, node.items);
  printer.comments.writeDangling(bars);
  doc.end();
  doc.nest(barsIndent);
  doc.line();
  printer.token(bars);
  doc.nest(BARS_WIDTH);
  const keepsOwnLine = printer.comments.due <= qualifiers.first && !printer.commentStyle.movesAbove;
  if (doc.isNewlineDue || keepsOwnLine) doc.hardLine(printer.isSetApart(qualifiers));
  else doc.space();
  printer.comments.writeFromHere(qualifiers.first);
  print(printer, qualifiers);
  printer.comments.writeDangling(node.last);
  doc.end();
  doc.end();
  if (isSpaced) doc.line();
  else doc.softLine();
  printer.token(node.last);
  doc.endGroup();
}
