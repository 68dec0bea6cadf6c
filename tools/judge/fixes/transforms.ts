/** Code that one of OTP's parse transforms reads or writes. */
import { entry, type Kinds, type Parts } from "./piece.js";
import { aliasPattern, oldTest, risky } from "./targets.js";

const MERL = ["syntax_tools/include/merl.hrl"];
const QLC = ["stdlib/include/qlc.hrl"];
const MATCH_SPECS = ["stdlib/include/ms_transform.hrl"];

export const TRANSFORMED: Kinds<Parts> = {
  "merl reads a variable": (tape) => ({
    libraries: MERL,
    functions: entry(
      `Res = (catch probe:act(B)),\n    erl_syntax:${tape.pick(['concrete(?Q("{result, _@Res@}"))', 'type(?Q("[_@Res@]"))'])}`,
    ),
  }),
  "merl binds a variable": (tape) => {
    const name = tape.pick(["Reason", "Thrown", "Got"]);
    return {
      libraries: MERL,
      functions: entry(
        `?Q("{_@${name}}") = merl:term({1}),\n    ${tape.pick([`catch ${risky(tape)}`, "case catch length(A) of {'EXIT', _} -> failed; Got -> ok end"])}`,
      ),
    };
  },
  qlc: (tape) => ({
    libraries: QLC,
    functions: entry(
      `qlc:e(qlc:q([${tape.pick([
        "H || E <- [A, B], (H = probe:note(E)) =/= ok",
        "H || E <- [A, B], (H = {E}) > 1",
        `E || E <- [A, B], ${oldTest(tape, "E")}`,
        "E || E <- [A, B], is_atom(E) or (E > 1)",
        "catch probe:act(E) || E <- [A, B]",
        "E || E <- [A, B], (catch length(E)) =:= 2",
        `{P, Q} || ${aliasPattern(tape)} <- [A]`,
      ])}]))`,
    ),
  }),
  ms_transform: (tape) => ({
    libraries: MATCH_SPECS,
    module: "-record(row~, {a, b}).",
    functions: entry(
      `ets:fun2ms(fun(${tape.pick([
        `{E, _}) when ${oldTest(tape, "E")} -> E`,
        "{E, F}) when is_atom(E) and (F > B) -> E",
        "{E, F}) -> is_atom(E) or is_atom(F)",
        "E) when record(E, row~) -> E",
        "E) when is_record(E, row~) -> E",
        "#row~{a = E}) -> E",
        "{E, 0.0} = F) -> {E, F}",
      ])} end)`,
    ),
  }),
  eunit: (tape) => ({
    libraries: ["eunit/include/eunit.hrl"],
    functions: `${entry(tape.pick(["ok", "_R = (catch probe:act(A)), ?assertEqual(B, _R)"]))}\n${tape.pick(["", "some~_test() -> helper~().", "some~_test_() -> [fun helper~/0]."])}\nhelper~() -> ok.`,
  }),
};
