import { calleeOf } from "../../analysis/code/callees.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { conflictIn } from "../../analysis/form/format-strings.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

export const formatModifiers: Rule = {
  name: "format_modifiers",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  search: searchFor(["String"], {
    finds(node, tree) {
      if (conflictIn(node.value) === undefined) return false;
      const call = tree.ancestorsOf(node).find(({ type }) => type !== "AdjacentStrings");
      const callee = call?.type === "Call" ? calleeOf(call, tree.module) : undefined;
      return /^io(_lib)?:(format|fwrite)\//.test(`${callee}`) && newReleaseCompiles(tree);
    },
    message: ({ node }) => `from OTP 26 on, ${conflictIn(node.value)} cannot have both l and t`,
  }),
};
