/** What a pattern may hold. */
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Node } from "../../../tree/nodes.js";
import { bare } from "../expressions.js";
import { numberIn } from "./arithmetic.js";
import { checkAccess, checkAssociation, checkFieldNames } from "./records.js";
import { checkSegment, isUtf } from "./segments.js";
import { type CodeWalk, isString, wordFor } from "./walk.js";

export function checkPatterns(walk: CodeWalk, nodes: readonly Expression[], isHead: boolean): void {
  for (let at = 0; at < nodes.length; at++) checkPattern(walk, nodes[at], isHead);
}

/** At the top of a head, the parser itself refuses what is no pattern. */
export function checkPattern(walk: CodeWalk, node: Expression, isHead: boolean): void {
  switch (node.type) {
    case "Variable":
      if (walk.isDefault && node.name !== "_")
        walk.found.add("illegal_expr", node, `the default of a field cannot bind ${node.name}`);
      return;
    case "Integer":
    case "String":
    case "Float":
    case "Character":
      return;
    case "Atom":
    case "Sigil":
    case "AdjacentStrings":
      walk.expression(node, undefined);
      return;
    case "Tuple":
      checkPatterns(walk, node.elements, false);
      return;
    case "List":
      checkPatterns(walk, node.elements, false);
      if (node.tail) checkPattern(walk, node.tail, false);
      return;
    case "Match":
      checkPattern(walk, node.pattern, isHead);
      checkPattern(walk, node.value, isHead);
      return;
    case "Parentheses":
      checkPattern(walk, node.expression, isHead);
      return;
    case "Bitstring":
      checkBinaryPattern(walk, node);
      return;
    case "Record":
      if (node.base) break;
      checkFieldNames(walk, node, true);
      for (const field of node.fields)
        if (field.type === "RecordField") checkPattern(walk, field.value, false);
      return;
    case "RecordAccess":
      if (node.base) break;
      checkAccess(walk, node, undefined);
      return;
    case "Map":
      if (node.base) break;
      for (const each of node.associations) checkAssociationPattern(walk, each);
      return;
    case "UnaryOperation":
    case "BinaryOperation": {
      let rest: Expression = node;
      while (rest.type === "BinaryOperation" && rest.operator === "++" && isPrefix(rest.left))
        rest = rest.right;
      if (rest !== node) checkPattern(walk, rest, isHead);
      else if (numberIn(node) === undefined) break;
      return;
    }
  }
  notInPattern(walk, node, isHead);
}

function notInPattern(
  walk: CodeWalk,
  node: Expression,
  isHead: boolean,
  what = wordFor(node),
): void {
  const { found } = walk;
  const message = `a pattern cannot hold ${what}`;
  if (isHead && node.type === "Call") {
    const { callee } = node;
    const before = callee.type === "QualifiedName" ? callee.module : callee;
    found.stop("illegal_pattern", found.after(before), message);
  } else found.add("illegal_pattern", found.placeOf(node), message);
  walk.grammarOf(node);
}

function checkAssociationPattern(walk: CodeWalk, node: Node): void {
  const { found } = walk;
  if (node.type !== "Association") checkAssociation(walk, node, false, undefined);
  else if (node.operator === "=>") {
    found.add("illegal_pattern", found.placeOf(node), "a map pattern takes :=, and not =>");
    walk.grammarOf(node.key);
    walk.grammarOf(node.value);
  } else {
    walk.expression(node.key, "the key of a map pattern");
    checkPattern(walk, node.value, false);
  }
}

function checkBinaryPattern(walk: CodeWalk, { segments }: Tree.Bitstring): void {
  const { found } = walk;
  for (const segment of segments) {
    const { size, specifiers } = segment;
    const value = bare(segment.value);
    const type = checkSegment(segment, found);
    if (isString(value)) {
      walk.expression(value, undefined);
      if (size || (specifiers && type && !isUtf(type)))
        found.add(
          "bad_segment",
          segment,
          "a string in a pattern takes no size, and only a utf type",
        );
    } else {
      if (value.type === "Variable" || value.type === "Atom") checkPattern(walk, value, false);
      else if (numberIn(value) === undefined)
        notInPattern(walk, value, false, "this as the value of a segment");
      if (type?.type === "binary" && !size && segment !== segments[segments.length - 1])
        found.add(
          "bad_segment",
          segment,
          "only the last binary segment of a pattern can lack a size",
        );
    }
    if (size) walk.expression(size, "the size in a binary pattern");
  }
}

/** Whether it may stand before `++` in a pattern. */
function isPrefix(written: Expression): boolean {
  const node = bare(written);
  if (node.type !== "List") return isString(node);
  const isCode = ({ type }: Expression) => type === "Integer" || type === "Character";
  return node.elements.map(bare).every(isCode) && (!node.tail || isPrefix(node.tail));
}
