/** How tightly each node binds, which says where it needs parentheses. */
import { Precedence, precedenceOf } from "../syntax/operators.js";
import { SPELLINGS } from "../syntax/token.js";
import type { Node } from "./nodes.js";
import { isNegative } from "./spell.js";

/** The binary operators have their `Precedence`, which lies between `Union` and `Prefix`. */
export const Binding = {
  Any: -1,
  Union: 0,
  Match: Precedence.Match,
  Range: Precedence.Range,
  Addition: Precedence.Addition,
  Prefix: Precedence.Multiplication + 1,
  /** A call, `m:f`, or an update of a map or a record. */
  Suffix: Precedence.Multiplication + 2,
  /** A map or a record without a base. */
  Hash: Precedence.Multiplication + 3,
  Primary: Precedence.Multiplication + 4,
};
export type Binding = number;

const PRECEDENCES = new Map(
  Object.entries(SPELLINGS).map(([kind, text]) => [text, precedenceOf(Number(kind))]),
);

export function bindingOf(node: Node): Binding {
  switch (node.type) {
    case "AnnotatedType":
    case "Catch":
      return Binding.Any;
    case "UnionType":
      return Binding.Union;
    case "Match":
    case "Send":
      return Binding.Match;
    case "RangeType":
      return Binding.Range;
    case "BinaryOperation":
      return PRECEDENCES.get(node.operator) as number;
    case "NameWithArity":
      return PRECEDENCES.get("/") as number;
    case "UnaryOperation":
      return Binding.Prefix;
    case "Integer":
    case "Float":
      return isNegative(node) ? Binding.Prefix : Binding.Primary;
    case "Call":
    case "NamedType":
    case "QualifiedName":
      return Binding.Suffix;
    case "Map":
    case "Record":
    case "RecordAccess":
      return node.base ? Binding.Suffix : Binding.Hash;
    default:
      return Binding.Primary;
  }
}

/** Whether `node` is at most one sign before a primary expression, as a segment's value may be. */
export function isSignedPrimary(node: Node): boolean {
  if (node.type === "UnaryOperation") return bindingOf(node.operand) === Binding.Primary;
  return bindingOf(node) >= Binding.Prefix && (node.type === "Integer" || node.type === "Float");
}

/** Whether our parser takes `node` in a segment. Erlang's takes less. */
export function isSignedOperand(node: Node): boolean {
  if (node.type === "UnaryOperation") return isSignedOperand(node.operand);
  return bindingOf(node) >= Binding.Hash || isSignedPrimary(node);
}

/** Whether `module:node` can be how a source with nothing after it was parsed. */
export function mayFollowColon(node: Node): boolean {
  const takesRest = ["UnaryOperation", "Catch", "Map", "Record", "RecordAccess"];
  return takesRest.includes(node.type) || isSignedOperand(node);
}

/**
 * Whether the source had `child` in `parent` without parentheses. Then it gets none that only some
 * releases of Erlang need, as in `f(X)(Y)`, or that a macro could see.
 */
export function wasBare({ position: child }: Node, { position: parent }: Node): boolean {
  return !!child && !!parent && (child.start === parent.start || child.end === parent.end);
}
