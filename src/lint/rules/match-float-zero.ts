import { isInMatchSpec, isInPattern } from "../../analysis/code/contexts.js";
import type { FormTree } from "../../analysis/code/form-tree.js";
import type { Node } from "../../tree/nodes.js";
import { unsafeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { blanksRound } from "../rewrite/place-expression.js";
import { searchFor } from "../rewrite/search.js";

export const matchFloatZero: Rule = {
  name: "match_float_zero",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  search: searchFor(["Float"], {
    finds: (node, tree) => node.value === 0 && isMatched(node, tree) && !isInMatchSpec(tree, node),
    message: () => "from OTP 27 on, 0.0 does not match -0.0; write +0.0 if that is meant",
    fix({ node, tree }) {
      const { start } = tree.spanOf(node);
      const [blank] = blanksRound(tree, { start, end: start }, "+");
      return unsafeFix("-0.0 need not match", { start, end: start, text: `${blank}+` });
    },
  }),
};

/** Whether it stands without a sign in a pattern, or in data beside `=:=` or `=/=`. */
function isMatched(node: Node, tree: FormTree): boolean {
  const around = tree.ancestorsOf(node).filter(({ type }) => type !== "Parentheses");
  if (isInPattern(tree, node)) return !/Operation|Segment/.test(around[0].type);
  const holder = around.find(({ type }) => type !== "Tuple" && type !== "List");
  return holder?.type === "BinaryOperation" && ["=:=", "=/="].includes(holder.operator);
}
