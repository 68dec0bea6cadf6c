import { isOldTest, mayHave } from "../../analysis/code/callees.js";
import { oldTestIn } from "../../analysis/form/old-tests.js";
import { functionId } from "../../analysis/ids.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

export const obsoleteGuard: Rule = {
  name: "obsolete_guard",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: ["formAsCompiled"],
  upgrade: { from: 25 },
  search: searchFor(["Call"], {
    finds: isOldTest,
    message: ({ node }) => `${oldTestIn(node)} is obsolete as a guard; use is_${oldTestIn(node)}`,
    fix({ node, tree, copies }) {
      const id = oldTestIn(node);
      if (!id || copies.some((copy) => oldTestIn(copy.node) !== id)) return "a macro names it";
      if (mayHave(tree.module, functionId(`is_${id.name}`, id.arity)))
        return `the module may have an is_${id} of its own`;
      return safeFix({ ...tree.spanOf(node.callee), text: `is_${id.name}` });
    },
  }),
};
