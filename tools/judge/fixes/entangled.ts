/** Rewrites whose risk lies in how the target and the code round it fit together. */
import { varyingMacro } from "./branches.js";
import { anywhere, entry, type Kinds, type Parts } from "./piece.js";
import { aliasPattern, oldTest, risky } from "./targets.js";

const exporting = "case catch length(A) of {'EXIT', _} -> N = 0; V -> N = V end";

export const ENTANGLED: Kinds<Parts> = {
  "binding beside a catch that exports": (tape) => ({
    functions: entry(
      tape.pick([`{${exporting}, N = B}`, `{N = B, ${exporting}}`, `${exporting},\n    N`]),
    ),
  }),
  "export of a catch that a branch reads": (tape) => ({
    ...varyingMacro(tape, "X", "ok").made,
    functions: entry(`${exporting},\n    ?M~(N)`),
  }),
  "function that throws in a branch": (tape) => ({
    ...varyingMacro(tape, tape.pick(["throw(X)", "{'EXIT', X}"]), "X + 1").made,
    functions: `${entry("case catch local~(A) of {'EXIT', _} -> failed; V -> {ok, V} end")}\nlocal~(N) -> ?M~(N).`,
  }),
  "operand with an effect in a branch": (tape) => ({
    ...varyingMacro(tape, "probe:note(X)", "X").made,
    functions: entry(
      tape.pick(["is_atom(A) and is_atom(?M~(B))", "probe:note({?M~(B), H = probe:act(A)}), H"]),
    ),
  }),
  "catch in a record's default": (tape) => ({
    ...anywhere(
      tape,
      `-record(inner~, {a = catch probe:act(${tape.pick(["{throw, 1}", "{error, own}", "1"])})}).\n-record(outer~, {a = #inner~{}, b = #inner~{}}).`,
    ),
    functions: entry(tape.pick(["#outer~{}", "__Reason = __Thrown = B, #outer~{}"])),
  }),
  "record's default that binds": (tape) => {
    const name = tape.pick(["Reason", "Thrown", "Value", "_Gone", "H"]);
    return {
      module: `-record(pot~, {a = ${tape.pick([`fun() -> ${name} = 1 end()`, `[${name} || ${name} <- [1]]`])}}).`,
      functions: entry(
        tape.pick([
          `R = (catch ${risky(tape)}), {R, #pot~{}}`,
          `R = #pot~{}, {R, catch ${risky(tape)}}`,
          `_Gone = (catch ${risky(tape)}), #pot~{}`,
          "probe:note({{H, _} = {A, B}, #pot~{}}), H",
          "probe:note({{P, _} = {A, B}}), {P, #pot~{}}",
        ]),
      ),
    };
  },
  "argument that is a guard and an expression": (tape) => ({
    ...anywhere(tape, "-define(M~(X), if X -> {yes, X}; true -> {no, X} end)."),
    functions: entry(`?M~(${tape.pick(["float(A)", "A and B", "is_atom(A) or B"])})`),
  }),
  "macro that is a guard and an expression": (tape) => ({
    ...anywhere(tape, `-define(M~(X), ${tape.pick(["float(X)", "(X and B)", "X and B"])}).`),
    functions: entry("if ?M~(A) -> yes; true -> ?M~(A) end"),
  }),
  "macro for a guard": (tape) => ({
    ...anywhere(
      tape,
      `-define(M~(X), ${tape.pick([oldTest(tape, "X"), "X and is_atom(B)", "is_atom(X) or is_list(X); X > 1"])}).`,
    ),
    functions: `t~(A, B) when ${tape.pick(["?M~(A)", "not ?M~(A)", "?M~(A) =:= false", "?M~(A), ?M~(B)"])} -> yes;\nt~(_, _) -> no.`,
  }),
  "guard that a branch negates": (tape) => ({
    ...varyingMacro(tape, tape.pick(["not (X)", "(X) > 1"]), "X").made,
    functions: `t~(A, B) when ?M~(${tape.pick(["A and B", "float(A)"])}) -> yes;\nt~(_, _) -> no.`,
  }),
  "macro for a pattern": (tape) => ({
    ...anywhere(tape, `-define(M~(P, Q), ${aliasPattern(tape)}).`),
    functions: entry(
      `case A of ${tape.pick(["?M~(X, _)", "?M~(X, X)", "?M~(1, X)", "X = ?M~(_, ok)"])} -> X; _ -> none end`,
    ),
  }),
  "alias that is a pattern and a match": (tape) => ({
    ...anywhere(tape, "-define(M~(X), {case {1, ok} of X -> yes; _ -> no end, X})."),
    functions: entry(`?M~(${tape.pick(["{A, ok} = {1, B}", "{_, B} = {A, ok}"])})`),
  }),
  "macro that is a pattern and a match": (tape) => ({
    ...anywhere(tape, `-define(M~, ${tape.pick(["{A, ok} = {1, B}", "{_, B} = {A, ok}"])}).`),
    functions: entry("case {1, ok} of ?M~ -> yes; _ -> ?M~ end"),
  }),
  "local function with the name of an old test": (tape) => ({
    module: "-compile({no_auto_import, [number/1]}).",
    functions: `${entry(tape.pick(["[E || E <- [A, B], number(E)]", "[H || E <- [A, B], number(H = E)]"]))}\nnumber(E) -> probe:note(E) =:= ok.`,
  }),
  "filter that becomes a guard": (tape) => ({
    module: "-record(pot~, {a}).",
    functions: entry(
      `[H || E <- [A, B], ${tape.pick(["(H = E)#pot~.a =:= 1", "(H = E) andalso true", "not (H = E)", "element(1, H = E) =:= 1", "(H = E) == self()"])}]`,
    ),
  }),
  "imported function with the name of a quiet one": (tape) => ({
    module: "-compile({no_auto_import, [abs/1]}).\n-import(probe, [abs/1]).",
    functions: entry(
      `case catch abs(${tape.pick(["A", "B"])}) of {'EXIT', _} -> failed; V -> {ok, V} end`,
    ),
  }),
  "clause that a macro writes": (tape) => ({
    ...anywhere(
      tape,
      `-define(M~, ${tape.pick(["{'EXIT', _} -> failed", "1 -> one; {'EXIT', _} -> failed"])}).`,
    ),
    functions: entry("case catch length(A) of ?M~; V -> {ok, V} end"),
  }),
  "pattern of a catch that a branch gives": (tape) => ({
    ...varyingMacro(tape, "{'EXIT', {X, _}}", "{ok, X}").made,
    functions: entry("case catch length(A) of ?M~(V) -> V; {'EXIT', _} -> failed; _ -> other end"),
  }),
  "handler whose variable a branch reads": (tape) => ({
    ...varyingMacro(tape, "{X}", "ok").made,
    functions: entry(
      `case catch length(A) of ${tape.pick(["{'EXIT', _Why} -> ?M~(_Why); V -> V", "2 -> two; _Why -> ?M~(_Why)"])} end`,
    ),
  }),
  "variable of a catch's operand": (tape) => ({
    functions: entry(
      `case catch length(${tape.pick(["[V || V <- A]", "fun(V) -> V end(A)", "A"])}) of ${tape.pick(["{'EXIT', V} -> {V}; V -> V", "{'EXIT', {V, V}} -> V; _ -> other", "{'EXIT', {_V, _V}} -> same; _ -> other", "{'EXIT', {V, S}} when V =:= B -> S; _ -> other", "{'EXIT', {{V, _}, V}} -> V; _ -> other"])} end`,
    ),
  }),
  "error that a handler takes apart": (tape) => ({
    functions: entry(
      `case catch ${tape.pick(["error(A)", "A + 1", "length(A)", "(1 = A)", "error({badarg, A})"])} of {'EXIT', ${tape.pick(["{badarg, _}", "{{badmatch, V}, _}", "{_, _} = V", "{_, [_ | _]}", "{(badarg), _}", "{-1, _}", '{"1" ++ _, _}', "(_)"])}} -> taken; _ -> other end`,
    ),
  }),
  "dropped catch whose name is matched again": (tape) => ({
    functions: entry(
      tape.pick([
        "_R = (catch probe:act(A)), _R = (catch probe:act(B)), ok",
        "{begin _R = (catch probe:act(A)), ok end, _R = B}",
        "case B of 1 -> _R = (catch probe:act(A)); _ -> _R = B end, _R",
        "_R = (catch probe:act(A)), #{_R => 1}",
        "_R = (catch probe:act(A)), fun() -> _R end()",
        "maybe ok ?= (catch probe:act(A)), probe:note(on) end, ok",
        "maybe catch probe:act(A) else _ -> other end",
      ]),
    ),
  }),
  "hoisted past a binding": (tape) => ({
    functions: entry(
      tape.pick([
        "{H, _} = probe:note({H = probe:act(A), B}), H",
        "{begin probe:note(H = probe:act(A)), H end, fun() -> H = B end()}",
        "probe:note({H = probe:act(A), I = probe:act(B)}), {I, H}",
        "probe:note({I = 1, H = probe:act(B)}), {H, I}",
        "probe:note({H = A, H = B}), H",
        "probe:note({H = A, [H || H <- [B]]}), H",
        "case {H = probe:act(A), B} of {_, H} -> same; _ -> H end",
        "try probe:note(H = probe:act(A)) of _ -> H catch _:_ -> failed end",
        "receive after length(H = A) - length(A) -> H end",
        "[H || E <- [A], _ <- [E], probe:note([H = E]) =/= B]",
        "(probe:act(F = fun probe:note/1))(probe:act(A)), F(B)",
        "probe:note(<<(H = A):8, (probe:act(B)):8>>), H",
        "probe:note(#{k => H = probe:act(A), k => probe:act(B)}), H",
        "probe:note(#{k => H = probe:act(A), probe:act(B) => 1}), H",
        "probe:note([H = probe:act(A) | probe:act(B)] ++ probe:act([])), H",
      ]),
    ),
  }),
  "macro that is a keyword or an operator": (tape) => {
    const [body, use] = tape.pick([
      ["catch", "?M~ probe:act(A)"],
      ["catch probe:act", "?M~(A), ok"],
      ["case catch", "?M~ length(A) of {'EXIT', _} -> failed; V -> V end"],
      ["and", "is_atom(A) ?M~ is_atom(B) =:= false"],
      ["is_atom(A) or", "?M~ is_atom(B) and is_list(A)"],
      ["=:= false", "is_atom(A) and is_atom(B) ?M~"],
      ["+ 1", "catch length(A) ?M~"],
      [", B", "catch length(A) ?M~"],
      ["H =", "probe:note(?M~ probe:act(A)), H"],
      ["float", "if ?M~(A) -> yes; true -> ?M~(A) end"],
      ["lists", "?M~:zf(fun erlang:is_atom/1, [A, B])"],
    ]);
    return { ...anywhere(tape, `-define(M~, ${body}).`), functions: entry(use) };
  },
  "parentheses that matter": (tape) => {
    const inner = tape.pick(["(catch probe:act(A))", "(H = probe:act(A))"]);
    const outer = tape.pick([
      `<<${inner}>>`,
      `<<${inner}/float>>`,
      `<<1:${inner}>>`,
      `<<-${inner}>>`,
      `<<${inner} || _ <- [1]>>`,
      `${inner}#{k => B}`,
      `${inner}(B)`,
      `probe:${inner}(B)`,
      `1 + ${inner} * 2`,
      `not${inner}`,
    ]);
    return {
      functions: entry(
        `R = ${outer},\n    ${inner.includes("H") && !outer.includes("||") ? "{R, H}" : "R"}`,
      ),
    };
  },
  "and, or in a directive or a pattern": (tape) =>
    tape.pick([
      {
        module: `-if(defined(ONE) ${tape.pick(["and", "or"])} defined(TWO) =:= false).\n-define(M~, yes).\n-else.\n-define(M~, no).\n-endif.`,
        functions: entry("?M~"),
      },
      { functions: entry("case #{false => 1} of #{(A and B) := V} -> V; _ -> none end") },
    ]),
  "keyword as a name": (tape) => ({
    hasOldAtoms: true,
    module: "-record(pot~, {maybe, else = 1}).\n-define(NAME~(X), X).",
    functions: entry(tape.pick(["#pot~{maybe = A}", "?NAME~(else)", "#pot~.else"])),
  }),
};
