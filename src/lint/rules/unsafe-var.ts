import { constructOf, variablesWith } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unsafeVar: Rule = {
  name: "unsafe_var",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm: variablesWith(
    "unsafe",
    (variable, form) => `variable ${variable.name} is unsafe after ${constructOf(variable, form)}`,
  ),
};
