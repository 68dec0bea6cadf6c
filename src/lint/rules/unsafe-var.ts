import { variablesWith } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unsafeVar: Rule = {
  name: "unsafe_var",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm: variablesWith(
    "unsafe",
    ({ name, construct }) =>
      `variable ${name} is unsafe after the ${construct?.keyword} on line ${construct?.line}`,
  ),
};
