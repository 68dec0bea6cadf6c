import { foreignCalleeOf } from "../../analysis/code/callees.js";
import type { Placed } from "../../analysis/code/form-tree.js";
import { newReleaseCompiles, newReleaseOf } from "../../analysis/code/new-release.js";
import type { RemoteId } from "../../analysis/ids.js";
import type { Call } from "../../tree/nodes.js";
import { subjectOf } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";
import { searchFor } from "../rewrite/search.js";

export const unsafeFunction: Rule = {
  name: "unsafe_function",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 29 },
  search: searchFor(["Call"], {
    finds: (node, tree) => unsafeCalleeOf({ node, tree }) !== undefined && newReleaseCompiles(tree),
    message: (found) => `OTP calls ${unsafeCalleeOf(found)} unsafe; its documentation says why`,
    details(found) {
      const { module, local } = unsafeCalleeOf(found) as RemoteId;
      return { otpModule: module, subjects: [subjectOf(local, module)] };
    },
  }),
};

function unsafeCalleeOf({ node, tree: { module } }: Placed<Call>): RemoteId | undefined {
  const callee = foreignCalleeOf(node, module);
  const advice = callee && module.host.otp?.objectionTo(callee, "unsafe", newReleaseOf(module));
  return advice === undefined ? undefined : callee;
}
