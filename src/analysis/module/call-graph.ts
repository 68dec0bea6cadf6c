/** Which functions of one module call which, in any branch. */
import { indexBy, reachable } from "../../common/collections.js";
import { EUNIT_TEST, isEunitTest, MAIN } from "../built-ins.js";
import { type FunctionId, functionIdsIn } from "../ids.js";
import type { ExpandedForm } from "../preprocess/source-file.js";
import type { Module } from "./module.js";

export class CallGraph {
  private byName: Map<string, FunctionId[]> | undefined;

  constructor(private readonly module: Module) {}

  /** The functions that may run although no function of the module calls them. */
  get entryPoints(): FunctionId[] {
    const { module } = this;
    const runsEunit =
      module.builds.some((build) => build.runsEunit) ||
      module.transforms.includes("eunit_autoexport");
    const isTest = (id: FunctionId) => isEunitTest(id) || id === EUNIT_TEST;
    return [
      ...functionIdsIn(["export", "on_load", "nifs"].map((name) => module.values(name))),
      ...this.named(module.possibleUses.inUnreadForms),
      ...(runsEunit ? [...module.functions.keys()].filter(isTest) : []),
      ...(module.file.kind === "escript" ? [MAIN] : []),
      ...this.calledBy(module.forms.filter(({ kind }) => kind !== "function")),
    ];
  }

  /** The local functions that a function calls, or may call. */
  calleesOf(id: FunctionId): FunctionId[] {
    return this.calledBy(this.module.functions.get(id) ?? []);
  }

  reachableFrom(roots: readonly FunctionId[]): Set<FunctionId> {
    return reachable(roots, (id) => this.calleesOf(id));
  }

  private calledBy(forms: readonly ExpandedForm[]): FunctionId[] {
    const callees: FunctionId[] = [];
    for (const form of forms) {
      for (const { module, id } of form.calls) if (module === undefined) callees.push(id);
      for (const id of form.possibleCalls) callees.push(id);
      if (form.lookups.length > 0)
        callees.push(...this.named(this.module.possibleUses.calleesUnderOtherMacros(form)));
    }
    return callees;
  }

  /** The functions with one of these names, of any arity. */
  private named(names: ReadonlySet<string>): FunctionId[] {
    if (names.size === 0) return [];
    this.byName ??= indexBy(this.module.functions.keys(), ({ name }) => [name]);
    const { byName } = this;
    return [...names].flatMap((name) => byName.get(name) ?? []);
  }
}
