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
      module: `-record(pot~, {a = ${tape.pick([`${name} = 1`, `fun() -> ${name} = 1 end()`, `[${name} || ${name} <- [1]]`])}}).`,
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
  "keyword as a name": (tape) => ({
    hasOldAtoms: true,
    module: "-record(pot~, {maybe, else = 1}).\n-define(NAME~(X), X).",
    functions: entry(tape.pick(["#pot~{maybe = A}", "?NAME~(else)", "#pot~.else"])),
  }),
};
