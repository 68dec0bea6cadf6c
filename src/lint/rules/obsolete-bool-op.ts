import { isInMatchSpec, topsOfChains } from "../../analysis/code/contexts.js";
import type { FormTree, Placed } from "../../analysis/code/form-tree.js";
import { isHarmlessTest } from "../../analysis/code/inert.js";
import { isBoolean, outcomesOf } from "../../analysis/code/outcomes.js";
import { operandsOfChain } from "../../analysis/form/expressions.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { BinaryOperation, Node } from "../../tree/nodes.js";
import type { Fix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { parenthesesAt } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";
import { isReadAsWritten, NOT_AS_WRITTEN, type Site } from "../rewrite/site.js";

const SUCCESSORS: Record<string, string> = { and: "andalso", or: "orelse" };

export const obsoleteBoolOp: Rule = {
  name: "obsolete_bool_op",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  followsCalls: true,
  upgrade: { from: 29 },
  needsOption: true,
  search: searchFor(["BinaryOperation"], {
    finds: (node, tree) => isObsolete(node) && !isInMatchSpec(tree, node),
    wordOf: ({ node, tree }) => tree.wordAfter(node.left),
    message: ({ node: { operator } }) => `'${operator}' is obsolete; use '${SUCCESSORS[operator]}'`,
    fix(site) {
      const chain = chainOf(site);
      const fixes = fixesIn(chain.tree);
      if (!fixes.has(chain.node))
        fixes.set(chain.node, fixFor({ ...site, ...chain, copies: site.copies.map(chainOf) }));
      return fixes.get(chain.node) as Fix | string;
    },
  }),
};

function isObsolete(node: Node | undefined): node is BinaryOperation & { operator: "and" | "or" } {
  return node?.type === "BinaryOperation" && (node.operator === "and" || node.operator === "or");
}

/** All the findings of a chain have one fix. */
const fixesIn = memoizedWeakly((_: FormTree) => new Map<Node, Fix | string>());

/** The successors bind more loosely, so operators that no parentheses part must change together. */
function chainOf({ node, tree }: Placed<BinaryOperation>): Placed<BinaryOperation> {
  return { node: topsIn(tree).get(node) ?? node, tree };
}

const topsIn = topsOfChains(isObsolete);

function operationsIn(chain: BinaryOperation): BinaryOperation[] {
  const operations = [chain];
  for (const { left, right } of operations) operations.push(...[left, right].filter(isObsolete));
  return operations;
}

function fixFor(chain: Site<BinaryOperation>): Fix | string {
  const { node, tree, copies } = chain;
  const operations = operationsIn(node);
  const isAlike = (copy: Placed<BinaryOperation>) =>
    operationsIn(copy.node).length === operations.length;
  if (!isReadAsWritten(chain) || !copies.every(isAlike)) return NOT_AS_WRITTEN;
  const edits = operations.map(({ left, operator }) => {
    const { start, end } = tree.wordAfter(left);
    return { start, end, text: SUCCESSORS[operator] };
  });
  const [open, close] = parenthesesAt(chain, { ...node, operator: SUCCESSORS[node.operator] });
  const { start, end } = tree.spanOf(node);
  if (open) edits.push({ start, end: start, text: open }, { start: end, end, text: close });
  // Other modules may give a header's macro other arguments, which may fail or have effects.
  const isShared = chain.isInMacroBody && tree.source.file.kind === "header";
  const parameters = tree.source.macro?.parameters ?? [];
  const takesArguments = tree.wordsOf(node).some(({ text }) => parameters.includes(text));
  const isSafe =
    !(isShared && takesArguments && !wayToGuard(chain)) &&
    (isShared ? [chain, ...copies] : copies).every(cannotDiffer);
  const assumption =
    "both sides are booleans, and the right one need not run once the left has decided";
  return { edits, assumes: isSafe ? undefined : assumption };
}

/** From the node up to its guard, without that. Nothing if it is in none. */
function wayToGuard({ node, tree }: Placed): Node[] | undefined {
  const way = [node, ...tree.ancestorsOf(node)];
  const guard = way.findIndex(({ type }) => type === "Guard");
  return guard < 0 ? undefined : way.slice(0, guard);
}

function cannotDiffer(chain: Placed<BinaryOperation>): boolean {
  const { node, tree } = chain;
  const way = wayToGuard(chain);
  // A guard that fails is false, which is all that either `and` can make of a test that is not true.
  const onlyJoins = (each: Node) =>
    each.type === "Parentheses" ||
    (each.type === "BinaryOperation" && each.operator.startsWith("and"));
  if (way?.every(onlyJoins)) return true;
  const [first, ...rest] = operandsOfChain(node, isObsolete);
  if (!rest.every((operand) => isHarmlessTest(operand, tree.module))) return false;
  // Elsewhere than in a guard, the two operators refuse what is no boolean with different errors.
  return (
    way !== undefined || isHarmlessTest(first, tree.module) || isBoolean(outcomesOf(first, tree))
  );
}
