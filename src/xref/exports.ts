/** Who may call a project's exports: other modules, behaviours, test frameworks and dynamic calls. */
import {
  BEHAVIOUR_INFO,
  EUNIT_TEST,
  isEunitTest,
  MAIN,
  MODULE_INFO,
} from "../analysis/built-ins.js";
import {
  DYNAMIC,
  DYNAMIC_ARITY,
  type FunctionId,
  functionId,
  functionIds,
  isDynamic,
} from "../analysis/ids.js";
import { type Project, perProject } from "../analysis/program/project.js";
import type { Definition, ModuleSummary } from "../analysis/program/summary.js";
import { addTo } from "../common/collections.js";
import { memoized } from "../common/memoized.js";

import { Digraph } from "./digraph.js";
import { edge, setOf } from "./number-sets.js";
import { Vertices } from "./program-graph.js";

export interface Export extends Definition {
  module: ModuleSummary;
}

/** What the compiler, the runtime and the test frameworks call by its name. */
const CALLED_BY_NAME = new Set([
  ...MODULE_INFO,
  BEHAVIOUR_INFO,
  MAIN,
  EUNIT_TEST,
  ...functionIds("parse_transform/2 format_error/1 format_error/2"),
]);

/** These also call functions whose names the module chooses. */
const OPEN_BEHAVIOURS = ["gen_statem", "gen_fsm", "ct_suite"];

const ANY_FUNCTION = functionId(DYNAMIC, DYNAMIC_ARITY);

class UnseenCallers {
  /** By module. A dynamic function is `ANY_FUNCTION` here, whatever its arity. */
  private readonly dynamicCalls = new Map<string, Set<FunctionId>>();
  /** For the name of a function, the modules in which it is called with unknown arguments. */
  private readonly calledWithAnyArity = new Map<string, string[]>();
  /** For the name of each export and of each module: the modules that have that atom as data. */
  private readonly holders = new Map<string, Set<ModuleSummary>>();

  constructor(private readonly project: Project) {
    for (const { name, exports, remoteTargets } of project.modules) {
      this.holders.set(name, NO_HOLDERS);
      for (const id of exports) this.holders.set(id.name, NO_HOLDERS);
      for (const { module, local } of remoteTargets) {
        if (!isDynamic(module, local)) continue;
        if (local.arity === DYNAMIC_ARITY) addTo(this.calledWithAnyArity, local.name, module);
        const called = this.dynamicCalls.get(module) ?? new Set();
        this.dynamicCalls.set(module, called.add(local.name === DYNAMIC ? ANY_FUNCTION : local));
      }
    }
    for (const module of project.modules) {
      for (const atom of module.read("atoms")) {
        const holders = this.holders.get(atom);
        if (holders === NO_HOLDERS) this.holders.set(atom, new Set([module]));
        else holders?.add(module);
      }
    }
  }

  /** Whether a behaviour, a test framework or the runtime may call an exported function. */
  isEntryPoint(module: ModuleSummary, id: FunctionId): boolean {
    return (
      CALLED_BY_NAME.has(id) ||
      isEunitTest(id) ||
      (id.arity === 0 && id.name.startsWith("prop_")) ||
      module.name.endsWith("_SUITE") ||
      this.rootsOf(module).includes(id) ||
      (this.callbacksOf(module)?.includes(id) ?? true)
    );
  }

  /** Whether a call whose module or function only the run can tell may reach an export. */
  mayBeCalledDynamically(module: ModuleSummary, id: FunctionId): boolean {
    const isCalled = (home: string, local: FunctionId) => !!this.dynamicCalls.get(home)?.has(local);
    if (isCalled(DYNAMIC, id) || isCalled(module.name, ANY_FUNCTION)) return true;
    if (
      this.calledWithAnyArity.get(id.name)?.some((home) => home === DYNAMIC || home === module.name)
    )
      return true;
    if (this.project.isNamedElsewhere(id.name)) return true;
    const configured = this.project.surroundings.configuredAtoms();
    if (configured.has(module.name) && configured.has(id.name)) return true;
    // The parts of a `{Module, Function, Arguments}`, or a name that is handed to the module.
    const ofModule = this.holders.get(module.name) ?? NO_HOLDERS;
    const mayMeetAnywhere = ofModule.size > 0 && isCalled(DYNAMIC, ANY_FUNCTION);
    for (const holder of this.holders.get(id.name) ?? []) {
      if (mayMeetAnywhere || holder === module || ofModule.has(holder)) return true;
      if (!holder.knows(["everyUse"])) return true;
    }
    return false;
  }

  private readonly rootsOf = memoized((module: ModuleSummary) => module.read("roots"));

  /** What a module's behaviours may call in it. Nothing if that cannot be told. */
  private readonly callbacksOf = memoized((module: ModuleSummary) => {
    const lists = module
      .read("behaviours")
      .map((name) =>
        OPEN_BEHAVIOURS.includes(name) ? undefined : this.project.interfacesOf(name)[0]?.callbacks,
      );
    return lists.includes(undefined) ? undefined : lists.flat();
  });
}

const NO_HOLDERS = new Set<ModuleSummary>();

const unseenCallers = perProject((project) => new UnseenCallers(project));

/** Whether something may call an exported function without naming it in a call. */
export function mayHaveUnseenCaller(
  project: Project,
  module: ModuleSummary,
  id: FunctionId,
): boolean {
  const callers = unseenCallers(project);
  return callers.isEntryPoint(module, id) || callers.mayBeCalledDynamically(module, id);
}

/** The exports that only a call which names them can reach. */
const plainExports = perProject((project): Export[] => {
  if (project.hasUnreadModule) return [];
  return project.modules
    .filter((module) => module.knows(["everyUse", "everyExport"]))
    .flatMap((module) =>
      module
        .read("definitions")
        .filter(({ id }) => module.exports.has(id) && !mayHaveUnseenCaller(project, module, id))
        .map((definition) => ({ ...definition, module })),
    );
});

/** Those of them that no remote call names. */
export const uncalledExports = perProject((project): Export[] => {
  const called = memoized((_module: string) => new Set<FunctionId>());
  for (const { remoteTargets } of project.modules)
    for (const { module, local } of remoteTargets) called(module).add(local);
  return plainExports(project).filter(({ module, id }) => !called(module.name).has(id));
});

/**
 * Those of them that are called, but only by code that nothing leads to. `isDeclaredUsed` tells the
 * exports that something outside the project calls.
 */
export function exportsOnlyDeadCodeCalls(
  project: Project,
  isDeclaredUsed: (each: Export) => boolean,
): Export[] {
  const [modules, functions] = [new Vertices<string>(), new Vertices<FunctionId>()];
  const vertexOf = (module: string, id: FunctionId) => {
    const owner = modules.add(module);
    return functions.add(id, owner, owner);
  };
  const numberOf = ({ module, id }: Export) => vertexOf(module.name, id);
  const calls: number[] = [];
  const exports = plainExports(project);
  const plain = new Set(exports.map(numberOf));
  const roots = exports.filter(isDeclaredUsed).map(numberOf);
  for (const module of project.modules) {
    const own = (id: FunctionId) => vertexOf(module.name, id);
    module.eachEdge((caller, home, id) => {
      const callee = vertexOf(home, id);
      if (caller === undefined) roots.push(callee);
      else calls.push(edge(own(caller), callee));
    });
    // Every other export may be called, and so may any function that unread code names.
    const open = module.knows(["everyUse"])
      ? [...module.read("roots"), ...module.exports]
      : module.read("definitions").map(({ id }) => id);
    for (const each of open.map(own)) if (!plain.has(each)) roots.push(each);
  }
  const alive = new Set([...roots, ...new Digraph(setOf(calls)).reach(roots).keys()]);
  const uncalled = new Set(uncalledExports(project));
  return exports.filter((each) => !alive.has(numberOf(each)) && !uncalled.has(each));
}
