/** What the code round a node makes of it: a pattern, a guard, a step of a body. */

import { memoizedWeakly } from "../../common/memoized.js";
import type { Node } from "../../tree/nodes.js";
import { isChain, isMatchSpecCall } from "../form/expressions.js";
import type { FormTree } from "./form-tree.js";

/** False in a macro's argument, where only the expansion can tell. */
export function isInPattern(tree: FormTree, node: Node): boolean {
  for (let each = node; ; ) {
    if (isChain(each)) each = outermostOperationsIn(tree).get(each) ?? each;
    const parent = tree.parentOf(each);
    if (parent === undefined) return false;
    const answer = isPatternOf(parent, each, tree);
    if (answer !== undefined) return answer;
    each = parent;
  }
}

/** For each operation that `isLink` takes, the top of its chain, which may be thousands of parents away. */
export function topsOfChains<Link extends Node>(isLink: (node: Node) => node is Link) {
  return memoizedWeakly((tree: FormTree): ReadonlyMap<Node | undefined, Link> => {
    const tops = new Map<Node | undefined, Link>();
    for (const node of tree.nodes)
      if (isLink(node)) tops.set(node, tops.get(tree.parentOf(node)) ?? node);
    return tops;
  });
}

const outermostOperationsIn = topsOfChains((node) => node.type === "BinaryOperation");

/** Nothing if it is what its parent is. */
function isPatternOf(parent: Node, node: Node, tree: FormTree): boolean | undefined {
  switch (parent.type) {
    case "Macro":
      return false;
    case "Match":
      return node === parent.pattern ? true : undefined;
    case "ConditionalMatch":
    case "Generator":
      return node === parent.pattern;
    case "Clause": {
      const holder = tree.parentOf(parent);
      return node === parent.pattern && !(holder?.type === "Receive" && holder.after === parent);
    }
    case "CatchClause":
      return node === parent.pattern || node === parent.class || node === parent.stacktrace;
    case "FunctionClause":
      return tree.isAmong(node, parent.parameters);
    case "Segment":
      return node === parent.value ? undefined : false;
    case "Association": {
      // A key is an expression, but for that of a map generator.
      const mayBePattern = node === parent.value || tree.parentOf(parent)?.type === "Generator";
      return mayBePattern ? undefined : false;
    }
    default:
      return undefined;
  }
}

/** Whether it lies in the fun of `ets:fun2ms`, which becomes data before the compiler looks at it. */
export function isInMatchSpec(tree: FormTree, node: Node): boolean {
  return matchSpecsIn(tree).some((call) => call !== node && tree.isWithin(node, call));
}

const matchSpecsIn = memoizedWeakly((tree: FormTree) =>
  tree.nodes.filter((node) => node.type === "Call" && isMatchSpecCall(node)),
);

/** The expressions between commas, run one after the other, of which `node` is one. */
export function bodyAround(tree: FormTree, node: Node): readonly Node[] | undefined {
  const parent = tree.parentOf(node);
  const bodies: (readonly Node[] | undefined)[] = [
    parent && "body" in parent && Array.isArray(parent.body) ? parent.body : undefined,
    parent?.type === "Try" ? parent.after : undefined,
  ];
  return bodies.find((body) => tree.isAmong(node, body));
}

/** The clause of the function, or else the form, in which the variables of `node` live. */
export function scopeOf(tree: FormTree, node: Node): Node {
  return tree.root.type === "FunctionDeclaration"
    ? (tree.ancestorsOf(node).at(-2) ?? node)
    : tree.root;
}
