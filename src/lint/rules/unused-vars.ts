import type { Rule } from "../findings/rule.js";

export const unusedVars: Rule = {
  name: "unused_vars",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["formAsCompiled"],
  judgesPublicHeaders: true,
  checkForm(form, report, { possibleUses }) {
    for (const { problem, name, position } of form.variables) {
      if (problem !== "unused" || possibleUses.underOtherMacros(form).has(name)) continue;
      report({ form, position, message: `variable ${name} is unused` });
    }
  },
};
