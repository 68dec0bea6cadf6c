/** What the fixture of `deprecated_catch` cannot show: caches, comments that silence, and real generators. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { needs } from "../hosts.js";
import { project } from "./project.js";

const CALLER = "-export([f/1]).\nf(X) -> case catch b:g(X) of {'EXIT', _} -> none; Y -> {Y} end.\n";
const LONG_FORM = /throw:\w+ ->/g;

test("a proof is made again when a module that it followed a call into changes", () => {
  const box = project({
    "src/a.erl": CALLER,
    "src/b.erl": "-export([g/1]).\ng(X) -> d:h(X).\n",
    "src/d.erl": '-export([h/1]).\n-include("d.hrl").\nh(X) -> ?NEXT(X).\n',
    "src/d.hrl": "-define(NEXT(X), X + 1).\n",
  });
  const isShort = () =>
    box.run(["upgrade", "--diff", "src/a.erl"]).stdout.includes("try b:g(X) of");
  expect(isShort()).toBe(true);
  box.write("src/d.hrl", "-define(NEXT(X), throw(X)).\n");
  expect(isShort()).toBe(false);
  box.write("src/d.hrl", "-define(NEXT(X), X + 2).\n");
  expect(isShort()).toBe(true);
  box.write("test/d.erl", "-module(d).\n-export([h/1]).\nh(X) -> throw(X).\n");
  expect(isShort()).toBe(false);
});

test.each([
  [
    "answers calls that it does not export",
    "-export(['$handle_undefined_function'/2]).\ng(X) -> X + 1.\n'$handle_undefined_function'(_, _) -> throw(g).",
  ],
  ["loads a NIF", '-export([g/1, init/0]).\ng(X) -> X + 1.\ninit() -> erlang:load_nif("b", 0).'],
  [
    "has an unknown transform",
    "-export([g/1]).\n-compile({parse_transform, spin}).\ng(X) -> X + 1.",
  ],
  ["cannot be parsed", "-export([g/1]).\ng(X) -> X + ."],
])("nothing is proved of a module that %s", (_, forms) => {
  const box = project({ "src/a.erl": CALLER, "src/b.erl": `${forms}\n` });
  box.run(["upgrade", "src/a.erl"]);
  expect(box.read("src/a.erl")).toContain("case catching(fun() -> b:g(X) end) of");
});

test.each([
  ["erts/src/erlang.erl", "apply/3", "apply(M, F, A) -> erlang:apply(M, F, A).", "apply(X, g, [])"],
  ["src/gen_server.erl", "call/2", "call(X, _) -> X + 1.", "gen_server:call(X, hello)"],
  [
    "src/calendar.erl",
    "is_leap_year/1",
    "is_leap_year(X) -> throw(X).",
    "calendar:is_leap_year(X)",
  ],
])("nothing is proved of %s, which may not be what runs", (path, exported, definition, call) => {
  const box = project({
    "src/a.erl": CALLER.replace("b:g(X)", call),
    [path]: `-export([${exported}]).\n${definition}\n`,
  });
  box.run(["upgrade", "src/a.erl"]);
  expect(box.read("src/a.erl")).toContain(`case catching(fun() -> ${call} end) of`);
});

test("a later run calls the helper that is there", () => {
  for (const option of ["", "-compile(export_all).\n"]) {
    const box = project({ "src/a.erl": `-export([f/1, g/1]).\n${option}f(X) -> {catch X(1)}.\n` });
    box.run(["upgrade"]);
    box.run(["fmt", "src"]);
    box.write("src/a.erl", `${box.read("src/a.erl")}g(X) -> [catch X(2)].\n`);
    expect(box.run(["upgrade"]).status).toBe(0);
    expect(box.read("src/a.erl").match(LONG_FORM)).toHaveLength(1);
    expect(box.read("src/a.erl")).toMatch(/g\(X\) -> \[(catching\(fun|\?CATCHING\(X)/);
  }
});

test("a catch that is to stay is not rewritten to keep the helper in use", () => {
  const kept = "% platen:ignore-lint deprecated_catch\nf(X) -> {catch X(1)}.\n";
  const box = project({
    "src/a.erl": `-export([f/1]).\n${kept}-ifdef(TEST).\n-export([g/1]).\ng(X) -> {catch X(2)}.\n-endif.\n`,
  });
  expect(box.run(["upgrade"]).status).toBe(0);
  expect(box.read("src/a.erl")).toContain(kept);
  expect(box.read("src/a.erl")).toContain("g(X) -> {?CATCHING(X(2))}.");
});

test("the helper has a spec where the compiler asks for one", () => {
  const box = project({
    "rebar.config": "{erl_opts, [warn_missing_spec_all]}.\n",
    "src/a.erl": "-export([f/1]).\nf(X) -> {catch X(1)}.\n",
  });
  box.run(["upgrade"]);
  expect(box.read("src/a.erl")).toContain("-spec catching(fun(() -> term())) -> term().\n");
});

test("yecc and leex take the mended actions, which then do the same", (context) => {
  needs(context, "erl");
  const box = project({
    "src/words.xrl": `Definitions.
Rules.
[0-9a-z]+ : {token, {word, TokenLine, catch list_to_existing_atom(TokenChars ++ "k")}}.
\\s : skip_token.
Erlang code.
`,
    "src/pairs.yrl": `Nonterminals pair.
Terminals word.
Rootsymbol pair.
pair -> word word : case catch element(3, '$1') of '$end' -> none; First -> [First, ?CAUGHT('$2')] end.
Erlang code.
-define(CAUGHT(Token), element(1, catch throw(Token))).
`,
  });
  const script = `{ok, _} = leex:file(words), {ok, _} = yecc:file(pairs),
    [{ok, _} = compile:file(M, [report, warnings_as_errors, nowarn_deprecated_catch]) || M <- [words, pairs]],
    {ok, Tokens, _} = words:string("o o"), io:format("~p", [pairs:parse(Tokens)]),
    [ok = file:delete(F) || F <- filelib:wildcard("*.{erl,beam}")], halt().`;
  const run = () =>
    execFileSync("erl", ["-noshell", "-eval", script], { cwd: box.path("src"), encoding: "utf8" });
  expect(run()).toBe("{ok,[ok,word]}");
  expect(box.run(["upgrade"]).stderr).toContain("deprecated_catch: 3 mended\n");
  expect(run()).toBe("{ok,[ok,word]}");
});

test("a fun or a try takes the steps of a block without its begin and end", () => {
  const box = project({
    "src/a.erl": `-export([f/1]).
f(X) ->
    catch begin X(1), X(2) end,
    [catch begin
               X(3),
               X(4)
           end].
`,
  });
  box.run(["upgrade"]);
  expect(box.read("src/a.erl")).toContain(`
    try X(1), X(2) catch _:_ -> ok end,
    [catching(fun() ->
         X(3),
         X(4)
     end)].
`);
});
