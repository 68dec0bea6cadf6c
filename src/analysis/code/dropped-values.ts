/** Where the value of an expression goes to no one. */
import { indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import { Propagation, type Step } from "../../common/propagation.js";
import type { Node } from "../../tree/nodes.js";
import { namedBy } from "../form/expressions.js";
import type { FunctionId } from "../ids.js";
import { CallGraph } from "../module/call-graph.js";
import { perModule } from "../module/module.js";
import { isIgnorable } from "./bindings.js";
import { bodyAround } from "./contexts.js";
import type { FormTree, Placed } from "./form-tree.js";
import { ModuleReadings } from "./readings.js";

/** Functions of OTP that drop what their first argument, a fun, returns. */
const DROP_RESULTS = ["lists:foreach", "maps:foreach"];

/** Whether nothing can tell what value `node` has, as far as its own form shows. */
export function isValueDropped(tree: FormTree, node: Node): boolean {
  return fateOf(tree, node) === true;
}

/** The same, also where it is the result of a local function that all its callers drop. */
export function isValueDroppedInModule(tree: FormTree, node: Node): boolean {
  return readersIn(tree.module).bitsOf(stepOf([{ node, tree }])) === 0;
}

const IS_READ = 1;

function stepOf(places: readonly Placed[]): Step<FunctionId> {
  const fates = places.map(({ node, tree }) => fateOf(tree, node));
  if (fates.includes(false)) return { bits: IS_READ, next: [] };
  const next = fates.flatMap((key) => (typeof key === "boolean" ? [] : { key, mask: IS_READ }));
  return { bits: 0, next };
}

/** Whether anything may read the result of a function. */
const readersIn = perModule((module) => {
  const seesAllCallers =
    module.file.kind === "module" && module.knows(["everyUse", "everyExport", "everyCaller"]);
  const inDoubt = new Set([
    ...(seesAllCallers ? new CallGraph(module).entryPoints : []),
    ...module.forms.flatMap(({ possibleCalls }) => possibleCalls),
  ]);
  const callers = indexBy(module.forms, ({ calls }) =>
    calls.flatMap((call) => (call.module === undefined ? call.id : [])),
  );
  return new Propagation((id: FunctionId) => {
    const isHidden = !seesAllCallers || inDoubt.has(id) || module.mayUse(id.name);
    const trees = isHidden
      ? undefined
      : ModuleReadings.of(module).sureTreesOf(callers.get(id) ?? []);
    if (trees === undefined) return { bits: IS_READ, next: [] };
    const uses = trees.flatMap((tree) =>
      (localUsesIn(tree).get(id) ?? []).map((node) => ({ node, tree })),
    );
    return uses.every(({ node }) => node.type === "Call")
      ? stepOf(uses)
      : { bits: IS_READ, next: [] };
  });
});

const localUsesIn = memoizedWeakly((tree: FormTree) =>
  indexBy(tree.nodes, (node) => {
    const named = (node.type === "Call" || node.type === "FunReference") && namedBy(node);
    return named && named.module === undefined ? [named.id] : [];
  }),
);

/** True if it is dropped, false if it may be read, or else the function whose result it is. */
function fateOf(tree: FormTree, node: Node): boolean | FunctionId {
  const parent = tree.parentOf(node);
  if (parent === undefined) return false;
  const body = bodyAround(tree, node);
  if (body && body.at(-1) !== node) return true;
  switch (parent.type) {
    case "Parentheses":
    case "Block":
    case "Catch":
    case "Maybe":
      return fateOf(tree, parent);
    case "Match":
      return isIgnorable(tree, parent.pattern) && fateOf(tree, parent);
    case "Try":
      return (
        body !== undefined && (body === parent.after || (!parent.clauses && fateOf(tree, parent)))
      );
    case "Clause":
    case "IfClause":
    case "CatchClause": {
      const holder = tree.parentOf(parent) as Node;
      return body !== undefined && holder.type !== "Fun" && fateOf(tree, holder);
    }
    case "FunctionClause": {
      const fun = tree.parentOf(parent) as Node;
      if (fun.type === "FunctionDeclaration")
        return (
          body !== undefined &&
          tree.source.file === tree.module.file &&
          (tree.expansion?.id ?? false)
        );
      const call = fun.type === "Fun" && !parent.name ? tree.parentOf(fun) : undefined;
      const named = call?.type === "Call" && call.arguments[0] === fun ? namedBy(call) : undefined;
      return body !== undefined && DROP_RESULTS.includes(`${named?.module}:${named?.id.name}`);
    }
    case "Comprehension":
      return parent.kind === "list" && tree.isAmong(node, parent.templates) && fateOf(tree, parent);
    case "BinaryOperation":
      return (
        (parent.operator === "andalso" || parent.operator === "orelse") &&
        node === parent.right &&
        fateOf(tree, parent)
      );
    default:
      return false;
  }
}
