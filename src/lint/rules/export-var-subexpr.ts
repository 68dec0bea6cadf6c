import type { Placed } from "../../analysis/code/form-tree.js";
import type { Construct, Resolution, VariableProblem } from "../../analysis/form/variables.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Node, Variable } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { hoistingFor } from "../rewrite/hoist-binding.js";
import { searchFor } from "../rewrite/search.js";

export const exportVarSubexpr: Rule = {
  name: "export_var_subexpr",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  search: searchFor(["Variable"], {
    finds: (node, tree) => leakAt({ node, tree }) !== undefined,
    findsOneCopy: true,
    message(found) {
      const { construct } = leakAt(found) as VariableProblem;
      const { keyword, node } = construct as Construct;
      const { line } = found.tree.source.locate(found.tree.firstWord(node));
      return `variable '${found.node.name}' is bound inside the ${describe(keyword)} on line ${line}; bind it before that`;
    },
    fix(use) {
      const bindings = use.copies.map(({ node, tree }) => ({
        tree,
        use: node,
        node: leakAt({ node, tree })?.binder as Node,
      }));
      return use.isInMacroBody ? "a macro uses it" : hoistingFor(bindings, use);
    },
  }),
};

function leakAt({ node, tree }: Placed<Variable>): VariableProblem | undefined {
  const { resolution } = tree;
  return resolution?.problems.length ? leaksIn(resolution).get(node) : undefined;
}

const leaksIn = memoizedWeakly(
  ({ problems }: Resolution) =>
    new Map(
      problems.filter(({ problem }) => problem === "leaked").map((each) => [each.node, each]),
    ),
);

function describe(keyword: string): string {
  return ["call", "tuple", "list", "map", "binary"].includes(keyword) ? keyword : `'${keyword}'`;
}
