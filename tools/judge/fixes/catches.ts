/** Catches whose rewrite rests on another module, on a function of OTP, or on where the helper can stand. */
import type { Tape } from "../properties/tape.js";
import { either } from "./branches.js";
import { entry, type Kinds, lines, type Parts } from "./piece.js";
import { risky } from "./targets.js";

/** With every shape of clause that has a short form. */
function caseOf(tape: Tape, subject: string): string {
  const clauses = tape.pick([
    "{'EXIT', _} -> failed; V -> {ok, V}",
    "{'EXIT', Why} -> {failed, Why}; V -> V",
    "{'EXIT', Why} -> probe:note(Why), Why; V -> V",
    "{'EXIT', _} = Fault -> [Fault]; V -> V",
    "Fault = {'EXIT', _} -> fun(Fault) -> Fault end(1); V -> V",
    "{'EXIT', {badarg, _}} -> badarg; V -> V",
    "V when is_integer(V) -> V; Other -> {other, Other}",
    "V when is_integer(V) andalso V > 1 -> V; _ -> other",
    "V when is_integer(V) orelse is_tuple(V) -> V; _ -> other",
    "V when is_record(V, 'EXIT', 2) -> V; _ -> other",
    "V when V =:= ok; is_list(V) -> V; Other -> Other",
    "{_, V} -> V; _ -> other",
  ]);
  return `case catch ${subject} of ${clauses} end`;
}

/** Of a function of `N`: some are quiet, and the others nearly so. */
const body = (tape: Tape) =>
  tape.pick([
    "N + 1",
    "N",
    "throw(N)",
    "exit(N)",
    "{'EXIT', N}",
    "{N, N}",
    "probe:act(N)",
    "case N of M when is_integer(M) -> M; _ -> 0 end",
    "case N of M when is_integer(M); is_tuple(M) -> M; _ -> 0 end",
    "case probe:act(N) of ok -> 1; M -> M end",
    "case length(N) of 1 -> one; M -> M end",
    "case N of {_, _} = M -> M; _ -> 0 end",
    "M = length(N), hd([fun(M) -> M end(N), M]), M",
    "M = 1, hd([M || M <- [N]])",
    "try probe:act(N), 1 catch _:_ -> 0 end",
    "try probe:act(N), 1 catch _ -> 0 end",
    "try probe:act(N), 1 catch exit:_ -> 0 end",
    "try probe:act(N), 1 catch throw:N -> 0 end",
    "try probe:act(N), 1 catch _:M when M =:= 7 -> 0 end",
    "try length(N) of _ -> throw(N) catch _:_ -> 0 end",
    "try length(N) catch _:_ -> 0 after probe:act(N) end",
    "catch probe:act(N), 1",
    "catch length(N)",
    "receive after 0 -> N end",
    "lists:reverse([], N)",
  ]);

const tupleOf = (tape: Tape) => `{catch ${risky(tape)}}`;

export const CATCHES: Kinds<Parts> = {
  "catch of a local function": (tape) => ({
    functions: `${entry(caseOf(tape, "local~(A)"))}\nlocal~(N) -> ${body(tape)}.`,
  }),
  "catch of another module's function": (tape) => ({
    functions: entry(caseOf(tape, "callee:far~(A)")),
    callee: lines(
      `far~(N) -> ${tape.pick(["near~(N)", "callee:near~(N)", "near~(N), 1"])}.`,
      tape.oneIn(2)
        ? `near~(N) -> ${body(tape)}.`
        : either(tape, `near~(N) -> ${body(tape)}.`, "near~(N) -> N + 1."),
    ),
  }),
  "catch of a function of OTP": (tape) => ({
    functions: entry(
      caseOf(
        tape,
        tape.pick([
          "list_to_integer(A)",
          "lists:nthtail(1, A)",
          "lists:append([], A)",
          "lists:sum([A])",
          "lists:last([A])",
          "lists:map(fun probe:act/1, [A])",
          "maps:get(a, #{a => A})",
          "string:to_upper(A)",
          "gen_server:call(A, B)",
        ]),
      ),
    ),
  }),
  "catch that a local function returns": (tape) => {
    const use = () =>
      tape.pick([
        "inner~(A), done",
        "_ = outer~(A), done",
        "[outer~(X) || X <- [A, B]], done",
        "catch inner~(A), done",
        "outer~(A)",
        "{inner~(A)}",
        "(fun inner~/1)(A)",
        "lists:map(fun(X) -> outer~(X) end, [A])",
        "?USE~(inner~(A))",
      ]);
    return {
      module: either(tape, "-define(USE~(X), X).", "-define(USE~(X), begin X, done end)."),
      functions: lines(
        either(tape, entry(use()), entry(use())),
        `outer~(${tape.pick(["ok", "1"])}) -> outer~(2);\nouter~(A) -> inner~(A).`,
        "inner~(A) -> catch probe:act(A).",
      ),
    };
  },
  "catch of a block": (tape) => {
    const block = tape.pick([
      "begin V1 = A, length(V1) end",
      "begin\n    probe:note(B),\n    hd(A)\nend",
    ]);
    return {
      functions: entry(
        tape.pick([caseOf(tape, block), `{catch ${block}}`, `catch ${block}, done`]),
      ),
    };
  },
  "helper for some branches": (tape) => {
    const version = () => entry(tape.oneIn(3) ? "none" : tupleOf(tape));
    return { functions: either(tape, version(), version()) };
  },
  "helper for a macro's argument": (tape) => ({
    module: either(tape, "-define(SHOW~(X), X).", "-define(SHOW~(X), ok)."),
    functions: entry(
      tape.pick([`?SHOW~(${tupleOf(tape)})`, `[?SHOW~(${tupleOf(tape)}), catch hd(B)]`]),
    ),
  }),
  "helper under export_all": (tape) => ({
    module: either(tape, "-compile([export_all, nowarn_export_all])."),
    functions: entry(`{${tupleOf(tape)}, catch {${tupleOf(tape)}}}`),
  }),
  "helper whose name is taken": (tape) => ({
    module: tape.pick(["", "-ifndef(CATCHING).\n-define(CATCHING(X), X).\n-endif."]),
    functions: lines(
      entry(`{${tupleOf(tape)}, catching(${Array(tape.pick([1, 1, 2])).fill("B")})}`),
      "-ifndef(TAKEN).\n-define(TAKEN, true).\ncatching(X) -> X.\ncatching(X, _) -> X.\n-endif.",
    ),
  }),
  "helper as a segment or a callee": (tape) => ({
    functions: entry(
      tape.pick([
        "<<(catch length(A))>>",
        "<<1:(catch length(A))>>",
        "<<(catch <<A>>) || _ <- [1]>>",
        "(catch probe):act(A)",
        "(catch #{a => hd(A)})#{b => B}",
        "-(catch length(A))",
      ]),
    ),
  }),
};
