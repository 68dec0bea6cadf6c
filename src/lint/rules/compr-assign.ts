import type { FormTree } from "../../analysis/code/form-tree.js";
import { bindsInFilters, newReleaseCompiles } from "../../analysis/code/new-release.js";
import type { Match } from "../../tree/nodes.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { blanksRound, withIdleParentheses } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";
import { isReadAsWritten, NOT_AS_WRITTEN } from "../rewrite/site.js";

export const comprAssign: Rule = {
  name: "compr_assign",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  search: searchFor(["Match"], {
    finds: (node, tree) =>
      isFilter(node, tree) && !bindsInFilters(tree.module) && newReleaseCompiles(tree),
    message: () =>
      "from OTP 29 on, a match cannot be a filter; to bind a variable, write Pattern <- [Value]",
    fix(site) {
      const { node, tree } = site;
      if (!isReadAsWritten(site)) return NOT_AS_WRITTEN;
      const { start, end } = tree.spanOf(withIdleParentheses(site));
      const inner = tree.spanOf(node);
      const [before, after] = blanksRound(tree, { start, end }, "begin end");
      return safeFix(
        { start, end: inner.start, text: `${before}begin ` },
        { start: inner.end, end, text: ` end${after}` },
      );
    },
  }),
};

/** Most functions have matches and no comprehension, and are spared the search for parents. */
function isFilter(node: Match, tree: FormTree): boolean {
  if (!tree.mayHaveWord("||")) return false;
  const whole = tree.outermost(node);
  const parent = tree.parentOf(whole);
  return parent?.type === "Comprehension" && tree.isAmong(whole, parent.qualifiers);
}
