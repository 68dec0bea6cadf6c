import { type Rule, variableFindings } from "../rule.js";

export const shadowVars: Rule = {
  name: "shadow_vars",
  origin: "erl_lint",
  isDefault: true,
  kind: "warning",
  inModule: (module) =>
    variableFindings(
      module,
      "shadows",
      ({ name, construct }) => `variable ${name} in this ${construct?.keyword} shadows another`,
    ),
};
