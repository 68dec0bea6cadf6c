/** The tokens of expressions, types and macros, with the parentheses that they need. */
import { associativityOf } from "../syntax/operators.js";
import {
  Binding,
  bindingOf,
  isSignedOperand,
  isSignedPrimary,
  mayFollowColon,
  wasBare,
} from "./binding.js";
import { Misplaced } from "./check.js";
import type {
  Comprehension,
  Expression,
  List,
  MapExpression,
  Node,
  RecordAccess,
  RecordExpression,
  Segment,
  UnaryOperation,
} from "./nodes.js";
import type { Writer } from "./writer.js";

const ONLY_IN_TYPES = new Set(["UnionType", "AnnotatedType", "RangeType", "FunType", "Ellipsis"]);

/** False if `node` is not one of them. */
export function writeExpression(w: Writer, node: Node): boolean {
  const { draft } = w;
  if (w.place === "expression" && ONLY_IN_TYPES.has(node.type)) {
    throw new Misplaced(node, `${node.type} can stand only in a type or a macro`);
  }
  switch (node.type) {
    case "Atom":
    case "Integer":
    case "Float":
    case "Character":
    case "String":
    case "Sigil":
      draft.token(w.speller.literal(node));
      break;
    case "Variable":
      draft.token(node.name);
      break;
    case "Ellipsis":
      draft.token("...");
      break;
    case "AdjacentStrings":
      node.parts.forEach((part, index) => {
        if (index > 0) draft.space();
        w.node(part);
      });
      break;
    case "NameWithArity":
      w.node(node.name);
      draft.token("/");
      w.node(node.arity);
      break;
    case "QualifiedName":
      writeBase(w, node.module, node);
      draft.token(":");
      w.operand(node.name, Binding.Primary, wasBare(node.name, node) && mayFollowColon(node.name));
      break;
    case "Parentheses":
      w.enclosed("(", [node.expression], ")", node);
      break;
    case "UnaryOperation":
      writeUnary(w, node);
      break;
    case "Catch":
      draft.token("catch");
      draft.space();
      w.operand(node.expression, Binding.Match, node.expression.type === "Catch");
      break;
    case "BinaryOperation":
      writeOperation(w, node, node.left, node.operator, node.right);
      break;
    case "Match":
      writeOperation(w, node, node.pattern, "=", node.value);
      break;
    case "Send":
      writeOperation(w, node, node.destination, "!", node.message);
      break;
    case "RangeType":
      writeOperation(w, node, node.from, "..", node.to);
      break;
    case "ConditionalMatch":
      writePair(w, node.pattern, "?=", node.value);
      break;
    case "Association":
      writePair(w, node.key, node.operator, node.value);
      break;
    case "RecordField":
      writePair(w, node.name, "=", node.value);
      break;
    case "Generator":
      writePair(w, node.pattern, node.operator, node.source);
      break;
    case "ZipGenerator":
      node.generators.forEach((generator, index) => {
        if (index > 0) draft.operator("&&", generator);
        w.node(generator);
      });
      break;
    case "AnnotatedType":
      w.operand(node.name, Binding.Match, node.name.type === "Catch" && wasBare(node.name, node));
      draft.operator("::", node.annotation);
      w.node(node.annotation);
      break;
    case "UnionType": {
      // After `::`, a leading bar stands out to the left, and leaves the members in one column.
      const column = draft.follows("::") ? 0 : (node.position?.column ?? 0);
      node.members.forEach((member, index, { length }) => {
        if (index > 0) draft.beside("|", member, column);
        const isLastAnnotation = member.type === "AnnotatedType" && index === length - 1;
        w.operand(
          member,
          Binding.Match,
          isLastAnnotation || (member.type === "Catch" && !!member.position),
        );
      });
      break;
    }
    case "Call":
    case "NamedType":
      writeCallee(w, node.type === "Call" ? node.callee : node.name, node);
      w.enclosed("(", node.arguments, ")", node);
      break;
    case "List":
      writeList(w, node);
      break;
    case "Tuple":
      if (w.isTemplate && draft.endsWith(/\{/)) draft.space();
      w.enclosed("{", node.elements, "}", node);
      break;
    case "Bitstring":
      w.enclosed("<<", node.segments, ">>", node);
      break;
    case "Segment":
      writeSegment(w, node);
      break;
    case "TypeSpecifier":
      w.node(node.name);
      if (node.value) draft.token(":");
      if (node.value) w.node(node.value);
      break;
    case "Map":
    case "Record":
    case "RecordAccess":
      writeHashed(w, node);
      break;
    case "Comprehension":
      writeComprehension(w, node);
      break;
    case "FunType":
      draft.token("fun");
      w.enclosed("(", node.signature ? [node.signature] : [], ")", node);
      break;
    case "Macro": {
      draft.token("?");
      w.node(node.name);
      const args = node.arguments;
      if (args) w.in("macro", () => w.enclosed("(", args, ")", node));
      break;
    }
    case "MacroName":
      draft.token(w.speller.name(node, true));
      break;
    case "StringifiedArgument":
      draft.token("??");
      w.node(node.variable);
      break;
    case "Sequence":
      w.list(node.items);
      break;
    case "Operator":
      draft.token(node.operator);
      break;
    default:
      return false;
  }
  return true;
}

function writeUnary(w: Writer, node: UnaryOperation): void {
  const { operator, operand } = node;
  w.draft.token(operator);
  if (operator.length > 1 || bindingOf(operand) === Binding.Prefix) w.draft.space();
  writeLastOperand(w, operand, Binding.Prefix, node);
}

function writeOperation(w: Writer, node: Node, left: Node, operator: string, right: Node): void {
  const binding: number = bindingOf(node);
  const side = associativityOf(binding);
  w.operand(left, side === "left" ? binding : binding + 1);
  w.draft.operator(operator, right);
  writeLastOperand(w, right, side === "right" ? binding : binding + 1, node);
}

/** From OTP 24, `catch` needs no parentheses there. */
function writeLastOperand(w: Writer, operand: Node, least: Binding, parent: Node): void {
  w.operand(operand, least, operand.type === "Catch" && wasBare(operand, parent));
}

function writePair(w: Writer, left: Node, operator: string, right: Node): void {
  w.node(left);
  w.draft.operator(operator, right);
  w.node(right);
}

/** What a call, a `:` or a `#` follows. Erlang takes only some suffixes in a row. */
function writeBase(w: Writer, base: Node, parent: Node, mayBeBare = false): void {
  const isAsParsed = wasBare(base, parent) && bindingOf(base) >= Binding.Suffix;
  w.operand(base, Binding.Primary, mayBeBare || isAsParsed);
}

/** Bare, a macro at the callee's end would take the arguments as its own. */
function writeCallee(w: Writer, callee: Expression, call: Node): void {
  if (callee.type === "Macro" && !callee.arguments) w.parenthesized(callee);
  else if (callee.type !== "QualifiedName") writeBase(w, callee, call);
  else if (callee.name.type !== "Macro" || callee.name.arguments) w.node(callee);
  else {
    w.node(callee, () => {
      writeBase(w, callee.module, callee);
      w.draft.token(":");
      w.parenthesized(callee.name);
    });
  }
}

function writeList(w: Writer, node: List): void {
  const { elements, tail } = node;
  if (tail && elements.length === 0) throw new Misplaced(node, "a tail needs an element before it");
  if (tail && w.place === "type") throw new Misplaced(tail, "a list type has no tail");
  w.draft.token("[");
  // In a macro, a bar would start the tail.
  w.list(elements, ",", (element) =>
    element.type === "UnionType" && w.place === "macro"
      ? w.parenthesized(element)
      : w.node(element),
  );
  if (tail) w.draft.beside("|", tail, elements[0].position?.column ?? 0);
  if (tail) w.node(tail);
  w.draft.closer("]", node);
}

function writeSegment(w: Writer, node: Segment): void {
  const { value, size, unit, specifiers } = node;
  const isAsParsed = (part: Node) => !!part.position && !!node.position && isSignedOperand(part);
  w.operand(
    value,
    Binding.Primary,
    isSignedPrimary(value) || (wasBare(value, node) && isAsParsed(value)),
  );
  const writeSize = (mark: string, part: Node) => {
    w.draft.token(mark);
    const isType = w.place === "type" && !specifiers;
    const least = isType && startsPlainly(part) ? Binding.Addition : Binding.Primary;
    const isParsedType =
      isType && !!part.position && value.type === "Variable" && value.name === "_";
    w.operand(part, least, wasBare(part, node) && (isParsedType || isAsParsed(part)));
  };
  if (size) writeSize(":", size);
  if (unit) writeSize("*", unit);
  specifiers?.forEach((specifier, index) => {
    w.draft.token(index === 0 ? "/" : "-");
    w.node(specifier);
  });
}

/** Not so for `8 / unit` and `N * 8`, which as a size would read as specifiers and as a unit. */
function startsPlainly(size: Node): boolean {
  if (size.type !== "BinaryOperation") return isSignedOperand(size);
  const { left, operator } = size;
  if (left.type === "BinaryOperation") return startsPlainly(left);
  return (
    isSignedOperand(left) && operator !== "/" && !(operator === "*" && left.type === "Variable")
  );
}

function writeHashed(w: Writer, node: MapExpression | RecordExpression | RecordAccess): void {
  const { draft } = w;
  const { base } = node;
  const isMap = node.type === "Map";
  if (base) {
    const continues = isMap ? base.type === "Map" : base.type.startsWith("Record") && isLocal(node);
    // `16#f` is a number.
    if (base.type === "Integer" && !wasBare(base, node)) w.parenthesized(base);
    else writeBase(w, base, node, continues);
    if (draft.endsWith(/\d/) && base.type !== "Variable" && base.type !== "Atom") draft.space();
  }
  if (isMap) {
    w.enclosed("#{", node.associations, "}", node);
    return;
  }
  if (!node.macroHoldsHash) draft.token("#");
  w.afterHash(node.module ?? node.name);
  if (node.module) draft.token(":");
  if (node.module) w.name(node.name);
  if (node.type === "Record") w.enclosed("{", node.fields, "}", node);
  else {
    // White space after the period would end the form.
    draft.token(".");
    const {
      leadingComments = [],
      trailingComments,
      position: _,
      blankLineAbove: __,
      ...field
    } = node.field;
    w.name({ ...field, trailingComments: [...leadingComments, ...(trailingComments ?? [])] });
  }
}

/** `#module:name` and `#_` take only a primary expression as their base. */
function isLocal({ module, name }: RecordExpression | RecordAccess): boolean {
  return !module && !(name.type === "Variable" && name.name === "_");
}

const COMPREHENSION_BRACKETS = { list: ["[", "]"], bitstring: ["<<", ">>"], map: ["#{", "}"] };

function writeComprehension(w: Writer, node: Comprehension): void {
  const [open, close] = COMPREHENSION_BRACKETS[node.kind];
  w.draft.token(open);
  w.list(node.templates, ",", (template) => {
    const isAsParsed = !!template.position && !!node.position && isSignedOperand(template);
    w.operand(template, node.kind === "bitstring" ? Binding.Primary : Binding.Any, isAsParsed);
  });
  w.draft.before("||", node.qualifiers[0]);
  w.list(node.qualifiers);
  w.draft.closer(close, node);
}
