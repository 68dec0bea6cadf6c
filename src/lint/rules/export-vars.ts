import { variablesWith } from "../findings.js";
import type { Rule } from "../rule.js";

export const exportVars: Rule = {
  name: "export_vars",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm: variablesWith(
    "exported",
    ({ name, construct }) =>
      `variable ${name} is exported from the ${construct?.keyword} on line ${construct?.line}`,
  ),
};
