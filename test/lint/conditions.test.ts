import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../src/analysis/conditions/conditions.js";
import { parse } from "../../src/tree/parse.js";
import { releaseOf } from "../../tools/erlang-releases.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";
import { guardExpressions } from "./guard-expressions.js";

const SEED = Number(process.env.PLATEN_SEED ?? 1);

function verdict(condition: string, isDefined = (name: string) => name === "ON") {
  const [form] = parse(`-if(${condition}).\n`).tree.forms;
  return form.type === "Directive" ? evaluate(form.arguments[0], isDefined) : undefined;
}

test.each([
  ['length("abc") > 2 andalso defined(ON)', "true"],
  ["erlang:map_get(a, #{a => 1 bsl 70}) =:= 1180591620717411303424", "true"],
  ['~"é" =:= <<195, 169>> andalso ~s"a" =:= [97]', "true"],
  ["is_atom(node()) and is_pid(self())", "true"],
  ["0.0 =:= -0.0", "false"],
  ["27", "false"],
  ["not (hd([]) == 1)", "false"],
  ["Unbound == Unbound", "false"],
  ["node() == nonode@nohost", undefined],
  ["<<1:16/native>> == <<1, 0>>", undefined],
  ["1 bsl (1 bsl 40) > 0", undefined],
  ["<<0:(1 bsl 40)>> > 0", undefined],
  ["true orelse lists:member(a, [a])", undefined],
  ["true orelse unknown()", undefined],
  ["1 < 2 == true", undefined],
])("%s is %s", (condition, expected) => {
  expect(verdict(condition)).toBe(expected);
});

test("only the macros that evaluation reaches are asked for", () => {
  const asked: string[] = [];
  verdict("defined(A) orelse defined(B)", (name) => asked.push(name) > 0);
  expect(asked).toEqual(["A"]);
});

/** Prints the value of each expression as source, or `raised`. */
const VALUES = `#!/usr/bin/env escript
main([Path]) ->
    {ok, Text} = file:read_file(Path),
    io:setopts([{encoding, unicode}]),
    [io:format("~tw~n", [value(Line)]) || Line <- string:lexemes(unicode:characters_to_list(Text), "\\n")].

value(Line) ->
    try
        {ok, Tokens, _} = erl_scan:string(Line ++ " ."),
        {ok, Expressions} = erl_parse:parse_exprs(Tokens),
        {value, Value, _} = erl_eval:exprs(Expressions, []),
        Value
    catch _:_ -> raised
    end.
`;

/** Prints what epp makes of each condition. A refusal comes before its `false`. */
const VERDICTS = `#!/usr/bin/env escript
main([Path]) ->
    {ok, Forms} = epp:parse_file(Path, [{macros, ['ON']}]),
    [show(Form) || Form <- Forms].

show({attribute, _, taken, Verdict}) -> io:format("~w~n", [Verdict]);
show({error, _}) -> io:format("refused ");
show(_) -> ok.
`;

test("random conditions get the verdict of epp", (context) => {
  needs(context, "escript");
  const box = sandbox({ "values.escript": VALUES, "verdicts.escript": VERDICTS });
  function answers(script: string, lines: string[]): string[] {
    box.write("input", lines.join("\n"));
    const output = execFileSync("escript", [box.path(script), box.path("input")]);
    return output.toString().trimEnd().split("\n");
  }

  const expressions = fc.sample(guardExpressions(releaseOf()), { seed: SEED, numRuns: 2500 });
  const values = answers("values.escript", expressions);
  // Most expressions are no booleans, so each is also compared with the value that Erlang gives it.
  const conditions = expressions.flatMap((expression, at) =>
    values[at] === "raised" || /<\d+\.\d+\.\d+>|@/.test(values[at])
      ? [`[${expression}] /= []`]
      : [expression, `(${expression}) =:= ${values[at]}`],
  );
  const expected = answers(
    "verdicts.escript",
    conditions.map((each) => `-if(${each}).\n-taken(true).\n-else.\n-taken(false).\n-endif.\n`),
  ).map((answer) => (answer.startsWith("refused") ? undefined : answer));

  expect(expected).toHaveLength(conditions.length);
  for (const outcome of ["true", "false", undefined])
    expect(expected.filter((each) => each === outcome).length).toBeGreaterThan(15);
  const wrong = conditions.flatMap((condition, at) =>
    verdict(condition) === expected[at] ? [] : `${condition} is ${expected[at]}`,
  );
  expect(wrong.sort((a, b) => a.length - b.length).slice(0, 20)).toEqual([]);
});
