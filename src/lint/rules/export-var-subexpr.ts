import type { FormTree } from "../../analysis/code/form-tree.js";
import { analyseVariables, type VariableFact } from "../../analysis/form/variables.js";
import { memoized } from "../../common/memoized.js";
import type { Node, Variable } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { FreshNames } from "../rewrite/fresh-names.js";
import { hoistingFor } from "../rewrite/hoist-binding.js";
import { type Placed, reportSites } from "../rewrite/sites.js";

export const exportVarSubexpr: Rule = {
  name: "export_var_subexpr",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  checkModule(module, report) {
    const names = new FreshNames(module);
    const leaksIn = memoized(leakedVariablesIn);
    const leakAt = ({ node, tree }: Placed) =>
      leaksIn(tree).find(({ position }) => position === node.position);
    reportSites(module, report, {
      finds: (node, tree): node is Variable => node.type === "Variable" && !!leakAt({ node, tree }),
      findsOneCopy: true,
      message(found) {
        const { name, construct } = leakAt(found) as VariableFact;
        return `variable '${name}' is bound inside the ${describe(construct?.keyword)} on line ${construct?.line}; bind it before that`;
      },
      fix(use) {
        const bindings = use.copies.map(({ node, tree }) => {
          const { boundAt } = leakAt({ node, tree }) as VariableFact;
          return {
            tree,
            use: node,
            node: [...tree.nodes].find(({ position }) => position === boundAt) as Node,
          };
        });
        return use.isInMacroBody ? "a macro uses it" : hoistingFor(bindings, use, module, names);
      },
    });
  },
};

function leakedVariablesIn({ root, making }: FormTree): VariableFact[] {
  const isLeak = ({ problem }: VariableFact) => problem === "leaked";
  if (root.type !== "FunctionDeclaration" || making.expansion?.variables.some(isLeak) === false)
    return [];
  const clauses = root.clauses.filter((clause) => clause.type === "FunctionClause");
  return clauses.length > 0 ? analyseVariables(clauses).variables.filter(isLeak) : [];
}

function describe(keyword = ""): string {
  return ["call", "tuple", "list", "map", "binary"].includes(keyword) ? keyword : `'${keyword}'`;
}
