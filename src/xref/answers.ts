/** An answer with names in place of numbers: in the shape that `xref:q/2` gives, and as lines of text. */
import { memoized } from "../common/memoized.js";
import { isTuple, nameOf, type Term } from "../syntax/terms/term.js";
import { spell } from "../tree/spell.js";
import { calleeOf, callerOf } from "./number-sets.js";
import type { ProgramGraph } from "./program-graph.js";
import type { Answer } from "./query.js";

/** Each name is written as in a query, such as `shop:total/1` or `'Shop'`. A list is a component. */
type Vertex = string | string[];

export type NamedAnswer =
  | { kind: "number"; value: number }
  | { kind: "vertices"; level: string; value: Vertex[] }
  | { kind: "edges"; level: string; value: [Vertex, Vertex][] }
  | { kind: "chain"; level: string; value: string[] | false };

const LEVEL_NAMES = { Fun: "function", Mod: "module", App: "application" };

export function nameOfParts([module, name, arity]: readonly [string, string?, number?]): string {
  const atom = (value: string) => spell({ type: "Atom", value });
  return name === undefined ? atom(module) : `${atom(module)}:${atom(name)}/${arity}`;
}

/** Sets come sorted. */
export function withNames(answer: Answer, graph: ProgramGraph): NamedAnswer {
  if (answer.kind === "number") return answer;
  const level = LEVEL_NAMES[answer.level];
  const named = memoized((vertex: number) => nameOfParts(graph.partsOf(vertex, answer.level)));
  if (answer.kind === "chain")
    return { kind: "chain", level, value: answer.vertices?.map(named) ?? false };
  const { components, items } = answer;
  const vertexOf = memoized(
    (at: number): Vertex => components?.[at].map(named).sort() ?? named(at),
  );
  if (answer.kind === "vertices")
    return { kind: "vertices", level, value: Array.from(items, vertexOf).sort() };
  const value = Array.from(items, (pair): [Vertex, Vertex] => [
    vertexOf(callerOf(pair)),
    vertexOf(calleeOf(pair)),
  ]);
  return {
    kind: "edges",
    level,
    value: value.sort(([a, b], [c, d]) => compare(a, c) || compare(b, d)),
  };
}

function compare(one: Vertex, other: Vertex): number {
  // Two components have no member in common, so their first members decide.
  const [a, b] = [one, other].map((each) => (typeof each === "string" ? each : each[0]));
  return a < b ? -1 : Number(a > b);
}

export function linesOf(answer: NamedAnswer): string[] {
  const shown = (vertex: Vertex) =>
    typeof vertex === "string" ? vertex : `[${vertex.join(", ")}]`;
  switch (answer.kind) {
    case "number":
      return [`${answer.value}`];
    case "chain":
      return [answer.value ? answer.value.join(" -> ") : "false"];
    case "vertices":
      return answer.value.map(shown);
    case "edges":
      return answer.value.map((ends) => ends.map(shown).join(" -> "));
  }
}

const MOST_SHOWN = 3;

/** How an answer differs from what `xref:q/2` is expected to give, as words that follow "the query". Order does not count in a set. */
export function differenceFrom(expected: Term, answer: NamedAnswer): string | undefined {
  const found = linesOf(answer);
  if (answer.kind === "number")
    return expected === answer.value
      ? undefined
      : `gives ${found}, which is not the expected result`;
  if (answer.kind === "chain") {
    // Of several shortest chains, xref may have picked another.
    const isAlike = answer.value
      ? Array.isArray(expected) && expected.length === answer.value.length
      : expected === "false";
    return isAlike ? undefined : `gives ${found}, which is not the expected result`;
  }
  if (!Array.isArray(expected)) return "gives a list, which is not the expected result";
  const [wanted, got] = [new Set(expected.map(lineOfTerm)), new Set(found)];
  const some = (lines: string[]) =>
    lines.slice(0, MOST_SHOWN).join(", ") +
    (lines.length > MOST_SHOWN ? ` and ${lines.length - MOST_SHOWN} more` : "");
  const [extra, lacking] = [
    found.filter((line) => !wanted.has(line)),
    [...wanted].filter((line) => !got.has(line)),
  ];
  const parts = [
    extra.length > 0 ? `unexpectedly gives ${some(extra)}` : [],
    lacking.length > 0 ? `does not give ${some(lacking)}` : [],
  ];
  return parts.flat().join(", and ") || undefined;
}

/** A member of what `xref:q/2` gives, as `linesOf` writes it. */
export function lineOfTerm(term: Term): string {
  if (Array.isArray(term)) return `[${term.map(lineOfTerm).sort().join(", ")}]`;
  if (!isTuple(term)) return nameOfParts([nameOf(term)]);
  const [module, name, arity] = term.items;
  return typeof arity === "number"
    ? nameOfParts([nameOf(module), nameOf(name), arity])
    : term.items.map(lineOfTerm).join(" -> ");
}
