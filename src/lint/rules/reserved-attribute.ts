import { isOwnInNewRelease, newReleaseOf } from "../../analysis/code/new-release.js";
import { misusedAttributes } from "../../analysis/module/reserved-attributes.js";
import type { Rule } from "../findings/rule.js";

export const reservedAttribute: Rule = {
  name: "reserved_attribute",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    for (const finding of misusedAttributes(module, newReleaseOf(module)))
      if (isOwnInNewRelease(finding.form, module)) report(finding);
  },
};
