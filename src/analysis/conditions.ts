/** Evaluates the condition of an `-if`, as far as real ones go. */
import type { Node } from "../tree/nodes.js";

type Value = number | string;

const OPERATORS: Record<string, ((a: Value, b: Value) => Value | boolean | undefined) | undefined> =
  {
    "==": (a, b) => a === b,
    "=:=": (a, b) => a === b,
    "/=": (a, b) => a !== b,
    "=/=": (a, b) => a !== b,
    "<": onNumbers((a, b) => a < b),
    "=<": onNumbers((a, b) => a <= b),
    ">": onNumbers((a, b) => a > b),
    ">=": onNumbers((a, b) => a >= b),
    "+": onNumbers((a, b) => a + b),
    "-": onNumbers((a, b) => a - b),
    "*": onNumbers((a, b) => a * b),
    and: (a, b) => a === "true" && b === "true",
    or: (a, b) => a === "true" || b === "true",
  };

function onNumbers(operate: (a: number, b: number) => number | boolean) {
  return (a: Value, b: Value) =>
    typeof a === "number" && typeof b === "number" ? operate(a, b) : undefined;
}

/** An atom is its name, so truth is `"true"`. Nothing if it cannot be told. */
export function evaluate(node: Node, isDefined: (name: string) => boolean): Value | undefined {
  const of = (part: Node) => evaluate(part, isDefined);
  switch (node.type) {
    case "Atom":
      return node.value;
    case "Integer":
    case "Float":
      return Number(node.value);
    case "Parentheses":
      return of(node.expression);
    case "UnaryOperation": {
      const operand = of(node.operand);
      return node.operator === "not" && operand !== undefined
        ? String(operand !== "true")
        : undefined;
    }
    case "Call": {
      const [macro] = node.arguments;
      if (node.callee.type !== "Atom" || node.callee.value !== "defined") return undefined;
      const name = macro?.type === "Variable" ? macro.name : macro?.type === "Atom" && macro.value;
      return name ? String(isDefined(name)) : undefined;
    }
    case "BinaryOperation": {
      const left = of(node.left);
      if (left === undefined) return undefined;
      if (node.operator === "andalso") return left === "true" ? of(node.right) : left;
      if (node.operator === "orelse") return left === "true" ? left : of(node.right);
      const right = of(node.right);
      const result = right === undefined ? undefined : OPERATORS[node.operator]?.(left, right);
      return typeof result === "boolean" ? String(result) : result;
    }
    default:
      return undefined;
  }
}
