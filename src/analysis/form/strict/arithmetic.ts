/** The arithmetic on literals that the compiler works out in patterns and types. */
import type { BinaryOperation, Expression } from "../../../tree/nodes.js";

/** A bigint is an integer, and a number a float. */
export type Numeric = bigint | number;

/** A longer shift is cut to this, which keeps the sign and saves the memory. */
const LONGEST_SHIFT = 1n << 16n;

/** Nothing if it is not arithmetic on numbers, or if that fails. */
export function numberIn(node: Expression): Numeric | undefined {
  switch (node.type) {
    case "Integer":
    case "Character":
      return BigInt(node.value);
    case "Float":
      return node.value;
    case "Parentheses":
      return numberIn(node.expression);
    case "UnaryOperation": {
      const value = numberIn(node.operand);
      if (value === undefined || node.operator === "not") return undefined;
      if (node.operator === "bnot") return typeof value === "bigint" ? ~value : undefined;
      return node.operator === "-" ? -value : value;
    }
    case "BinaryOperation":
      return valueOfChain(node);
    default:
      return undefined;
  }
}

const ARITHMETIC = new Set("+ - * / div rem band bor bxor bsl bsr".split(" "));

/** Arithmetic nests to the left, to any depth. */
function valueOfChain(chain: BinaryOperation): Numeric | undefined {
  const steps: BinaryOperation[] = [];
  let first: Expression = chain;
  for (; first.type === "BinaryOperation"; first = first.left) {
    if (!ARITHMETIC.has(first.operator)) return undefined;
    steps.push(first);
  }
  let value = numberIn(first);
  for (const { operator, right } of steps.reverse()) {
    const operand = numberIn(right);
    if (value === undefined || operand === undefined) return undefined;
    value =
      typeof value === "bigint" && typeof operand === "bigint" && operator !== "/"
        ? onIntegers(operator, value, operand)
        : onFloats(operator, Number(value), Number(operand));
  }
  return value;
}

function onIntegers(operator: string, left: bigint, right: bigint): bigint | undefined {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "div":
      return right === 0n ? undefined : left / right;
    case "rem":
      return right === 0n ? undefined : left % right;
    case "band":
      return left & right;
    case "bor":
      return left | right;
    case "bxor":
      return left ^ right;
    default: {
      const shift = operator === "bsl" ? right : -right;
      return left << (shift > LONGEST_SHIFT ? LONGEST_SHIFT : shift);
    }
  }
}

function onFloats(operator: string, left: number, right: number): number | undefined {
  const results: Record<string, number | undefined> = {
    "+": left + right,
    "-": left - right,
    "*": left * right,
    "/": left / right,
  };
  return Number.isFinite(results[operator]) ? results[operator] : undefined;
}
