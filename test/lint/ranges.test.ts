/** A finding has a start and an end, and what lies between them is what it is about. */
import { expect, test } from "vitest";
import { sandbox } from "../sandbox.js";

const SOURCE = `-module(kiln).
-export([fire/1, gone/0]).
-include("kiln.hrl").
-define(IDLE,
        1).
-define(TRY(Step), catch Step()).
-record(pot, {glaze, idle}).
% platen:ignore-lint unsafe_var
fire(Pot) when integer(Pot) ->
    Cones = {"🔥é", Cold, Pot#pot.glaze, Pot#pot.size, #jar{}},
    lists:nope(Pot,
               1),
    catch cool(Pot,
               2),
    ?TRY(Pot),
    io:format("~p ~p", [Pot]),
    (Pot > 1) and (Pot < 9),
    erlang:now().
-spec stack() -> shelf().
stack() ->
    ok.
`;

test("each rule marks the text that it is about", () => {
  const box = sandbox({ "src/kiln.erl": SOURCE, "src/kiln.hrl": "" });
  const { files } = JSON.parse(box.run(["lint", "--select=all", "--reporter=json"]).stdout);
  const lines = SOURCE.split("\n").map((line) => [...line]);
  const offsetOf = (line: number, column: number) =>
    lines
      .slice(0, line - 1)
      .flatMap((each) => [...each, "\n"])
      .join("").length + lines[line - 1].slice(0, column - 1).join("").length;
  const marked = files
    .find(({ path }) => path.endsWith(".erl"))
    .diagnostics.map(({ code, line, column, endLine, endColumn }) => [
      code,
      SOURCE.slice(offsetOf(line, column), offsetOf(endLine, endColumn)),
    ]);
  expect(marked).toMatchInlineSnapshot(`
    [
      [
        "undefined_function",
        "-export",
      ],
      [
        "unused_macros",
        "-define(IDLE,
            1).",
      ],
      [
        "unused_record_fields",
        "idle",
      ],
      [
        "unused_ignores",
        "% platen:ignore-lint unsafe_var",
      ],
      [
        "exports_not_used",
        "fire",
      ],
      [
        "obsolete_guard",
        "integer",
      ],
      [
        "unused_vars",
        "Cones",
      ],
      [
        "unbound_var",
        "Cold",
      ],
      [
        "undefined_field",
        "size",
      ],
      [
        "undefined_record",
        "jar",
      ],
      [
        "undefined_function_calls",
        "lists:nope",
      ],
      [
        "undefined_functions",
        "lists:nope",
      ],
      [
        "deprecated_catch",
        "catch cool(Pot,
                   2)",
      ],
      [
        "undefined_function",
        "cool",
      ],
      [
        "deprecated_catch",
        "TRY",
      ],
      [
        "format_string",
        "[Pot]",
      ],
      [
        "obsolete_bool_op",
        "and",
      ],
      [
        "deprecated_function_calls",
        "erlang:now",
      ],
      [
        "deprecated_functions",
        "erlang:now",
      ],
      [
        "replaced_function_calls",
        "erlang:now",
      ],
      [
        "undefined_type",
        "shelf",
      ],
      [
        "unused_function",
        "stack",
      ],
    ]
  `);
});

test("SARIF and GitHub get the end, GitHub its column only within a line", () => {
  const box = sandbox({ "a.erl": "-module(a).\n-define(A,\n  1).\nidle() -> ok.\n" });
  const { runs } = JSON.parse(box.run(["lint", "--reporter=sarif"]).stdout);
  expect(runs[0].results.map(({ locations }) => locations[0].physicalLocation.region)).toEqual([
    { startLine: 2, startColumn: 1, endLine: 3, endColumn: 6 },
    { startLine: 4, startColumn: 1, endLine: 4, endColumn: 5 },
  ]);
  expect(box.run(["lint", "--reporter=github"]).stdout.match(/line=.*?,title/g)).toEqual([
    "line=2,endLine=3,col=1,title",
    "line=4,endLine=4,col=1,endColumn=5,title",
  ]);
});
