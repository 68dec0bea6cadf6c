/** Which function a call reaches, in all the builds and branches of its module. */
import { memoized } from "../../common/memoized.js";
import { nameOf } from "../../syntax/terms/term.js";
import type { Call } from "../../tree/nodes.js";
import { atomIn, type CallNode, namedBy } from "../form/expressions.js";
import { localNamesIn, oldTestAsFilter, oldTestIn } from "../form/old-tests.js";
import { type FunctionId, functionId, functionIdsIn, RemoteId } from "../ids.js";
import { type Module, perModule } from "../module/module.js";
import { type FormTree, unexpandedTreesOf } from "./form-tree.js";

/** Stands for the module of a local call. A call through the module's name may reach newer code. */
export const LOCAL = "$local";

/** All that it may reach, that of the project's own build first. None if only the run can tell. */
export function calleesOf(node: CallNode, module: Module): readonly RemoteId[] {
  return resolverOf(module)(node);
}

/** The walk hands a call to several rules in turn, so the last answer is kept. */
const resolverOf = perModule((module) => {
  const byName = reachedByName(module);
  let latest: CallNode | undefined;
  let callees: readonly RemoteId[] = [];
  return (node: CallNode) => {
    if (node === latest) return callees;
    const named = namedBy(node);
    if (named === undefined) callees = [];
    else
      callees =
        named.module === undefined ? byName(named.id) : [RemoteId.of(named.module, named.id)];
    latest = node;
    return callees;
  };
});

/** For a proof: nothing if the builds differ. */
export function calleeOf(node: CallNode, module: Module): RemoteId | undefined {
  const callees = calleesOf(node, module);
  return callees.length === 1 ? callees[0] : undefined;
}

/** For a finding: the first, unless some branch has a function of its own, as a stand-in for old releases is. */
export function foreignCalleeOf(node: CallNode, module: Module): RemoteId | undefined {
  const callees = calleesOf(node, module);
  return callees.some((each) => each.module === LOCAL) ? undefined : callees[0];
}

/** Whether the module may define or import that function. */
export function mayHave(module: Module, id: FunctionId): boolean {
  return reachedByName(module)(id).some((each) => each.module !== "erlang");
}

/** Whether the compiler reads the call as a type test without `is_`. */
export function isOldTest(node: Call, tree: FormTree): boolean {
  if (!oldTestIn(node)) return false;
  const whole = tree.outermost(node);
  const parent = tree.parentOf(whole);
  if (parent?.type === "Guard") return true;
  const isFilter = parent?.type === "Comprehension" && tree.isAmong(whole, parent.qualifiers);
  return (
    isFilter &&
    !!oldTestAsFilter(node) &&
    !localNamesIn(node).some((id) => mayHave(tree.module, id))
  );
}

const reachedByName = perModule((module) => {
  const imports = module
    .attributes("import")
    .map(({ values }) => ({ home: nameOf(values[0]), ids: new Set(functionIdsIn(values[1])) }));
  const unexpanded = memoized<void, Set<FunctionId | undefined>>(
    () => new Set(unexpandedTreesOf(module).map(functionDefinedBy)),
  );
  const isUnexpanded = (id: FunctionId) =>
    module.possibleUses.inUnreadForms.has(id.name) && unexpanded().has(id);
  return memoized((id: FunctionId): RemoteId[] => {
    const homes = module.builds.map((build) => build.moduleOf({ module: undefined, id }, LOCAL));
    // A branch that no build has on may define it or import it, and so may a form that none can expand.
    if (module.functions.has(id) || isUnexpanded(id)) homes.push(LOCAL);
    for (const { home, ids } of imports) if (ids.has(id)) homes.push(home);
    return [...new Set(homes)].flatMap((home) => (home === undefined ? [] : RemoteId.of(home, id)));
  });
});

function functionDefinedBy({ root }: FormTree): FunctionId | undefined {
  const head = root.type === "FunctionDeclaration" ? root.clauses[0] : undefined;
  if (head?.type !== "FunctionClause") return undefined;
  const name = atomIn(head.name);
  return name === undefined ? undefined : functionId(name, head.parameters.length);
}
