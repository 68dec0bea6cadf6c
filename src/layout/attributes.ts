/** Attributes and preprocessor directives. */

import { hasRedundantParens } from "../equivalence/parentheses.js";
import { AttributeKind, attributeKind, isNameQuoted } from "../syntax/attributes.js";
import { hasOptionalParens } from "../syntax/preprocessor.js";
import { Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import { type Attribute, Kind, type Node } from "../syntax/tree.js";
import { type BracketRules, closeBrackets, printBracketed, printHugged } from "./brackets.js";
import { printClause, printItems } from "./clauses.js";
import { FIELDS } from "./containers.js";
import { printFunctionList } from "./function-lists.js";
import { hugsBracket } from "./hugging.js";
import { print } from "./node.js";
import { printEnclosed } from "./operands.js";
import type { Printer } from "./printer.js";

const VALUES: BracketRules = {
  hugsLast: true,
  heedsBreaks: true,
  isContainer: false,
  printItem: print,
};
const LONE_VALUE: BracketRules = { ...VALUES, printItem: printEnclosed };
const FUNCTION_LISTS: BracketRules = { ...VALUES, printItem: printFunctionList };
const NAME_AND_FIELDS: BracketRules = { ...VALUES, printItem: printNameOrFields };

export function printAttribute(printer: Printer, node: Attribute): void {
  const { items, mark: open } = node;
  const kind = layoutKind(printer.tokens);
  const isDefinition = kind === AttributeKind.Define;
  const isRecord = kind === AttributeKind.Record && open >= 0 && isFieldList(items);
  printer.isInDefinition = isDefinition || attributeKind(printer.tokens) === AttributeKind.Doc;
  const isReadAsTokens = kind === AttributeKind.Directive || kind === AttributeKind.Module;
  if (isReadAsTokens || node.left.kind === Kind.Macro) printer.macroDepth++;
  printer.tight(node.first, node.left.last);
  if (!isEnclosed(printer, node, kind)) printBare(printer, node);
  else if (isDefinition && (!printer.isAligned || items.length === 1))
    printDefinition(printer, node);
  else if (isRecord && !printer.isAligned) printRecord(printer, node);
  else {
    let rules = open >= 0 && hasRedundantParens(node, printer.tokens) ? LONE_VALUE : VALUES;
    if (kind === AttributeKind.FunctionList) rules = FUNCTION_LISTS;
    else if (isRecord) rules = NAME_AND_FIELDS;
    printBracketed(printer, open, items, open >= 0 ? node.last : -1, rules);
  }
}

/** As in erlfmt, a quoted name gets the layout of any attribute, unless the grammar is its own. */
function layoutKind(tokens: Tokens): AttributeKind {
  const kind = attributeKind(tokens);
  const hasPlainGrammar = kind === AttributeKind.Doc || kind === AttributeKind.FunctionList;
  return hasPlainGrammar && isNameQuoted(tokens) ? AttributeKind.Other : kind;
}

function printNameOrFields(printer: Printer, item: Node): void {
  printer.comments.writeAbove(item.first);
  if (item.kind !== Kind.Tuple) print(printer, item);
  else printBracketed(printer, item.mark, item.items, item.last, FIELDS);
}

/** Whether the value is printed in parentheses. */
function isEnclosed(printer: Printer, node: Attribute, kind: AttributeKind): boolean {
  const isWritten = node.mark >= 0;
  const value: Node | undefined = node.items[0];
  // A stretch may hold just one of the pair.
  if (!value || printer.comments.hasStretch) return isWritten;
  if (!hasOptionalParens(node, printer.tokens)) return isWritten;
  if (node.items.length > 1) return true;
  if (kind === AttributeKind.Record) return isWritten;
  if (kind !== AttributeKind.Spec && kind !== AttributeKind.Type && kind !== AttributeKind.Doc) {
    return true;
  }
  // Without them, the value's own parentheses would look like the attribute's.
  return isWritten && printer.kind(value.first) === Token.OpenParen;
}

function printBare(printer: Printer, { items, mark: open, last }: Attribute): void {
  if (items.length === 0) return;
  printer.doc.space();
  if (open >= 0) printer.skip(open);
  printItems(printer, items);
  if (open >= 0) printer.skip(last);
}

function isFieldList(items: readonly Node[]): boolean {
  return items.length === 2 && items[1].kind === Kind.Tuple;
}

function printRecord(
  printer: Printer,
  { items: [name, fields], mark: open, last }: Attribute,
): void {
  printer.token(open);
  print(printer, name);
  printer.token(fields.first - 1);
  const { comments, doc } = printer;
  const hasComment = doc.isNewlineDue || comments.hasAnyAt(fields.first) || comments.hasAnyAt(last);
  const rules = { ...FIELDS, heedsBreaks: !hasComment };
  if (!hasComment && printer.style.mayOverrun) {
    doc.space();
    printBracketed(printer, fields.mark, fields.items, fields.last, rules);
    doc.reserve(").".length);
    printer.token(last);
    return;
  }
  doc.group();
  doc.nestIfBroken(printer.indent);
  if (hasComment) doc.hardLine();
  else doc.line();
  comments.writeAbove(fields.first);
  const hug = doc.hug(1);
  printBracketed(printer, fields.mark, fields.items, fields.last, rules);
  doc.endHug(hug, 1);
  closeBrackets(printer, last);
}

/**
 *     -define(NAME, body).      -define(NAME, [        -define(NAME,
 *                                   hugged                 body
 *                               ]).                    ).
 */
function printDefinition(
  printer: Printer,
  { items: [name, body], mark: open, last }: Attribute,
): void {
  const { doc } = printer;
  printer.token(open);
  doc.group();
  print(printer, name);
  if (body === undefined) {
    printer.tight(name.last + 1, last);
    doc.endGroup();
    return;
  }
  const hugs = hugsBracket(printer, body);
  printer.token(body.first - 1);
  if (!hugs && (printer.breaksAround(body) || printer.breaksBefore(name.first))) doc.force();
  doc.nestIfBroken(printer.indent);
  doc.line();
  if (hugs) printHugged(printer, body, 1);
  else if (
    body.kind === Kind.Clauses &&
    body.items.length === 1 &&
    body.items[0].kind === Kind.Clause
  ) {
    printer.comments.writeAbove(body.first);
    if (printer.breaksBefore(body.items[0].mark + 1)) doc.force();
    printClause(printer, body.items[0]);
  } else print(printer, body);
  closeBrackets(printer, last);
}
