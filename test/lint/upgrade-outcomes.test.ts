/** A safe fix keeps what the program does. Here a real Erlang runs both versions. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import {
  ONLY_ERRORS,
  QUIET_FUNCTIONS,
  raisesOnlyBadarg,
} from "../../src/analysis/code/quiet-functions.js";
import { RemoteId } from "../../src/analysis/ids.js";
import { isExecutable } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";
import { generatedFunctions, PRELUDE } from "./upgrade-programs.js";

const SEED = Number(process.env.PLATEN_SEED ?? 1);
const COUNT = Number(process.env.PLATEN_RUNS ?? 500);
const RULES =
  "deprecated_catch,obsolete_guard,obsolete_bool_op,export_var_subexpr,match_alias_pats";

/** Prints the first call of each function whose result, or order of notes, differs. Then the count of calls. */
const COMPARE = `#!/usr/bin/env escript
-mode(compile).
main([Before, After]) ->
    [Old, New] = [outcomes(Path) || Path <- [Before, After]],
    Differences = [{F, Args, Was, Is} || {{F, Args, Was}, {F, Args, Is}} <- lists:zip(Old, New), Was =/= Is],
    [io:format("~0p~n", [Each]) || Each <- lists:ukeysort(1, Differences)],
    io:format("~b calls~n", [length(Old)]).

outcomes(Path) ->
    {ok, Module, Code} = compile:file(Path, [binary, report_errors, no_copt, no_ssa_opt, no_bool_opt]),
    code:purge(Module),
    {module, Module} = code:load_binary(Module, Path, Code),
    Values = [1, 2.5, ok, true, false, 'EXIT', "12", [1 | ok], {1, ok}, {'EXIT', gone}, #{a => 1, b => ok},
        {pot, 1, ok}, {throw, ok}, {throw, {'EXIT', gone}}, {exit, {badarg, x}}, {error, badarg}],
    [
        {Name, [A, B], without_frames(outcome(Module, Name, [A, B]))}
     || {Name, 2} <- lists:sort(Module:module_info(exports)), A <- Values, B <- [1, ok, true, badarg, "12", {throw, 7}]
    ].

outcome(Module, Name, Arguments) ->
    put(notes, []),
    Result = try {returned, apply(Module, Name, Arguments)} catch Class:Reason -> {Class, Reason} end,
    {Result, get(notes)}.

without_frames([{M, F, _, Place} | _]) when is_atom(M), is_atom(F), is_list(Place) -> stack;
without_frames([Head | Tail]) -> [without_frames(Head) | without_frames(Tail)];
without_frames(Tuple) when is_tuple(Tuple) -> list_to_tuple([without_frames(Each) || Each <- tuple_to_list(Tuple)]);
without_frames(Other) -> Other.
`;

function upgraded(source: string, ...flags: string[]) {
  const box = sandbox({ "src/generated.erl": source, "compare.escript": COMPARE });
  const upgrade = (...args: string[]) =>
    box.run(["upgrade", `--select=${RULES}`, ...flags, ...args, "src"]);
  const { stderr } = upgrade();
  box.write("before/generated.erl", source);
  const output = execFileSync(
    "escript",
    ["compare.escript", "before/generated.erl", "src/generated.erl"],
    {
      cwd: box.path("."),
      encoding: "utf8",
    },
  );
  return { stderr, text: box.read("src/generated.erl"), lines: output.trim().split("\n"), upgrade };
}

test("generated code does the same after its safe fixes", (context) => {
  needs(context, "escript");
  const source = [PRELUDE, ...generatedFunctions(SEED, COUNT)].join("\n");
  const { stderr, text, lines, upgrade } = upgraded(source);
  expect(lines).toEqual([`${COUNT * 96} calls`]);
  expect(upgrade("--diff").stdout).toBe("");
  expect(text.split("% why").length).toBe(source.split("% why").length);
  for (const rule of RULES.split(","))
    expect(stderr).toMatch(new RegExp(`${rule}: \\d\\d+ mended`));
  for (const form of [
    /_:_ -> ok/,
    /try [^\n]* of\s/,
    /error:\w+:\w+ -> \w+ = \{/,
    /fun\(\) ->/,
    /Reason <- \[/,
  ])
    expect(text).toMatch(form);
});

test("the comparison sees what the unsafe fixes change, and those compile", (context) => {
  needs(context, "escript");
  const { lines } = upgraded(
    [PRELUDE, ...generatedFunctions(SEED, COUNT / 4)].join("\n"),
    "--unsafe-fixes",
  );
  expect(lines.length).toBeGreaterThan(5);
});

/** Prints, for each function, the kinds of what it returns and raises. */
const PROBE = `#!/usr/bin/env escript
-mode(compile).
main([Path]) ->
    {ok, Functions} = file:consult(Path),
    [io:format("~s~n", [lists:join(" ", [atom_to_list(Kind) || Kind <- kinds(Each)])]) || Each <- Functions].

kinds({Module, Name, Arity}) ->
    {_, Ref} = spawn_monitor(fun() ->
        process_flag(trap_exit, true),
        Table = ets:new(probed, []),
        ets:insert(Table, [{1, 1}, {'EXIT', gone}]),
        Values = [-1, 1, 2, 2.5, 'EXIT', process, memory, utf8, [], "12", "1.5", "<0.1.0>", [{'EXIT', gone}], [1 | 2],
            <<"12">>, <<"1.5">>, <<"AAAA">>, {'EXIT', gone}, {0, 1}, {2020, 1, 1}, #{'EXIT' => {'EXIT', gone}},
            fun(_) -> throw(called) end, self(), Table],
        exit(lists:usort([outcome(Module, Name, Each) || Each <- lists_of(Arity, Values)]))
    end),
    receive {'DOWN', Ref, _, _, Kinds} -> Kinds end.

lists_of(0, _) -> [[]];
lists_of(Length, Values) -> [[Value | Rest] || Rest <- lists_of(Length - 1, Values), Value <- Values].

outcome(Module, Name, Arguments) ->
    try apply(Module, Name, Arguments) of
        {'EXIT', _} -> exit_tuple;
        Value when is_boolean(Value); Value =:= ok -> Value;
        Value -> hd([Kind || Kind <- [integer, float, atom, list, binary, map, pid, tuple],
            erlang:(list_to_atom("is_" ++ atom_to_list(Kind)))(Value)] ++ [other])
    catch
        error:badarg -> badarg;
        error:undef -> undef;
        Class:_ -> Class
    end.
`;

test.skipIf(isExecutable)(
  "the quiet functions of OTP return and raise what their table says",
  (context) => {
    needs(context, "escript");
    const others = Object.entries(ONLY_ERRORS).flatMap(([module, ids]) =>
      ids.map((id) => RemoteId.of(module, id)),
    );
    const ids = [...QUIET_FUNCTIONS.keys(), ...others];
    const functions = ids.map(
      ({ module, local }) => `{${module}, ${local.name}, ${local.arity}}.\n`,
    );
    const box = sandbox({ "probe.escript": PROBE, functions: functions.join("") });
    const lines = execFileSync("escript", ["probe.escript", "functions"], {
      cwd: box.path("."),
      encoding: "utf8",
    }).split("\n");
    const surprises = ids.flatMap((id, at) => {
      const kinds: readonly string[] | undefined = QUIET_FUNCTIONS.get(id);
      const isExpected = (kind: string) => {
        if (kind === "badarg" || kind === "error")
          return kind === "badarg" || !raisesOnlyBadarg(id);
        if (["throw", "exit", "undef"].includes(kind)) return false;
        return (
          kinds === undefined ||
          kinds.includes(kind) ||
          (kinds.includes("other") && kind !== "exit_tuple")
        );
      };
      return lines[at].split(" ").flatMap((kind) => (isExpected(kind) ? [] : `${id}: ${kind}`));
    });
    expect(surprises).toEqual([]);
  },
);
