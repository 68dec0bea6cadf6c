import { isSeries } from "../comments/directives.js";
import { lineStart } from "../syntax/positions.js";
import { Flag } from "../syntax/token.js";
import { Kind, type Node } from "../syntax/tree.js";
import { printAlignedComprehension, printAlignedSignatures } from "./aligned.js";
import { printAttribute } from "./attributes.js";
import { printBlock, printFun } from "./blocks.js";
import { printClauses, printGuard, printGuarded, printSequence } from "./clauses.js";
import { printComprehension } from "./comprehensions.js";
import { printContainer } from "./containers.js";
import {
  printAdjacent,
  printField,
  printJoined,
  printLeaf,
  printParens,
  printPrefix,
} from "./operands.js";
import { printChain } from "./operators.js";
import type { Printer } from "./printer.js";
import { printFunType, printSignatures } from "./signatures.js";

/** Lays out a node, after the comments above it. */
export function print(printer: Printer, node: Node): void {
  if (node.first >= printer.comments.due) printer.comments.writeAbove(node.first);
  if (node.first === printer.comments.ignoredToken && printIfIgnored(printer, node)) return;
  switch (node.kind) {
    case Kind.Leaf:
      printLeaf(printer, node.first);
      break;
    case Kind.Macro:
      printer.tight(node.first, node.last);
      break;
    case Kind.List:
    case Kind.Tuple:
    case Kind.Bits:
    case Kind.Call:
    case Kind.Map:
    case Kind.Record:
      printContainer(printer, node);
      break;
    case Kind.Chain:
      printChain(printer, node);
      break;
    case Kind.Joined:
      printJoined(printer, node);
      break;
    case Kind.Adjacent:
      printAdjacent(printer, node);
      break;
    case Kind.Parens:
      printParens(printer, node);
      break;
    case Kind.Prefix:
      printPrefix(printer, node);
      break;
    case Kind.Field:
      printField(printer, node);
      break;
    case Kind.Comprehension:
      if (printer.isAligned) printAlignedComprehension(printer, node);
      else printComprehension(printer, node);
      break;
    case Kind.Guarded:
      printGuarded(printer, node);
      break;
    case Kind.Sequence:
      printSequence(printer, node);
      break;
    case Kind.Guard:
      printGuard(printer, node);
      break;
    case Kind.Clauses:
      printClauses(printer, node);
      break;
    case Kind.Block:
      printBlock(printer, node);
      break;
    case Kind.Fun:
      printFun(printer, node);
      break;
    case Kind.FunType:
      printFunType(printer, node);
      break;
    case Kind.Attribute:
      printAttribute(printer, node);
      break;
    case Kind.Signatures:
      if (printer.isAligned) printAlignedSignatures(printer, node.items);
      else printSignatures(printer, node);
      break;
    default:
      throw new Error("a clause, a section or a signature is laid out by its parent");
  }
}

/**
 * Copies the source of a node that an ignore comment precedes. Of a series, that is the first item.
 * A node of several lines keeps its column too, so that its lines stay aligned.
 */
export function printIfIgnored(printer: Printer, node: Node): boolean {
  const { comments, doc, tokens } = printer;
  if (node.first !== comments.ignoredToken || isSeries(node) || doc.isMuted) return false;
  const { source } = tokens;
  let start = tokens.starts[node.first];
  const end = tokens.ends[node.last];
  if (
    lineStart(source, end) > start &&
    tokens.flags[node.first] & Flag.StartsLine &&
    doc.isAtLineStart
  ) {
    doc.indentTo(0);
    start = lineStart(source, start);
  }
  doc.verbatim(source, start, end);
  comments.skipThrough(node.last);
  comments.writeAfter(node.last);
  return true;
}
