import { type Rule, variableFindings } from "../rule.js";

export const unboundVar: Rule = {
  name: "unbound_var",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    variableFindings(module, "unbound", ({ name }) => `variable ${name} is unbound`),
};
