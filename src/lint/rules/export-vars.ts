import { type Rule, variableFindings } from "../rule.js";

export const exportVars: Rule = {
  name: "export_vars",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  inModule: (module) =>
    variableFindings(
      module,
      "exported",
      ({ name, construct }) =>
        `variable ${name} is exported from the ${construct?.keyword} on line ${construct?.line}`,
    ),
};
