import { constructOf } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

/** The first release whose compiler counts `begin … end` too. */
const EXPORTS_FROM_BEGIN = 29;

export const exportVars: Rule = {
  name: "export_vars",
  origin: "erl_lint",
  isDefault: false,
  needsOption: true,
  kind: "warning",
  needs: ["formAsCompiled", "possibleMacros"],
  checkForm(form, report, { compilation }) {
    for (const variable of form.variables) {
      const { problem, name, construct } = variable;
      if (problem !== "exported") continue;
      if (construct?.keyword === "begin" && compilation.release < EXPORTS_FROM_BEGIN) continue;
      const message = `variable ${name} is exported from ${constructOf(variable, form)}`;
      report({ form, at: variable, message });
    }
  },
};
