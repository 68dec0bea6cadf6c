import { type Rule, variableFindings } from "../rule.js";

export const unsafeVar: Rule = {
  name: "unsafe_var",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    variableFindings(
      module,
      "unsafe",
      ({ name, construct }) =>
        `variable ${name} is unsafe after the ${construct?.keyword} on line ${construct?.line}`,
    ),
};
