/** Matches on a float zero. zeros.hrl gives them the meaning that they had on OTP 25. */
import type { Tape } from "../properties/tape.js";
import type { Kinds } from "./piece.js";
import type { Target } from "./targets.js";

const zero = (tape: Tape) => tape.pick(["0.0", "0.0", "0.0", "-0.0", "(0.0)", "0.0e3"]);

const POT = "-record(jar~, {a, b}).";

/** A value made of `A` and `B`, and a pattern for it. */
function shaped(tape: Tape): [value: string, pattern: string] {
  const z = zero(tape);
  return tape.pick<[string, string]>([
    ["A", z],
    ["A", z],
    ["A * 1.0", z],
    ["A + B", z],
    ["{A, B}", `{${z}, 1}`],
    ["{A, A}", `{${z}, ${zero(tape)}}`],
    ["[B, A]", `[_, ${z} | _]`],
    ["#{a => A}", `#{a := ${z}}`],
    ["#{A => B}", `#{${z} := 1}`],
    ["A", `P = ${z}`],
    ["{A}", `{${z} = _P}`],
    ["A", `_ = ${z}`],
    ["<<A/float>>", "<<0.0/float>>"],
    ["#jar~{a = A}", `#jar~{a = ${z}}`],
    ["#jar~{a = A, b = A}", `#jar~{_ = ${z}}`],
  ]);
}

const guard = (tape: Tape) =>
  tape.pick([
    "",
    "",
    " when B =:= 1",
    " when B =:= 1; B =:= ok",
    " when B =:= 1 orelse B",
    " when B =:= ok; % why\n        is_integer(B), B > 0",
    " when is_tuple(B), element(1, B) =:= throw, element(2, B) > 1; B =:= ok; B",
    " when ?EITHER~(B)",
  ]);

export const ZEROS: Kinds<Target> = {
  "zero in a clause": (tape) => {
    const [value, pattern] = shaped(tape);
    const clause = `${pattern}${guard(tape)} -> zero`;
    return {
      module: `${POT}\n-define(EITHER~(X), X =:= ok; X =:= 1).`,
      code: tape.pick([
        `case ${value} of ${clause}; _ -> other end`,
        `case ${value} of\n        ${clause}\n    end`,
        `(fun(${pattern})${guard(tape)} -> zero; (_) -> other end)(${value})`,
        `try ${value} of ${clause} catch _:_ -> failed end`,
        `try throw(${value}) catch throw:${clause} end`,
        `begin self() ! ${value}, receive ${clause}; _ -> other end end`,
        `maybe never ?= ${value} else ${clause} end`,
      ]),
    };
  },
  "zero in a head": (tape) => {
    const [value, pattern] = shaped(tape);
    return {
      module: `${POT}\n-define(EITHER~(X), X =:= ok; X =:= 1).`,
      code: `sort~(${value}, B)`,
      functions: `sort~(${pattern}, B)${guard(tape)} -> {zero,\n    B};\nsort~(_, _) -> other.`,
    };
  },
  "zero outside a clause": (tape) => {
    const [value, pattern] = shaped(tape);
    return {
      module: `${POT}\n-define(IS~(Pattern, Value), case Value of Pattern -> true; _ -> false end).`,
      code: tape.pick([
        `[kept || ${pattern} <- [${value}]]`,
        `[kept || ${pattern} <- [${value}], B =/= 1]`,
        `[kept || ${pattern} <:- [${value}]]`,
        `begin ${pattern} = ${value}, ok end`,
        `maybe ${pattern} ?= ${value}, ok end`,
        `?IS~(${pattern}, ${value})`,
        `?IS~(${pattern} when B =:= 1 orelse B, ${value})`,
      ]),
    };
  },
  "zero in a comparison": (tape) => {
    const isGuard = tape.oneIn(2);
    const operands = ["A", "A", "(A)", "A / 2", "A - 0", "abs(A)", "(#jar~{a = A})#jar~.a"];
    const sides = [tape.pick(isGuard ? operands : [...operands, "probe:act(A)"]), zero(tape)];
    if (tape.oneIn(4)) sides.reverse();
    const test = sides.join(tape.pick([" =:= ", " =/= "]));
    const inGuards = [test, `is_float(A), ${test}`, `is_float(A); ${test}`, `not (${test})`];
    return {
      module: POT,
      code: isGuard
        ? `if ${tape.pick(inGuards)} -> yes; true -> no end`
        : tape.pick([test, test, `[kept || ${test}]`, `B =:= 1 orelse ${test}`, "{A} =:= {0.0}"]),
    };
  },
};
