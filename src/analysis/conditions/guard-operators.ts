/** The operators that a guard may have, but for the two that may skip an operand. */
import type { Term } from "../../syntax/terms/term.js";
import { compare } from "./guard-order.js";
import {
  asBoolean,
  asFloat,
  asInteger,
  floatOf,
  giveUp,
  isNumber,
  MOST_BITS,
  raise,
} from "./guard-values.js";

/** Operators and functions by name and arity, such as `+/2`. A boolean stands for its atom. */
export type Operations = Record<string, ((...operands: Term[]) => Term | boolean) | undefined>;

export const COMPARISONS: Operations = {
  "==/2": (a, b) => compare(a, b, false) === 0,
  "/=/2": (a, b) => compare(a, b, false) !== 0,
  "=:=/2": (a, b) => compare(a, b, true) === 0,
  "=/=/2": (a, b) => compare(a, b, true) !== 0,
  "</2": (a, b) => compare(a, b, false) < 0,
  "=</2": (a, b) => compare(a, b, false) <= 0,
  ">/2": (a, b) => compare(a, b, false) > 0,
  ">=/2": (a, b) => compare(a, b, false) >= 0,
};

export const GUARD_OPERATORS: Operations = {
  ...COMPARISONS,

  "not/1": (a) => !asBoolean(a),
  "and/2": onBooleans((a, b) => a && b),
  "or/2": onBooleans((a, b) => a || b),
  "xor/2": onBooleans((a, b) => a !== b),

  "+/1": (a) => (isNumber(a) ? a : raise()),
  "-/1": (a) => (typeof a === "bigint" ? -a : floatOf(-asFloat(a))),
  "+/2": onNumbers(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  "-/2": onNumbers(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*/2": onNumbers(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "//2": (a, b) => floatOf(asFloat(a) / asFloat(b)),
  "div/2": onIntegers((a, b) => (b === 0n ? raise() : a / b)),
  "rem/2": onIntegers((a, b) => (b === 0n ? raise() : a % b)),

  "bnot/1": (a) => ~asInteger(a),
  "band/2": onIntegers((a, b) => a & b),
  "bor/2": onIntegers((a, b) => a | b),
  "bxor/2": onIntegers((a, b) => a ^ b),
  "bsl/2": onIntegers(shiftLeft),
  "bsr/2": onIntegers((a, b) => shiftLeft(a, -b)),
};

function onBooleans(operate: (a: boolean, b: boolean) => boolean) {
  return (a: Term, b: Term) => operate(asBoolean(a), asBoolean(b));
}

function onIntegers(operate: (a: bigint, b: bigint) => bigint) {
  return (a: Term, b: Term) => {
    const result = operate(asInteger(a), asInteger(b));
    return BigInt.asIntN(MOST_BITS, result) === result ? result : giveUp();
  };
}

function onNumbers(
  withIntegers: (a: bigint, b: bigint) => bigint,
  withFloats: (a: number, b: number) => number,
) {
  return (a: Term, b: Term) =>
    typeof a === "bigint" && typeof b === "bigint"
      ? onIntegers(withIntegers)(a, b)
      : floatOf(withFloats(asFloat(a), asFloat(b)));
}

function shiftLeft(value: bigint, count: bigint): bigint {
  if (value === 0n) return value;
  return count > MOST_BITS ? giveUp() : value << count;
}
