/** The variables that every query has, such as `XC` for the external calls. */
import { DYNAMIC, DYNAMIC_ARITY, type FunctionId } from "../analysis/ids.js";
import { deprecationOf, type Interface } from "../analysis/interface.js";
import type { ModuleSummary } from "../analysis/program/summary.js";
import { memoized } from "../common/memoized.js";
import { Digraph } from "./digraph.js";
import { calleeOf, difference, edge, has, type NumberSet, setOf, union } from "./number-sets.js";
import { ANY_MODULE, type ProgramGraph } from "./program-graph.js";
import type { Level } from "./query-syntax.js";

export interface Variable {
  kind: "vertices" | "edges";
  level: Level;
  items(): NumberSet;
}

/** Thrown where a variable needs more of a library's module than its exports. */
export class CodeNotOnDisk {
  constructor(readonly module: string) {}
}

/** Each is worked out when a query first needs it. */
export function variablesOf(graph: ProgramGraph): ReadonlyMap<string, Variable> {
  const { functions, modules, analysed } = graph;
  const interfacesOf = memoized(
    (module: number): readonly Interface[] =>
      analysed[module] ?? [graph.library.interfaceOf(modules.keys[module]) ?? []].flat(),
  );
  const functionsThat = (test: (id: FunctionId, module: number) => boolean) => () =>
    graph
      .verticesAt("Fun")
      .filter((vertex) => test(functions.keys[vertex], functions.owners[vertex]));
  const declaredBy = (test: (home: Interface, id: FunctionId) => unknown) =>
    functionsThat((id, module) => interfacesOf(module).some((home) => test(home, id)));
  const deprecatedWith = (...flags: string[]) =>
    declaredBy(({ exports, deprecated }, id) =>
      deprecationOf(
        { exports, deprecated: deprecated.filter(({ flag = "" }) => flags.includes(flag)) },
        id,
      ),
    );
  const summariesOf = memoized((module: number): readonly ModuleSummary[] => {
    if (analysed[module] || interfacesOf(module).length === 0) return analysed[module] ?? [];
    const summary = graph.library.summaryOf(modules.keys[module]);
    if (summary === undefined) throw new CodeNotOnDisk(modules.keys[module]);
    return [summary];
  });
  const markedBy = (test: (home: ModuleSummary, id: FunctionId) => unknown) =>
    functionsThat((id, module) =>
      summariesOf(module).some((home) => home.exports.has(id) && test(home, id)),
    );
  const unsafeIf = (test: (flag?: string) => boolean) =>
    markedBy((home, id) => {
      const deprecated = home.read("unsafe").filter(({ flag }) => test(flag));
      return deprecationOf({ exports: home.exports, deprecated }, id);
    });
  const onLoadIn = memoized((home: ModuleSummary) => home.read("onLoad"));
  const shownIn = memoized((home: ModuleSummary) => home.read("shownInDocs"));
  const hiddenIn = memoized((home: ModuleSummary) => home.read("hiddenInDocs"));
  const modulesThat = (test: (module: number) => boolean) => () =>
    graph.verticesAt("Mod").filter(test);

  const variables = new Map<string, Variable>();
  const define = (
    kind: Variable["kind"],
    level: Level,
    definitions: Record<string, () => NumberSet>,
  ) => {
    for (const [name, items] of Object.entries(definitions))
      variables.set(name, { kind, level, items: memoized<void, NumberSet>(items) });
  };
  const get = (name: string) => (variables.get(name) as Variable).items();

  define("vertices", "Fun", {
    V: () => graph.verticesAt("Fun"),
    X: declaredBy(({ exports }, id) => exports.has(id)),
    L: () => difference(graph.defined, get("X")),
    F: () => union(get("L"), get("X")),
    // As xref does unless it is told otherwise, the graph leaves out the calls of built-in functions.
    B: () => setOf([]),
    U: () => difference(get("V"), get("F")),
    XU: () => setOf(graph.externalCalls.map(calleeOf)),
    LU: () => setOf(graph.localCalls.map(calleeOf)),
    UU: () => difference(get("V"), union(get("XU"), get("LU"))),
    OL: functionsThat(
      (id, module) => !!analysed[module]?.some((home) => onLoadIn(home).includes(id)),
    ),
    DF: declaredBy(deprecationOf),
    DF_1: deprecatedWith("next_version"),
    DF_2: deprecatedWith("next_version", "next_major_release"),
    DF_3: deprecatedWith("next_version", "next_major_release", "eventually"),
    DC: () => union(get("DC_1"), get("DC_2")),
    DC_1: markedBy((home, id) => shownIn(home).includes(id)),
    DC_2: markedBy((home, id) => hiddenIn(home).includes(id)),
    US: unsafeIf(() => true),
    US_1: unsafeIf((flag) => flag !== "possibly"),
    US_2: unsafeIf((flag) => flag === "possibly"),
  });
  define("vertices", "Mod", {
    M: () => graph.verticesAt("Mod"),
    AM: modulesThat((module) => module in analysed),
    LM: modulesThat((module) => !(module in analysed) && interfacesOf(module).length > 0),
    UM: modulesThat((module) => interfacesOf(module).length === 0),
  });
  define("vertices", "App", { A: () => graph.verticesAt("App") });
  define("edges", "Fun", {
    E: () => graph.edgesAt("Fun"),
    LC: () => graph.localCalls,
    XC: () => graph.externalCalls,
    UC: () =>
      graph.externalCalls.filter((pair) => {
        const { name, arity } = functions.keys[calleeOf(pair)];
        return (
          name === DYNAMIC ||
          arity === DYNAMIC_ARITY ||
          modules.keys[functions.owners[calleeOf(pair)]] === ANY_MODULE
        );
      }),
    EE: () => callsBetweenEntries(graph, get("X")),
  });
  define("edges", "Mod", { ME: () => graph.edgesAt("Mod") });
  define("edges", "App", { AE: () => graph.edgesAt("App") });
  return variables;
}

/**
 * An entry is an exported function, or a local one that no export leads to. These are the calls from each to
 * the others: its own, and all that follow in its module from its calls of other local functions.
 */
function callsBetweenEntries(graph: ProgramGraph, exported: NumberSet): NumberSet {
  const { owners } = graph.functions;
  const [local, external] = [new Digraph(graph.localCalls), new Digraph(graph.externalCalls)];
  const used = local.reach(exported);
  const isEntry = (vertex: number) => has(exported, vertex) || !used.has(vertex);
  const callsOf = (from: number) => {
    const inner = local.calleesOf(from).filter((to) => !isEntry(to));
    const passed = [...inner, ...local.reach(inner).keys()];
    const remote = [from, ...passed].flatMap((each) => [...external.calleesOf(each)]);
    return [
      ...[...local.calleesOf(from), ...passed].filter(isEntry),
      ...remote.filter((to) => has(exported, to) || owners[to] === owners[from]),
    ].map((to) => edge(from, to));
  };
  return setOf([...graph.defined].filter(isEntry).flatMap(callsOf));
}
