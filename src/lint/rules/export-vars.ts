import type { Rule } from "../findings/rule.js";

/** The first release whose compiler counts `begin … end` too. */
const EXPORTS_FROM_BEGIN = 29;

export const exportVars: Rule = {
  name: "export_vars",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm(form, report, { compilation }) {
    for (const { problem, name, position, construct } of form.variables) {
      if (problem !== "exported") continue;
      if (construct?.keyword === "begin" && compilation.release < EXPORTS_FROM_BEGIN) continue;
      const message = `variable ${name} is exported from the ${construct?.keyword} on line ${construct?.line}`;
      report({ form, position, message });
    }
  },
};
