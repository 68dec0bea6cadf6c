import type { Form, Node } from "../../syntax/parse-tree.js";
import { Kind } from "../../syntax/parse-tree.js";
import { lineStart } from "../../syntax/positions.js";
import { Flag } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { isSeries } from "../comments/directives.js";
import { placeComments } from "../comments/place.js";
import type { Doc } from "../doc/doc.js";
import type { Style } from "../options/style.js";
import { ALIGNED } from "./aligned.js";
import { printAttribute } from "./attributes.js";
import { BLOCK } from "./block.js";
import type { BracketStrategy } from "./brackets.js";
import { printBody, printClauses, printItems } from "./clauses.js";
import { printContainer } from "./containers.js";
import { printFunType } from "./keywords.js";
import { printLines } from "./lines/print-lines.js";
import { writeVerbatim } from "./literals.js";
import { printOneLiner } from "./one-liners.js";
import {
  printAdjacent,
  printField,
  printJoined,
  printLeaf,
  printParens,
  printPrefix,
} from "./operands.js";
import { printChain } from "./operators.js";
import { Printer } from "./printer.js";
import { STACKED } from "./stacked.js";

/**
 * Builds the document of a form with its comments and its dot, or of comments alone. Returns
 * whether a rule knows that its output, read again, might be laid out differently.
 * `abridges` takes the short cut in one-liners.ts, for a style that suits it.
 */
export function printForm(
  doc: Doc,
  tokens: Tokens,
  form: Form | undefined,
  style: Style,
  abridges = false,
): boolean {
  const placement = placeComments(tokens, form, style);
  const printer = new Printer(tokens, placement, style, strategyOf(style), doc, abridges);
  doc.build(() => {
    if (form === undefined) return printer.comments.writeAlone();
    if (style.lineBreaks === "kept") return printLines(printer, form);
    // The expressions of a script stand as those of a function do.
    if (form.kind === Kind.Sequence) printBody(printer, form.items);
    else print(printer, form);
    printer.comments.writeDangling(form.last + 1);
    if (doc.isNewlineDue) doc.hardLine();
    printer.token(form.last + 1);
    printer.comments.writeDangling(form.last + 2);
  });
  return printer.isUnsettled;
}

function strategyOf({ brackets, stacksBlocks }: Style): BracketStrategy {
  if (brackets === "aligned") return ALIGNED;
  return stacksBlocks ? STACKED : BLOCK;
}

/** A bit for each kind that the short cut can write, and that has groups for it to spare. */
const ONE_LINERS = [
  Kind.List,
  Kind.Tuple,
  Kind.Bits,
  Kind.Call,
  Kind.Map,
  Kind.Record,
  Kind.Comprehension,
  Kind.Chain,
  Kind.Parens,
  Kind.Sequence,
  Kind.Guard,
].reduce((bits, kind) => bits | (1 << kind), 0);

/** Lays out a node, after the comments above it. */
export function print(printer: Printer, node: Node): void {
  if (node.first >= printer.comments.due) printer.comments.writeAbove(node.first);
  if (node.first === printer.comments.ignoredToken && printIfIgnored(printer, node)) return;
  if ((1 << node.kind) & ONE_LINERS && printOneLiner(printer, node.first, node.last)) return;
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
      printer.brackets.printComprehension(printer, node);
      break;
    case Kind.Guarded:
      printer.brackets.printGuardedHead(printer, node, -1);
      break;
    case Kind.Sequence:
    case Kind.Guard:
      printItems(printer, node.items);
      break;
    case Kind.Clauses:
      printClauses(printer, node);
      break;
    case Kind.Block:
      printer.brackets.printBlock(printer, node);
      break;
    case Kind.Fun:
      printer.brackets.printFun(printer, node);
      break;
    case Kind.FunType:
      printFunType(printer, node);
      break;
    case Kind.Attribute:
      printAttribute(printer, node);
      break;
    case Kind.Signatures:
      printer.brackets.printSignatures(printer, node);
      break;
    case Kind.Clause:
    case Kind.Section:
    case Kind.Signature:
      throw new Error("a clause, a section or a signature is laid out by its parent");
    default:
      node satisfies never;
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
  writeVerbatim(doc, source, start, end);
  comments.skipThrough(node.last);
  comments.writeAfter(node.last);
  return true;
}
