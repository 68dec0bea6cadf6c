/** What the resolved variables of a tree say about one of them: whether it is new, and who reads it. */
import { indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type * as Tree from "../../tree/nodes.js";
import type { Node } from "../../tree/nodes.js";
import { bare, eachNode, operandHolder } from "../form/expressions.js";
import { countBelow } from "../locations.js";
import { isInPattern, scopeOf } from "./contexts.js";
import type { FormTree } from "./form-tree.js";

const variablesOf = memoizedWeakly((tree: FormTree) => {
  const all = tree.nodes.filter((node) => node.type === "Variable");
  const byName = indexBy(all, ({ name }) => [name]);
  return {
    byName,
    /** The index of the word of each. */
    places: new Map([...byName].map(([name, each]) => [name, each.map((it) => tree.firstOf(it))])),
    bindings: new Map(tree.resolution?.bindings.map((binding) => [binding.node, binding])),
  };
});

/** In any scope, in the order of their words. */
export function variablesNamed(tree: FormTree, name: string): readonly Tree.Variable[] {
  return variablesOf(tree).byName.get(name) ?? [];
}

/** How many variables in `node` have that name. */
export function countNamed(tree: FormTree, name: string, node: Node): number {
  const places = variablesOf(tree).places.get(name) ?? [];
  return countBelow(places, tree.lastOf(node) + 1) - countBelow(places, tree.firstOf(node));
}

/** Whether a pattern is a variable that is surely not bound yet, and so matches anything. */
export function isNewVariable(tree: FormTree, pattern: Node): pattern is Tree.Variable {
  if (pattern.type !== "Variable") return false;
  const { name } = pattern;
  if (name === "_") return true;
  return (
    variablesOf(tree).bindings.has(pattern) &&
    !tree.resolution?.boundInSources.includes(name) &&
    !isBoundFromElsewhere(tree, name, pattern)
  );
}

/** Whether a pattern takes any value and hands it to no one: `_`, or a variable that is never used. */
export function isIgnorable(tree: FormTree, pattern: Tree.Expression): boolean {
  const node = bare(pattern);
  if (node.type !== "Variable") return false;
  if (node.name === "_") return true;
  // A macro that is not expanded may use it, and so may each use of a macro that binds it.
  if (tree.expansion === undefined) return false;
  return isNewVariable(tree, node) && !variablesOf(tree).bindings.get(node)?.lastUse;
}

/** Whether a variable that `node` binds may be used after it, or beside it. */
export function exportsVariables(tree: FormTree, node: Node): boolean {
  if (scopeOf(tree, node).type !== "FunctionClause") return true;
  const { bindings } = variablesOf(tree);
  return patternVariablesIn(tree, node).some((variable) => {
    const binding = bindings.get(variable);
    if (binding?.lastUse && !tree.isWithin(binding.lastUse, node)) return true;
    return binding !== undefined && isBoundFromElsewhere(tree, variable.name, node);
  });
}

/** The variables in the patterns of `node`, but for those that a fun or a comprehension keeps to itself. */
export function patternVariablesIn(tree: FormTree, node: Node): Tree.Variable[] {
  const found: Tree.Variable[] = [];
  eachNode(node, (each) => {
    if (each.type === "Variable" && each.name !== "_" && isInPattern(tree, each)) found.push(each);
    return each.type === "Fun" || each.type === "Comprehension" ? "skip" : undefined;
  });
  return found;
}

/** Whether a record's default may bring a variable of this name into the tree. */
export function mayBePasted({ expansion, module }: FormTree, name: string): boolean {
  return expansion !== undefined && module.possibleUses.inRecordDefaults().has(name);
}

const HOLDS_PARTS =
  /^(Record.*|Association|Segment|QualifiedName|ZipGenerator|Match|ConditionalMatch)$/;

/**
 * Whether the compiler may tie that name in `node` to a variable that is not in scope there. It pastes
 * in the defaults of records, and it lets operands meet, even from inside a fun.
 */
function isBoundFromElsewhere(tree: FormTree, name: string, node: Node): boolean {
  const path = [node, ...tree.ancestorsOf(node)];
  return (
    mayBePasted(tree, name) ||
    path.some(
      (each, at) =>
        at > 0 &&
        (operandHolder(each) !== undefined || HOLDS_PARTS.test(each.type)) &&
        countNamed(tree, name, each) > countNamed(tree, name, path[at - 1]),
    )
  );
}
