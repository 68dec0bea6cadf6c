import { isInMatchSpec, mentions } from "../../analysis/code/contexts.js";
import type { FormTree } from "../../analysis/code/form-tree.js";
import { isBoolean, isHarmlessTest, outcomesOf } from "../../analysis/code/outcomes.js";
import type { Module } from "../../analysis/module/module.js";
import type { BinaryOperation, Node } from "../../tree/nodes.js";
import { type Fix, safeFix, unsafeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import {
  isReadAsWritten,
  NOT_AS_WRITTEN,
  type Placed,
  reportSites,
  type Site,
} from "../rewrite/sites.js";

const SUCCESSORS: Record<string, string> = { and: "andalso", or: "orelse" };

export const obsoleteBoolOp: Rule = {
  name: "obsolete_bool_op",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29, needsOption: true },
  checkModule(module, report) {
    reportSites(module, report, {
      finds: (node, tree): node is BinaryOperation =>
        isObsolete(node) && !isInMatchSpec(tree, node),
      wordOf: ({ node, tree }) => tree.wordAfter(node.left),
      message: ({ node: { operator } }) =>
        `'${operator}' is obsolete; use '${SUCCESSORS[operator]}'`,
      fix: (site) =>
        fixFor({ ...site, ...chainOf(site), copies: site.copies.map(chainOf) }, module),
    });
  },
};

function isObsolete(node: Node | undefined): node is BinaryOperation & { operator: "and" | "or" } {
  return node?.type === "BinaryOperation" && (node.operator === "and" || node.operator === "or");
}

/** The successors bind more loosely, so operators that no parentheses part must change together. */
function chainOf({ node, tree }: Placed<BinaryOperation>): Placed<BinaryOperation> {
  const parent = tree.parentOf(node);
  return isObsolete(parent) ? chainOf({ node: parent, tree }) : { node, tree };
}

function operationsIn(node: Node): BinaryOperation[] {
  return isObsolete(node) ? [...operationsIn(node.left), node, ...operationsIn(node.right)] : [];
}

function fixFor(chain: Site<BinaryOperation>, module: Module): Fix | string {
  const { node, tree, copies } = chain;
  const operations = operationsIn(node);
  const isAlike = (copy: Placed) => operationsIn(copy.node).length === operations.length;
  if (!isReadAsWritten(chain) || !copies.every(isAlike)) return NOT_AS_WRITTEN;
  const edits = operations.map(({ left, operator }) => {
    const { start, end } = tree.wordAfter(left).position;
    return { start, end, text: SUCCESSORS[operator] };
  });
  const isWholeBody = tree.parentOf(node)?.type === "MacroDefinition";
  if (isWholeBody || copies.some(needsParentheses)) {
    const { start, end } = tree.spanOf(node);
    edits.push({ start, end: start, text: "(" }, { start: end, end, text: ")" });
  }
  // Other modules may give a header's macro other arguments, which may fail or have effects.
  const isShared = chain.isInMacroBody && tree.source.file.kind === "header";
  const takesArguments = (tree.source.macro?.parameters ?? []).some((name) =>
    mentions(tree, node, name),
  );
  const isSafe =
    !(isShared && takesArguments && !isInGuard(chain)) &&
    (isShared ? [chain, ...copies] : copies).every((each) =>
      operationsIn(each.node).every((operation) => cannotDiffer(operation, each.tree, module)),
    );
  const assumption =
    "both sides are booleans, and the right one need not run once the left has decided";
  return isSafe ? safeFix(...edits) : unsafeFix(assumption, ...edits);
}

function isInGuard({ node, tree }: Placed): boolean {
  return tree.ancestorsOf(node).some(({ type }) => type === "Guard");
}

function needsParentheses({ node, tree }: Placed<BinaryOperation>): boolean {
  const parent = tree.parentOf(node);
  if (parent?.type !== "BinaryOperation" || parent.operator === "orelse") return false;
  return parent.operator !== "andalso" || node.operator === "or";
}

function cannotDiffer(node: BinaryOperation, tree: FormTree, module: Module): boolean {
  const around = tree.ancestorsOf(node);
  const guard = around.findIndex(({ type }) => type === "Guard");
  // A guard that fails is false, which is all that either `and` can make of a test that is not true.
  const onlyJoins = (each: Node) =>
    each.type === "Parentheses" ||
    (each.type === "BinaryOperation" && each.operator.startsWith("and"));
  if (guard >= 0 && [node, ...around.slice(0, guard)].every(onlyJoins)) return true;
  if (!isHarmlessTest(node.right, module)) return false;
  // Elsewhere than in a guard, the two operators refuse what is no boolean with different errors.
  return (
    guard >= 0 ||
    isHarmlessTest(node.left, module) ||
    isBoolean(outcomesOf(node.left, tree, module))
  );
}
