/** Generates functions `f(A, B)` full of what the upgrade rules rewrite, and of what nearly is. */
import fc from "fast-check";

/** What each generated module has before its functions. `note` records the order of evaluation. */
export const PRELUDE = `-record(pot, {cone, glaze}).
-define(SAFELY(X), (catch X)).
-define(BARE(X), catch X).
-define(TWICE(X), {X, X}).
-define(QUIETLY(X), begin catch X, quiet end).
-define(BOTH(X, Y), (X and Y)).
-define(PLUS_ONE(X), X + 1).

note(Value) -> put(notes, [Value | get(notes)]), Value.
act({Class, Reason}) when Class =:= throw; Class =:= exit; Class =:= error ->
    erlang:raise(Class, note(Reason), []);
act(Value) -> note(Value).
double(N) when is_integer(N) -> 2 * N.
sized([]) -> {ok, 0};
sized([_ | Rest]) -> {ok, N} = sized(Rest), {ok, N + 1}.
leaves(1) -> exit({gone, 1});
leaves(N) -> N + 1.
tosses(1) -> throw(7);
tosses(N) -> N + 1.
tags(X) -> {X, reason}.
`;

const CALLS = [
  ..."act double sized leaves tosses tags length hd list_to_integer atom_to_list is_atom".split(
    " ",
  ),
  ..."lists:reverse lists:sum list_to_float note".split(" "),
];

export function generatedFunctions(seed: number, count: number): string[] {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit: number) => numbers.next().value % limit;
  const pick = (...choices: (string | (() => string))[]) => {
    const choice = choices[below(choices.length)];
    return typeof choice === "string" ? choice : choice();
  };
  const some = (most: number, make: () => string) => Array.from({ length: 1 + below(most) }, make);
  let variables = 0;
  // The first few are the names that a fix would like to take.
  const fresh = () => ["Reason", "Thrown", "Value", "Stack2"][variables++] ?? `V${variables}`;
  const atom = () => pick("A", "A", "B", "B", "1", "ok", '"12"');
  const blank = () => pick(" ", " ", " ", " ", "\n        ", " % why\n        ");

  const value = (depth: number): string =>
    depth === 0
      ? pick(
          atom,
          () => `${pick(...CALLS)}(${atom()})`,
          () => `${pick(...CALLS)}(${atom()})`,
          "A + B",
        )
      : pick(
          () => value(0),
          () => value(0),
          () => `{${value(depth - 1)},${blank()}${value(depth - 1)}}`,
          () => `(catch${blank()}${value(depth - 1)})`,
          () => `note(catch ${value(depth - 1)})`,
          () => `?${pick("SAFELY", "QUIETLY", "TWICE")}(${pick("", "catch ")}${value(0)})`,
          () => `[?BARE(${value(0)}), ?PLUS_ONE(catch ${value(0)})]`,
          () => `[x || _ <- [1, 2], (catch ${value(0)}) =:= ok]`,
          () => caseCatch(depth - 1),
          () => `begin ${body(depth - 1)} end`,
        );

  const handler = () => {
    const [one, other] = [fresh(), fresh()];
    return pick(
      "{'EXIT', _} -> failed",
      "{'EXIT', _} -> failed",
      `{'EXIT', _${one}} -> note(failed)`,
      `{'EXIT', ${one}} -> {failed, ${one}}`,
      `{'EXIT', {${one}, _}} -> {failed, ${one}}`,
      `{'EXIT', {${one}, ${other}}} -> {${one}, ${other}}`,
      `{'EXIT', {${one}, _}} when is_atom(${one}) -> named`,
      `{'EXIT', _} = ${one} -> ${one}`,
      "{'EXIT', {badarg, _}} -> badarg",
      "{'EXIT', {B, _}} -> same",
      "{'EXIT', B} -> same",
    );
  };
  const taker = (depth: number, isLast: boolean) => {
    const name = fresh();
    const open = [
      `${name} -> {got, ${name}}`,
      `${name} -> ${name}`,
      "_ -> other",
      () => `_ -> ${value(depth)}`,
    ];
    return pick(
      ...open,
      ...(isLast ? open : []),
      `${name} when is_${pick("integer", "list", "number", "tuple", "boolean")}(${name}) -> {typed, ${name}}`,
      `{ok, ${name}} -> ${name}`,
      `{${name}, _} -> ${name}`,
      "true -> yes; false -> no",
      "B -> same",
    );
  };
  function caseCatch(depth: number): string {
    const subject = pick(
      `catch ${value(0)}`,
      `(catch ${value(0)})`,
      () => `catch (${value(depth)})`,
    );
    const [first, last] = [below(3) === 0 ? [taker(depth, false)] : [], taker(depth, true)];
    const clauses = [...first, ...(below(4) === 0 ? [] : some(2, handler)), last];
    return `case ${subject} of${blank()}${clauses.join(`;${blank()}`)}${blank()}end`;
  }

  const step = (depth: number) =>
    pick(
      () => `catch ${value(depth)}`,
      () => `_ = (catch ${value(depth)})`,
      () => `${fresh()} = (catch ${value(depth)})`,
      () => `[catch act(X) || X <- [A, B]]`,
      () => `lists:foreach(fun(X) -> catch act(X) end, [A, B])`,
      () => `is_atom(A) andalso (catch ${value(0)})`,
      () =>
        `try catch ${value(0)} of Tried${++variables} -> note(Tried${variables}) after catch act(B) end`,
      () => `if A =:= B -> catch ${value(0)}; true -> ok end`,
    );
  const body = (depth: number): string =>
    [
      ...some(2, () => step(depth)),
      pick(
        () => value(depth),
        () => step(depth),
      ),
    ].join(",\n    ");

  const test = (inGuard: boolean, depth: number): string => {
    const leaves = [
      "(A > B)",
      "is_atom(A)",
      "is_list(B)",
      "(B =:= 1)",
      "A",
      "B",
      "(length(B) > 1)",
    ];
    const effects = inGuard ? [] : ["note(is_atom(B))", "(act(A) =:= ok)"];
    if (depth === 0) return pick(...leaves, ...leaves.slice(0, 4), ...effects);
    const side = () => test(inGuard, below(depth));
    const operator = pick("and", "and", "or", "or", "andalso", "orelse", "xor");
    const joined = `${side()} ${operator} ${side()}`;
    return pick(
      joined,
      joined,
      `(${joined})`,
      `not (${joined})`,
      `(${joined} =:= false)`,
      `?BOTH(${side()}, ${side()})`,
    );
  };

  const leak = () => {
    const name = fresh();
    const other = () => pick(atom, atom, () => value(0));
    const bound = pick(
      `${name} = ${value(0)}`,
      `{_, ${name}} = ${value(0)}`,
      `case A of 1 -> ${name} = 1; _ -> ${name} = act(B) end`,
    );
    return pick(
      `note({${other()}, ${bound}, ${other()}}),\n    ${name}`,
      `note([${other()} | ${bound}]), ${name}`,
      `case note(${bound}) of ok -> ${name}; _ -> [${name}] end`,
      `(${bound}) =/= ${other()} andalso ${name}`,
      `note(#{${other()} => ${bound}}), ${name}`,
      `[${name} || _ <- [1, 2], (${bound}) =/= ${other()}]`,
      `[${name} || _ <- [1, 2], ${pick("length", "note", "double")}(${bound}) > 1]`,
      `[${name} || _ <- [1, 2], not is_atom(${bound})]`,
    );
  };

  const alias = () => {
    const names: string[] = [];
    const part = () =>
      pick(
        "_",
        "1",
        "ok",
        "B",
        () => names[names.push(fresh()) - 1],
        () => names[names.push(fresh()) - 1],
      );
    const shapes = [
      () => `{${part()}, ${part()}}`,
      () => `[${part()} | ${part()}]`,
      () =>
        pick(
          () => `[${part()}, ${part()}]`,
          () => `[${part()} | ${part()}]`,
          () => `[${part()}, ${part()} | ${part()}]`,
        ),
      () => `#{${pick("a", "b")} := ${part()}}`,
      () => `#pot{${pick("cone", "glaze")} = ${part()}}`,
    ];
    const shape = shapes[below(shapes.length)];
    const pattern = [
      shape(),
      ...some(2, () => pick(...Array(6).fill(shape), part, shapes[below(shapes.length)])),
    ].join(" = ");
    return `case A of ${pattern} -> [${names}]; _ -> none end`;
  };

  const exported = () => {
    const name = fresh();
    return `case catch ${value(0)} of {'EXIT', _} -> ${name} = 0; _ -> ${name} = 1 end,\n    ${name}`;
  };

  return Array.from({ length: count }, (_, at) => {
    variables = 0;
    const rest = pick(
      () => `->\n    ${body(below(3))}`,
      () => `->\n    ${caseCatch(0)}`,
      () => `->\n    ${caseCatch(0)}`,
      () => `->\n    ${caseCatch(1)}`,
      () =>
        `->\n    case catch ${pick("double", "length", "sized")}(A) of ${handler()}; ${taker(0, true)} end`,
      () => `->\n    ${pick(exported, alias, alias, alias, alias)}`,
      () => `->\n    ${leak()}`,
      () => `->\n    ${test(false, 1 + below(3))}`,
      () =>
        `when ${pick(
          () => test(true, 1 + below(3)),
          () => test(true, 2),
          "integer(A)",
          "float(A), list(B)",
        )} -> yes;\nf${at}(_, _) -> no`,
    );
    return `f${at}(A, B) ${rest}.\n`;
  });
}
