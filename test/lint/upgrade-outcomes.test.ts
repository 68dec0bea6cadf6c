/** A safe fix keeps what the program does. Here a real Erlang runs both versions. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ANY_VALUE, bitsOf } from "../../src/analysis/code/outcome-bits.js";
import { ONLY_BADARG } from "../../src/analysis/code/outcomes.js";
import { functionId, RemoteId } from "../../src/analysis/ids.js";
import { modulesWithOutcomes, outcomesIn } from "../../src/host/otp/otp-outcomes.js";
import { canProbe, probe, surprisesIn } from "../../tools/build/otp-table/probe.js";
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

function sourceOf(functions: string[], exportsAll: boolean): string {
  const exports = exportsAll
    ? "-compile([export_all, nowarn_export_all])."
    : `-export([${functions.map((_, at) => `f${at}/2`).join(", ")}]).`;
  return ["-module(generated).", exports, PRELUDE, ...functions].join("\n");
}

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

test.for([
  ["a function", /catching\(fun\(\) ->/],
  ["a macro", /\?CATCHING\(/],
] as const)(
  "generated code does the same after its safe fixes, with %s for a helper",
  ([kind, call], context) => {
    needs(context, "escript");
    const isMacro = kind === "a macro";
    const count = isMacro ? COUNT / 2 : COUNT;
    const source = sourceOf(generatedFunctions(SEED + Number(isMacro), count), isMacro);
    const { stderr, text, lines, upgrade } = upgraded(source);
    expect(lines).toEqual([`${count * 96} calls`]);
    expect(upgrade("--diff").stdout).toBe("");
    expect(text.split("% why").length).toBe(source.split("% why").length);
    for (const rule of isMacro ? [] : RULES.split(","))
      expect(stderr).toMatch(new RegExp(`${rule}: \\d\\d+ mended`));
    for (const form of [
      /_:_ -> ok/,
      /try [^\n]* of\s/,
      /error:\w+:\w+ -> \{\w+, \{/,
      call,
      /Reason <- \[/,
    ])
      expect(form.test(text), `${form}`).toBe(true);
    expect(text.match(/throw:\w*Thrown\d* ->/g)).toHaveLength(1);
    expect(text.match(/case\s+\(?try\b.*/g)).toBeNull();
  },
);

test("the comparison sees what the unsafe fixes change, and those compile", (context) => {
  needs(context, "escript");
  const { lines } = upgraded(
    sourceOf(generatedFunctions(SEED, COUNT / 4), false),
    "--unsafe-fixes",
  );
  expect(lines.length).toBeGreaterThan(5);
});

test.skipIf(isExecutable)(
  "the functions in the table of OTP return and raise what it says",
  (context) => {
    needs(context, "escript");
    const all = modulesWithOutcomes()
      .flatMap((module) => [...outcomesIn(module)])
      .filter(([id]) => canProbe(id));
    // Three arguments take 15,625 calls, so the generator alone tries all of those.
    const chosen = all.filter(
      ([id], at) => id.local.arity < 3 || ONLY_BADARG.has(id) || at % 8 === SEED % 8,
    );
    const seen = probe(
      "escript",
      chosen.map(([id]) => id),
    );
    const surprises = chosen.flatMap(([id, bits], at) => [
      ...surprisesIn(seen[at], bits).map((name) => `${id}: ${name}`),
      ...(ONLY_BADARG.has(id) && seen[at].includes("error") ? [`${id}: another error`] : []),
    ]);
    expect(surprises).toEqual([]);
    expect(chosen.map(([id]) => id)).toEqual(expect.arrayContaining([...ONLY_BADARG]));
    expect(chosen.length).toBeGreaterThan(400);
  },
);

test.skipIf(isExecutable)("the probe sees a throw, and a term that is handed back", (context) => {
  needs(context, "escript");
  const ids = [functionId("map", 2), functionId("append", 2)].map((id) => RemoteId.of("lists", id));
  const surprises = probe("escript", ids).map((seen) => surprisesIn(seen, bitsOf("other")));
  expect(surprises).toEqual([["throws"], ["any"]]);
  expect(ids.map((id) => outcomesIn("lists").get(id))).toEqual([undefined, ANY_VALUE]);
});
