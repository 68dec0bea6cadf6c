import { variablesWith } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const shadowVars: Rule = {
  name: "shadow_vars",
  origin: "erl_lint",
  isDefault: true,
  kind: "warning",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm: variablesWith(
    "shadows",
    ({ name, construct }) => `variable ${name} in this ${construct?.keyword} shadows another`,
  ),
};
