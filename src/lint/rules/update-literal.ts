import { isInMatchSpec } from "../../analysis/code/contexts.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { bare } from "../../analysis/form/expressions.js";
import type { Expression } from "../../tree/nodes.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

export const updateLiteral: Rule = {
  name: "update_literal",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  search: searchFor(["Map", "Record"], {
    finds: (node, tree) =>
      node.base !== undefined &&
      isLiteral(node.base) &&
      !tree.ancestorsOf(node).some(({ type }) => type === "Guard") &&
      !isInMatchSpec(tree, node) &&
      newReleaseCompiles(tree),
    wordOf: ({ node, tree }) => tree.wordAfter(node.base as Expression),
    message: ({ node }) =>
      `this updates a ${node.type.toLowerCase()} that is built on the spot; add the missing comma, or write the two as one`,
  }),
};

/** Also one that has been updated already. */
function isLiteral(expression: Expression): boolean {
  const node = bare(expression);
  return (node.type === "Map" || node.type === "Record") && (!node.base || isLiteral(node.base));
}
