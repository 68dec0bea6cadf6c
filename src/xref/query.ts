/** Answers a query about a graph. */
import { DYNAMIC, functionId } from "../analysis/ids.js";
import { likelyMeant } from "../common/spelling.js";
import { Digraph } from "./digraph.js";
import {
  calleeOf,
  callerOf,
  difference,
  edge,
  has,
  intersection,
  type NumberSet,
  setOf,
  union,
} from "./number-sets.js";
import { ANY_FUNCTION, isAbove, type ProgramGraph } from "./program-graph.js";
import {
  type Level,
  type Name,
  type NamePattern,
  type Query,
  QueryError,
  type Statement,
} from "./query-syntax.js";
import { CodeNotOnDisk, variablesOf } from "./query-variables.js";

export type Value =
  | { kind: "number"; value: number }
  | Items<"vertices">
  | Items<"edges">
  /** The `items` are the edges of which it is the closure. */
  | Items<"closure">
  /** Without `vertices`, there is no such chain. */
  | { kind: "chain"; level: Level; vertices: number[] | undefined };

interface Items<Kind> {
  kind: Kind;
  level: Level;
  items: NumberSet;
  /** Makes each vertex a component: the number is then an index into this. */
  components?: number[][];
}

export type Answer = Exclude<Value, { kind: "closure" }>;

/** How many pairs of a caller and a callee a query may look at in closures. */
export const MOST_PAIRS = 5_000_000;

const OF_RELEASES = ["R", "RE"];

/** Throws a `QueryError`. */
export function answer(statements: readonly Statement[], graph: ProgramGraph): Answer {
  const evaluator = new Evaluator(graph);
  const value = statements.map((statement) => evaluator.run(statement))[statements.length - 1];
  if (value.kind !== "closure") return value;
  const { at } = statements[statements.length - 1].value;
  throw new QueryError(
    'a whole closure is too large to show; restrict it, as in "closure E | shop"',
    at,
  );
}

type Of<Type extends Query["type"]> = Extract<Query, { type: Type }>;

class Evaluator {
  private readonly predefined;
  private readonly assigned = new Map<string, Value>();
  private pairsLeft = MOST_PAIRS;

  constructor(private readonly graph: ProgramGraph) {
    this.predefined = variablesOf(graph);
  }

  run({ variable, value: query }: Statement): Value {
    const value = this.evaluate(query);
    if (variable === undefined) return value;
    if (this.predefined.has(variable.name) || this.assigned.has(variable.name))
      throw new QueryError(`the variable ${variable.name} has a value already`, variable.at);
    this.assigned.set(variable.name, value);
    return value;
  }

  private evaluate(query: Query): Value {
    switch (query.type) {
      case "variable":
        return this.variable(query);
      case "set": {
        const { level, vertices } = this.resolve(query.items.flat(), query.level);
        const odd = query.items.find(({ length }) => length !== query.items[0].length);
        if (odd) throw new QueryError("a list has either calls or names, not both", odd[0].at);
        if (query.items[0].length === 1) return { kind: "vertices", level, items: setOf(vertices) };
        const edges = query.items.map((_, at) => edge(vertices[2 * at], vertices[2 * at + 1]));
        return { kind: "edges", level, items: setOf(edges) };
      }
      case "chain":
        return { kind: "chain", ...this.resolve(query.names, query.level) };
      case "pattern": {
        const { level, parts } = query;
        const items = this.graph
          .verticesAt(level)
          .filter((vertex) =>
            this.graph.partsOf(vertex, level).every((part, at) => matches(parts[at], `${part}`)),
          );
        return { kind: "vertices", level, items };
      }
      case "cast":
        return this.cast(
          this.operand(query.operand, `(${query.level})`, "vertices", "edges"),
          query.level,
        );
      case "unary":
        return this.unary(query);
      case "binary":
        if (query.operator === "of") return this.chainOf(query);
        return query.operator.startsWith("|") ? this.restriction(query) : this.setOperation(query);
    }
  }

  private variable({ name, at }: Of<"variable">): Value {
    const known = this.predefined.get(name);
    try {
      if (known) return { kind: known.kind, level: known.level, items: known.items() };
    } catch (thrown) {
      if (!(thrown instanceof CodeNotOnDisk)) throw thrown;
      throw new QueryError(
        `${name} needs the code of the module ${thrown.module}, which is not on disk`,
        at,
      );
    }
    const value = this.assigned.get(name);
    if (value) return value;
    if (OF_RELEASES.includes(name))
      throw new QueryError(`Platen knows no releases, so there is no ${name}`, at);
    const meant = likelyMeant(name, [...this.assigned.keys(), ...this.predefined.keys()]);
    throw new QueryError(
      `there is no variable ${name}${meant ? `; did you mean ${meant}?` : ""}`,
      at,
    );
  }

  /** A name that both an application and a module have is the application's, unless `given` says otherwise. */
  private resolve(
    names: readonly Name[],
    given: Level | undefined,
  ): { level: Level; vertices: number[] } {
    const levels: Level[] = given ? [given] : ["App", "Mod", "Fun"];
    const level = levels.find((each) => names.every((name) => this.find(name, each) !== undefined));
    if (level) return { level, vertices: names.map((name) => this.find(name, level) as number) };
    const lost = names.find((name) => levels.every((each) => this.find(name, each) === undefined));
    if (lost === undefined)
      throw new QueryError(
        "these must all be functions, all modules or all applications",
        names[0].at,
      );
    const what = "atom" in lost ? NOUNS[given ?? "either"] : NOUNS[given ?? "Fun"];
    const shown = "atom" in lost ? lost.atom : `${lost.module}:${lost.name}/${lost.arity}`;
    throw new QueryError(`the graph has no ${what} ${shown}`, lost.at);
  }

  private find(name: Name, level: Level): number | undefined {
    const { functions, modules, applications } = this.graph;
    if ("atom" in name)
      return level === "Fun"
        ? undefined
        : (level === "Mod" ? modules : applications).find(name.atom);
    const module = level === "Fun" ? modules.find(name.module) : undefined;
    const id = functionId(name.name === ANY_FUNCTION ? DYNAMIC : name.name, name.arity);
    return module === undefined ? undefined : functions.find(id, module);
  }

  /** The value of `query`, which must be of one of these kinds, and not made of components. */
  private operand<Kind extends Value["kind"]>(query: Query, operator: string, ...kinds: Kind[]) {
    const value = this.evaluate(query);
    if (kinds.includes(value.kind as Kind) && !("components" in value))
      return value as Extract<Value, { kind: Kind }>;
    throw mismatch(query, operator, value, kinds);
  }

  private cast<Set extends Items<"vertices"> | Items<"edges">>(set: Set, level: Level): Set {
    const { graph } = this;
    const items =
      set.kind === "edges"
        ? graph.castEdges(set.items, set.level, level)
        : graph.castVertices(set.items, set.level, level);
    return { ...set, level, items };
  }

  private unary({ operator, operand }: Of<"unary">): Value {
    if (operator === "closure" || operator === "components" || operator === "condensation") {
      const { level, items } = this.operand(operand, operator, "edges", "closure");
      if (operator === "closure") return { kind: "closure", level, items };
      if (operator === "condensation") return { kind: "edges", level, ...condensationOf(items) };
      const components = new Digraph(items).cyclicComponents();
      return { kind: "vertices", level, items: setOf(components.keys()), components };
    }
    const value = this.evaluate(operand);
    if (operator === "#") {
      if (value.kind === "vertices" || value.kind === "edges")
        return { kind: "number", value: value.items.length };
      throw mismatch(operand, operator, value, ["vertices", "edges"]);
    }
    if (value.kind !== "edges") throw mismatch(operand, operator, value, ["edges"]);
    if (operator === "strict")
      return { ...value, items: value.items.filter((pair) => callerOf(pair) !== calleeOf(pair)) };
    return {
      ...value,
      kind: "vertices",
      items: setOf(value.items.map(operator === "domain" ? callerOf : calleeOf)),
    };
  }

  private setOperation({ operator, left, right }: Of<"binary">): Value {
    const one = this.operand(left, operator, "vertices", "edges", "number");
    if (one.kind === "number") {
      const [a, b] = [one.value, this.operand(right, `${operator} after a number`, "number").value];
      return { kind: "number", value: operator === "+" ? a + b : operator === "-" ? a - b : a * b };
    }
    const other = this.operand(right, `${operator} after ${DESCRIPTIONS[one.kind]}`, one.kind);
    const level = isAbove(one.level, other.level) ? other.level : one.level;
    const combine = operator === "+" ? union : operator === "-" ? difference : intersection;
    return {
      ...one,
      level,
      items: combine(this.cast(one, level).items, this.cast(other, level).items),
    };
  }

  private restriction({ operator, left, right, at }: Of<"binary">): Value {
    const {
      kind,
      level,
      items: edges,
    } = this.operand(left, `the left of ${operator}`, "edges", "closure");
    const { items: vertices } = this.cast(
      this.operand(right, `the right of ${operator}`, "vertices"),
      level,
    );
    const isKept = (from: number, to: number) =>
      (operator === "||" || has(vertices, from)) && (operator === "|" || has(vertices, to));
    if (kind === "edges")
      return { kind, level, items: edges.filter((pair) => isKept(callerOf(pair), calleeOf(pair))) };
    const isBackwards = operator === "||";
    const calls = isBackwards ? new Digraph(edges).reversed() : new Digraph(edges);
    const pairs: number[] = [];
    for (const start of vertices) {
      const reached = calls.reach([start]);
      this.pairsLeft -= reached.size;
      if (this.pairsLeft < 0)
        throw new QueryError(
          `this closure has more than ${MOST_PAIRS.toLocaleString("en")} calls; restrict it to fewer names, or cast it to Mod first`,
          at,
        );
      for (const end of reached.keys())
        if (operator !== "|||" || has(vertices, end))
          pairs.push(isBackwards ? edge(end, start) : edge(start, end));
    }
    return { kind: "edges", level, items: setOf(pairs) };
  }

  private chainOf({ left, right }: Of<"binary">): Value {
    // A tuple of two names reads as a call, and here it is a chain all the same.
    const [pair, more] = left.type === "set" ? left.items : [];
    const { level, vertices: stops } =
      left.type === "set" && pair.length === 2 && !more
        ? this.resolve(pair, left.level)
        : this.operand(left, "the left of of", "chain");
    const calls = this.operand(right, "the right of of", "edges", "closure");
    const digraph = new Digraph(this.graph.castEdges(calls.items, calls.level, level));
    const legs = (stops?.length === 1 ? stops : stops?.slice(1))?.map((stop, at) =>
      digraph.shortestPath(stops?.[at] as number, stop),
    );
    const isWhole = stops && legs?.every((leg) => leg !== undefined);
    return {
      kind: "chain",
      level,
      vertices: isWhole
        ? [stops[0], ...(legs ?? []).flatMap((leg) => leg?.slice(1) ?? [])]
        : undefined,
    };
  }
}

const NOUNS = {
  Fun: "function",
  Mod: "module",
  App: "application",
  either: "module or application",
};

const DESCRIPTIONS: Record<Value["kind"], string> = {
  number: "a number",
  vertices: "a set of names",
  edges: "a set of calls",
  closure: "a closure",
  chain: "a chain",
};

function mismatch(
  query: Query,
  operator: string,
  value: Value,
  kinds: readonly Value["kind"][],
): QueryError {
  const wanted = kinds.map((kind) => DESCRIPTIONS[kind]).join(" or ");
  const found = "components" in value ? "made of components" : DESCRIPTIONS[value.kind];
  return new QueryError(`${operator} takes ${wanted}, and this is ${found}`, startOf(query));
}

function startOf(query: Query): number {
  return query.type === "binary" ? startOf(query.left) : query.at;
}

function matches(pattern: NamePattern, text: string): boolean {
  return typeof pattern === "object" ? pattern.test(text) : (pattern ?? text) === text;
}

function condensationOf(edges: NumberSet): { items: NumberSet; components: number[][] } {
  const components = new Digraph(edges).components();
  const homes = new Map(components.flatMap((members, at) => members.map((member) => [member, at])));
  const between = edges.map((pair) =>
    edge(homes.get(callerOf(pair)) as number, homes.get(calleeOf(pair)) as number),
  );
  return { items: setOf(between.filter((pair) => callerOf(pair) !== calleeOf(pair))), components };
}
