import { isInPattern } from "../../analysis/code/contexts.js";
import { newReleaseCompiles } from "../../analysis/code/new-release.js";
import { atomIn, bare } from "../../analysis/form/expressions.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

export const compiledRegex: Rule = {
  name: "compiled_regex",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  search: searchFor(["Tuple"], {
    finds: ({ elements }, tree) =>
      elements.length === 5 &&
      atomIn(elements[0]) === "re_pattern" &&
      bare(elements[4]).type === "Bitstring" &&
      newReleaseCompiles(tree),
    message: ({ node, tree }) =>
      isInPattern(tree, node)
        ? "from OTP 28 on, a compiled regular expression holds a reference, and this cannot match it"
        : "from OTP 28 on, re refuses a compiled regular expression that is written out; call re:compile as the program runs",
  }),
};
