import type { Rule } from "../findings/rule.js";

export const unusedVars: Rule = {
  name: "unused_vars",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["formAsCompiled"],
  judgesPublicHeaders: true,
  checkForm(form, report, { possibleUses }) {
    if (form.variables.length === 0) return;
    const mayBeUsed = possibleUses.underOtherMacros(form);
    for (const variable of form.variables) {
      if (variable.problem === "unused" && !mayBeUsed.has(variable.name))
        report({ form, at: variable, message: `variable ${variable.name} is unused` });
    }
  },
};
