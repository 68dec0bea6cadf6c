/** Who depends on whom, by module or by application, and which of them depend on each other. */
import { DYNAMIC } from "../analysis/ids.js";
import { CallFlag, type CallSite, type ModuleSummary } from "../analysis/program/summary.js";
import { Digraph } from "./digraph.js";
import { calleeOf, callerOf, edge, has, type NumberSet, setOf } from "./number-sets.js";
import { ANY_MODULE, type ProgramGraph } from "./program-graph.js";

export interface Unit {
  name: string;
  /** For a module, if it is known. */
  application?: string;
  /** Whether its own calls were read. */
  isInScope: boolean;
}

export interface Dependency {
  from: Unit;
  to: Unit;
}

export interface Cycle {
  /** All that lead to each other. */
  members: Unit[];
  /** One of the shortest circles among them, with a call for each step. */
  circle: (Dependency & { call: CallSite })[];
}

/** A graph's modules or applications. One that calls itself does not depend on itself. */
export class Dependencies {
  private readonly units: Unit[] = [];
  private readonly numbers = new Map<string, number>();
  /** For each module of the graph, its unit. Absent for what only the run can tell, or no application holds. */
  private readonly homes: (number | undefined)[];
  private readonly edges: NumberSet;

  constructor(
    private readonly graph: ProgramGraph,
    readonly level: "module" | "application",
    /** For a module that is out of scope. */
    applicationOf: (module: string) => string | undefined,
  ) {
    // The modules in scope come first, so an application is in scope if any of its modules is.
    this.homes = graph.modules.keys.map((module, at) => {
      const application = graph.analysed[at]?.[0].application ?? applicationOf(module);
      const name = level === "module" ? module : application;
      if (name === undefined || module === ANY_MODULE) return undefined;
      if (!this.numbers.has(name)) {
        const unit = {
          name,
          application: level === "module" ? application : undefined,
          isInScope: at in graph.analysed,
        };
        this.numbers.set(name, this.units.push(unit) - 1);
      }
      return this.numbers.get(name);
    });
    this.edges = setOf(
      [...graph.edgesAt("Mod")].flatMap((pair) => {
        const [from, to] = [this.homes[callerOf(pair)], this.homes[calleeOf(pair)]];
        return from === undefined || to === undefined || from === to ? [] : edge(from, to);
      }),
    );
  }

  /** The unit of that name, or else the modules of that application, or the application of that module. */
  named(name: string): Unit[] {
    const number = this.numbers.get(name) ?? this.homes[this.graph.modules.find(name) ?? -1];
    return number === undefined
      ? this.units.filter(({ application }) => application === name)
      : [this.units[number]];
  }

  /** All in scope, or else `centre` with all that it depends on and that depends on it. */
  around(centre?: readonly Unit[]): { units: Unit[]; dependencies: Dependency[] } {
    const chosen = new Set(centre ?? this.units.filter(({ isInScope }) => isInScope));
    const dependencies = this.all().filter(
      ({ from, to }) => chosen.has(to) || (centre && chosen.has(from)),
    );
    const units = new Set([...chosen, ...dependencies.flatMap(({ from, to }) => [from, to])]);
    return { units: [...units].sort(byName), dependencies };
  }

  all(): Dependency[] {
    return Array.from(this.edges, (pair) => ({
      from: this.units[callerOf(pair)],
      to: this.units[calleeOf(pair)],
    })).sort((one, other) => byName(one.from, other.from) || byName(one.to, other.to));
  }

  /** The largest first. With `centre`, only those that it is in, and each circle goes through it. */
  cycles(centre?: readonly Unit[]): Cycle[] {
    const cycles = new Digraph(this.edges).cyclicComponents().flatMap((group): Cycle | [] => {
      const inside = setOf(group);
      const digraph = new Digraph(
        this.edges.filter((pair) => has(inside, callerOf(pair)) && has(inside, calleeOf(pair))),
      );
      const members = group.map((at) => this.units[at]).sort(byName);
      const starts = members
        .filter((unit) => centre?.includes(unit) ?? true)
        .map(({ name }) => this.numbers.get(name) as number);
      const [path] = starts
        .map((start) => digraph.shortestPath(start, start) as number[])
        .sort((a, b) => a.length - b.length);
      if (path === undefined) return [];
      const circle = path.slice(1).map((to, at) => ({
        from: this.units[path[at]],
        to: this.units[to],
        call: this.callBetween(path[at], to),
      }));
      return { members, circle };
    });
    return cycles.sort(
      (a, b) => b.members.length - a.members.length || byName(a.members[0], b.members[0]),
    );
  }

  /** If there is a choice, one that the project's own build makes. */
  private callBetween(from: number, to: number): CallSite {
    const { modules, analysed } = this.graph;
    const callsIn = (summary: ModuleSummary) =>
      summary.calls(
        ({ module, local }) =>
          module !== DYNAMIC &&
          this.homes[modules.find(module) ?? -1] === to &&
          this.graph.keepsCallsOf(module, local),
        CallFlag.BeyondXref,
      );
    const calls = analysed
      .flatMap((summaries, at) => (this.homes[at] === from ? summaries.flatMap(callsIn) : []))
      .filter(({ caller }) => caller);
    return calls.find(({ isInOtherBranch }) => !isInOtherBranch) ?? calls[0];
  }
}

function byName({ name: one }: Unit, { name: other }: Unit): number {
  return one < other ? -1 : Number(one > other);
}
