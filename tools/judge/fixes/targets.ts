/** Expressions over `A` and `B` that a rule of `platen upgrade` rewrites, or nearly does. */
import type { Tape } from "../properties/tape.js";
import type { Kinds, Parts } from "./piece.js";
import { ZEROS } from "./zeros.js";

/** `code` is one expression. It may have no parentheses round it, so precedence is at stake. */
export interface Target extends Partial<Parts> {
  code: string;
}

/** The variables that a fix would like for itself, and one that it would not. */
export const WANTED_NAMES = ["Reason", "Thrown", "Stack", "Value", "Zero", "N"];

const blank = (tape: Tape) => tape.pick([" ", " ", " ", "\n        ", " % why\n        "]);

/** It may have an effect, or raise anything. */
export const risky = (tape: Tape) =>
  tape.pick([
    "probe:act(A)",
    "probe:act(A)",
    "probe:act(B)",
    "list_to_integer(A)",
    "length(A)",
    "A + B",
    "hd(A)",
    "{A, B}",
  ]);

function caseOfCatch(tape: Tape, subject: string): string {
  const name = tape.pick([...WANTED_NAMES, "B"]);
  const handler = tape.pick([
    "{'EXIT', _} -> failed",
    "{'EXIT', _} -> probe:note(failed)",
    `{'EXIT', ${name}} -> {failed, ${name}}`,
    `{'EXIT', {${name}, _}} -> {failed, ${name}}`,
    "{'EXIT', {badarg, _}} -> badarg",
    "{'EXIT', _} when B =:= 1 -> one; {'EXIT', _} -> failed",
    "{'EXIT', _Why} -> failed",
  ]);
  const taker = tape.pick([
    "Got -> {got, Got}",
    "Got -> Got",
    "_ -> other",
    "1 -> one; _ -> other",
  ]);
  const clauses = tape.oneIn(5)
    ? "Got when is_integer(Got) -> Got; _ -> other"
    : `${handler};${blank(tape)}${taker}`;
  return `case catch ${subject} of${blank(tape)}${clauses} end`;
}

function booleans(tape: Tape, others: string[] = []): string {
  const side = () =>
    tape.pick(["is_atom(A)", "is_integer(B)", "(A > B)", "(B =:= 1)", "not is_list(A)", ...others]);
  const operator = () => tape.pick(["and", "or"]);
  const pair = `${side()} ${operator()}${blank(tape)}${side()}`;
  return tape.oneIn(3) ? `${pair} ${tape.pick(["and", "or", "xor", "andalso"])} ${side()}` : pair;
}

export const oldTest = (tape: Tape, of = "A") =>
  `${tape.pick(["integer", "float", "atom", "list", "tuple", "number", "'integer'"])}(${of})`;

export const aliasPattern = (tape: Tape) =>
  tape.pick([
    "{P, _} = {1, Q}",
    "{1, P} = {Q, ok} = _",
    "{P, Q} = {Q, _}",
    "({P, _}) = ({_, Q} = {1, _})",
    "[P | _] = [_, Q]",
    "[P, _ | _] = [_ | Q]",
    '"1" ++ P = [Q | _]',
    "#{a := P} = #{b := Q}",
    "#{a := P} = #{'a' := Q}",
    "{P, B} = {Q, _}",
  ]);

const matching = (pattern: string) => `case A of ${pattern} -> {P, Q}; _ -> none end`;

const POT = "-record(pot~, {a, b}).";

export const TARGETS: Kinds<Target> = {
  catch: (tape) => ({ code: `catch${blank(tape)}${risky(tape)}` }),
  "nested catch": (tape) => ({ code: `{(catch ${risky(tape)}), catch {catch ${risky(tape)}}}` }),
  "dropped catch": (tape) => {
    const caught = `catch ${risky(tape)}`;
    const step = tape.pick([
      caught,
      `_ = (${caught})`,
      `_Gone = (${caught})`,
      `[${caught} || _ <- [1, 2]]`,
      `lists:foreach(fun(_) -> ${caught} end, [1, 2])`,
      `is_atom(B) andalso (${caught})`,
      `try ${caught} after ${caught} end`,
      `receive after 0 -> ${caught} end`,
      `{_, _} = (${caught})`,
    ]);
    return { code: `begin ${step},${blank(tape)}done end` };
  },
  "case catch": (tape) => ({ code: caseOfCatch(tape, risky(tape)) }),
  "case catch of a quiet call": (tape) => ({
    code: caseOfCatch(tape, tape.pick(["list_to_integer(A)", "length(A)", "A + 1"])),
  }),
  "case catch of a local call": (tape) => ({
    code: caseOfCatch(tape, "local~(A)"),
    functions: `local~(1) -> ${tape.pick(["2", "throw(7)", "exit(gone)", "{'EXIT', made}", "error(own)", "[] ++ {'EXIT', made}", "<<(throw(7))>>"])};\nlocal~(N) -> N + 1.`,
  }),
  "case catch of a record with a default": (tape) => ({
    code: caseOfCatch(tape, "#made~{}"),
    module: `-define(RUN~, (fun erlang:throw/1)(7)).\n-record(made~, {a = ${tape.pick(["1", "throw(7)", "?RUN~", "fun erlang:exit/1(gone)", "probe:act({throw, 7})"])}}).`,
  }),
  "and, or": (tape) => ({ code: booleans(tape, ["A", "probe:note(is_atom(B))"]) }),
  "and, or in a guard": (tape) => ({
    code: `if ${booleans(tape, ["A", "B", "(length(A) > 1)"])} -> yes; true -> no end`,
  }),
  "and, or in a filter": (tape) => ({
    code: `[kept || ${booleans(tape, ["B", "(length(A) > 1)"])}]`,
  }),
  "old guard": (tape) => ({ code: `if ${oldTest(tape)} -> yes; true -> no end` }),
  "old test in a filter": (tape) => ({ code: `[E || E <- [A, B], ${oldTest(tape, "E")}]` }),
  "hoisted binding": (tape) => {
    const value = risky(tape);
    const bound = tape.pick([
      `H = ${value}`,
      `H = ${value}`,
      `{_, H} = ${value}`,
      `H = _I = ${value}`,
      `begin H = ${value}, ok end`,
      `case A of 1 -> H = 1; _ -> H = ${value} end`,
    ]);
    const other = () => tape.pick(["B", "1", "B", risky(tape), "fun() -> H = 1 end()"]);
    const step = tape.pick([
      `probe:note({${other()}, ${bound}, ${other()}})`,
      `probe:note([${other()} | ${bound}])`,
      `probe:note(#{${other()} => ${bound}})`,
      `probe:note(#{(${bound}) => ${other()}, k => ${other()}})`,
      `probe:note(<<(${bound}):8, (${other()}):8>>)`,
      `probe:note(<<(${other()}):(${bound})>>)`,
      `(${bound}) =/= ${other()} andalso probe:note(H)`,
      `case probe:note(${bound}) of 1 -> one; _ -> other end`,
      `B = probe:note(${bound})`,
    ]);
    return { code: `begin ${step},${blank(tape)}H end` };
  },
  "hoisted from a record": (tape) => ({
    module: `-record(pot~, {a = ${tape.pick(["1", "probe:note(default)"])}, b}).`,
    code: `begin probe:note(${tape.pick(["#pot~{b = H = probe:act(B)}", "A#pot~{b = H = probe:act(B)}", "(H = probe:act(A))#pot~.a", "{#pot~{}, H = probe:act(B)}"])}), H end`,
  }),
  "hoisted from a filter": (tape) => {
    const bound = tape.pick(["H = probe:act(E)", "H = length(E)", "H = E"]);
    const test = tape.pick([
      `(${bound}) > 1`,
      `(${bound}) =/= B`,
      `probe:note(${bound}) =/= ok`,
      `is_atom(${bound})`,
      `length(${bound}) > 1`,
    ]);
    return {
      code: tape.pick([
        `[H || E <- [A, B], ${test}]`,
        `#{E => H || E <- [A, B], ${test}}`,
        `[H || E <- [A, B] && _ <- [1, 2], ${test}]`,
      ]),
    };
  },
  "second match in a hoisted filter": (tape) => ({
    code: `[{H, case 1 of I -> same; _ -> other end} || E <- [A, B], (H = ${tape.pick(["I = E", "{I = E}", "probe:note(I = E)", "begin I = E end"])}) =/= ok]`,
  }),
  alias: (tape) => ({ code: matching(aliasPattern(tape)) }),
  "alias in a head": (tape) => ({
    code: tape.pick([
      `(fun(${aliasPattern(tape)}) -> {P, Q} end)(A)`,
      `[{P, Q} || ${aliasPattern(tape)} <- [A]]`,
      `try throw(A) catch throw:${aliasPattern(tape)} -> {P, Q} end`,
    ]),
  }),
  "alias of records": (tape) => ({
    module: POT,
    code: `case #pot~{a = A, b = B} of #pot~{a = P} = #pot~{${tape.pick(["a = Q", "b = Q", "_ = Q", "b = 1 = Q"])}} -> {P, Q}; _ -> none end`,
  }),
  "alias with a quoted field": (tape) => ({
    module: POT,
    code: `case #pot~{a = A} of #pot~{a = P} = #${tape.pick(["pot~", "'pot~'"])}{'a' = Q} -> {P, Q} end`,
  }),
  "alias with a macro for a field": (tape) => ({
    module: `${POT}\n-define(FIELD~, a).`,
    code: `case #pot~{a = A} of #pot~{a = P} = #pot~{?FIELD~ = ${tape.pick(["Q", "1 = Q"])}} -> {P, Q} end`,
  }),
  "alias with a macro for elements": (tape) => ({
    module: `-define(PART~, ${tape.pick(["1", "1, _", "_, _", "_"])}).`,
    code: `case ${tape.pick(["{1, A, B}", "[1, A, B]", "[A, B]", "{A, B}"])} of ${tape.pick(["{?PART~, P} = {Q, ?PART~}", "[?PART~ | P] = [Q | _]", "[?PART~, P] = [_ | Q]"])} -> {P, Q}; _ -> none end`,
  }),
  keyword: (tape) => ({
    hasOldAtoms: true,
    code: tape.pick(["{maybe, A}", "[else | B]", "#{maybe => else}"]),
  }),
  "keyword in a fragment": (tape) => ({
    hasOldAtoms: true,
    module: `-define(OPEN~, ${tape.pick(["{maybe,", "{else, maybe,", "{A =:= maybe,"])}).`,
    code: "opened~(A, B)",
    functions: `opened~(A, B) -> ?OPEN~ ${tape.pick(["else", "maybe", "[B | else]"])}}.`,
  }),
  "replaced call": (tape) => ({
    code: tape.pick([
      `lists:zf(fun(E) -> probe:note(E) =:= 1 end,${blank(tape)}[A, B])`,
      "(fun lists:zf/2)(fun erlang:is_atom/1, A)",
      "queue:lait(queue:from_list([A, B]))",
      "queue:lait(probe:act(A))",
      "calendar:local_time_to_universal_time({{2020, 1, B}, {0, 0, 0}})",
      "calendar:local_time_to_universal_time(A)",
    ]),
  }),
  ...ZEROS,
};
