/** The calls of some modules, as xref sees them: between functions, modules and applications. */
import { DYNAMIC, type FunctionId } from "../analysis/ids.js";
import type { Interface } from "../analysis/interface.js";
import { CallFlag, type ModuleSummary } from "../analysis/program/summary.js";
import { memoized } from "../common/memoized.js";
import { builtInFunctions } from "./built-in-functions.js";
import {
  calleeOf,
  callerOf,
  edge,
  intersection,
  type NumberSet,
  setOf,
  union,
} from "./number-sets.js";
import { LEVELS, type Level } from "./query-syntax.js";

/** xref's names for the parts of a call that only the run can tell. */
export const [ANY_MODULE, ANY_FUNCTION] = ["$M_EXPR", "$F_EXPR"];

/** The owner of a module that is not analysed, and so lies in no application. */
const NONE = -1;

/** The vertices of one level, which are known by number. */
export class Vertices<Key> {
  readonly keys: Key[] = [];
  /** For each, the number of the vertex one level up. */
  readonly owners: number[] = [];
  private readonly numbers: Map<Key, number>[] = [];

  /** Functions of one name in different modules are apart, so they are numbered `within` their owner. */
  add(key: Key, owner = NONE, within = 0): number {
    this.numbers[within] ??= new Map();
    let number = this.numbers[within].get(key);
    if (number === undefined) {
      number = this.keys.push(key) - 1;
      this.owners.push(owner);
      this.numbers[within].set(key, number);
    }
    return number;
  }

  find(key: Key, within = 0): number | undefined {
    return this.numbers[within]?.get(key);
  }
}

/** What is known of the modules that are called, and not analysed. Nothing for one that is nowhere. */
export interface Library {
  /** That of OTP, which decides what is built in. */
  release: number;
  interfaceOf(module: string): Interface | undefined;
  /** It is slow, and needs the module's code on disk. */
  summaryOf(module: string): ModuleSummary | undefined;
}

export class ProgramGraph {
  readonly applications = new Vertices<string>();
  readonly modules = new Vertices<string>();
  readonly functions = new Vertices<FunctionId>();
  /** By the number of the module: those whose code was read. The others are only called. */
  readonly analysed: ModuleSummary[][] = [];
  /** The functions that those modules define. */
  readonly defined: NumberSet;
  readonly localCalls: NumberSet;
  readonly externalCalls: NumberSet;

  constructor(
    summaries: readonly ModuleSummary[],
    readonly library: Library,
  ) {
    for (const summary of summaries) {
      const module = this.modules.add(summary.name, this.applications.add(summary.application));
      this.analysed[module] = [...(this.analysed[module] ?? []), summary];
    }
    const [defined, local, external]: number[][] = [[], [], []];
    for (const summary of summaries) {
      const own = (id: FunctionId) => this.addFunction(summary.name, id);
      for (const { id } of summary.read("definitions")) defined.push(own(id));
      summary.eachEdge((caller, module, callee, isLocal) => {
        if (caller === undefined || !this.keepsCallsOf(module, callee)) return;
        // A function that could not be expanded is known only by its calls.
        defined.push(own(caller));
        (isLocal ? local : external).push(edge(own(caller), this.addFunction(module, callee)));
      }, CallFlag.BeyondXref);
    }
    [this.defined, this.localCalls, this.externalCalls] = [defined, local, external].map(setOf);
  }

  readonly edgesAt: (level: Level) => NumberSet = memoized((level) =>
    level === "Fun"
      ? union(this.localCalls, this.externalCalls)
      : this.castEdges(
          this.edgesAt(LEVELS[LEVELS.indexOf(level) - 1]),
          LEVELS[LEVELS.indexOf(level) - 1],
          level,
        ),
  );

  /** As xref does, it leaves out the calls of built-in functions. */
  keepsCallsOf(module: string, id: FunctionId): boolean {
    return !builtInFunctions(this.library.release).get(module)?.has(id);
  }

  verticesAt(level: Level): NumberSet {
    return Float64Array.from(this.levelOf(level).keys.keys());
  }

  /** That of the vertex which holds `vertex`, at a more general level. Nothing if none does. */
  ownerOf(vertex: number, from: Level, to: Level): number | undefined {
    const module = from === "Fun" && to !== "Fun" ? this.functions.owners[vertex] : vertex;
    const owner = from !== "App" && to === "App" ? this.modules.owners[module] : module;
    return owner === NONE ? undefined : owner;
  }

  /** To a more general level, what holds one of them. To a more particular one, all that they hold. */
  castVertices(vertices: NumberSet, from: Level, to: Level): NumberSet {
    if (from === to) return vertices;
    if (isAbove(to, from))
      return setOf(
        vertices
          .map((vertex) => this.ownerOf(vertex, from, to) ?? NONE)
          .filter((owner) => owner !== NONE),
      );
    const wanted = new Set<number | undefined>(vertices);
    return this.verticesAt(to).filter((vertex) => wanted.has(this.ownerOf(vertex, to, from)));
  }

  /** To a more particular level, the calls of the program that they stand for. */
  castEdges(edges: NumberSet, from: Level, to: Level): NumberSet {
    if (from === to) return edges;
    if (from === "Fun" && to === "App")
      return this.castEdges(this.castEdges(edges, from, "Mod"), "Mod", to);
    // As in xref, a pair of modules of which neither calls the other says nothing of their applications.
    const real = to === "App" ? intersection(edges, this.edgesAt("Mod")) : edges;
    const lifted = (pair: number, low: Level, high: Level) => {
      const [caller, callee] = [
        this.ownerOf(callerOf(pair), low, high),
        this.ownerOf(calleeOf(pair), low, high),
      ];
      return caller === undefined || callee === undefined ? NONE : edge(caller, callee);
    };
    if (isAbove(to, from))
      return setOf(real.map((pair) => lifted(pair, from, to)).filter((pair) => pair !== NONE));
    const wanted = new Set(edges);
    return this.edgesAt(to).filter((pair) => wanted.has(lifted(pair, to, from)));
  }

  /** A module or an application has one part. A function has its module, its name and its arity. */
  partsOf(vertex: number, level: Level): [string] | [string, string, number] {
    if (level !== "Fun") return [(level === "Mod" ? this.modules : this.applications).keys[vertex]];
    const { name, arity } = this.functions.keys[vertex];
    return [
      this.modules.keys[this.functions.owners[vertex]],
      name === DYNAMIC ? ANY_FUNCTION : name,
      arity,
    ];
  }

  private levelOf(level: Level): Vertices<FunctionId> | Vertices<string> {
    return level === "Fun" ? this.functions : level === "Mod" ? this.modules : this.applications;
  }

  private addFunction(home: string, id: FunctionId): number {
    const module = this.modules.add(home === DYNAMIC ? ANY_MODULE : home);
    return this.functions.add(id, module, module);
  }
}

export function isAbove(level: Level, other: Level): boolean {
  return LEVELS.indexOf(level) > LEVELS.indexOf(other);
}
