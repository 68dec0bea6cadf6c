import { isInPattern } from "../../analysis/code/contexts.js";
import { expandedTree, type FormTree } from "../../analysis/code/form-tree.js";
import { isOwnInNewRelease, optionsInNewRelease } from "../../analysis/code/new-release.js";
import type { Construct } from "../../analysis/form/variables.js";
import type { Node, Variable } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";

export const exportedVar: Rule = {
  name: "exported_var",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  checkModule(module, report) {
    for (const form of module.ofKind("function")) {
      if (!form.variables.some(isFromBlock) || !isOwnInNewRelease(form, module)) continue;
      const tree = expandedTree(form, module);
      const options = optionsInNewRelease(module);
      const countsEachUse =
        options.findLast((each) => each === "warn_export_vars" || each === "nowarn_export_vars") ===
        "warn_export_vars";
      for (const problem of tree.resolution?.problems.filter(isFromBlock) ?? []) {
        const block = (problem.construct as Construct).node;
        const use = countsEachUse ? problem.node : firstMatchOf(problem.node, block, tree);
        if (use === undefined) continue;
        const { line } = form.source.locate(tree.firstWord(block));
        const message = `variable ${problem.node.name} is bound inside the begin on line ${line}; bind it outside that`;
        report({ form, at: tree.spanOf(use), message, when: tree.when });
      }
    }
  },
};

function isFromBlock({
  problem,
  construct,
}: {
  problem: string;
  construct: { keyword: string } | undefined;
}): boolean {
  return problem === "exported" && construct?.keyword === "begin";
}

/** `node` is the first use after the block. Without an option, only one in a pattern is warned about. */
function firstMatchOf(node: Variable, block: Node, tree: FormTree): Node | undefined {
  const scope = tree.ancestorsOf(block).find((each) => tree.isWithin(node, each)) ?? node;
  const isLater = (each: Node) =>
    each.type === "Variable" &&
    each.name === node.name &&
    tree.firstOf(each) > tree.lastOf(block) &&
    tree.isWithin(each, scope);
  // The head of a fun, or a generator, makes a variable of its own.
  const shadows = (tree.resolution?.bindings ?? [])
    .filter((each) => isLater(each.node))
    .flatMap(
      (each) =>
        tree
          .ancestorsOf(each.node)
          .find(({ type }) => type === "FunctionClause" || type === "Comprehension") ?? [],
    );
  return tree.nodes.find(
    (each) =>
      isLater(each) &&
      isInPattern(tree, each) &&
      !shadows.some((shadow) => tree.isWithin(each, shadow)),
  );
}
