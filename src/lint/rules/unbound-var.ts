import { variablesWith } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unboundVar: Rule = {
  name: "unbound_var",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm: variablesWith("unbound", ({ name }) => `variable ${name} is unbound`),
};
