import type { Rule } from "../rule.js";

export const redefineFunction: Rule = {
  name: "redefine_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleBuild"],
  checkBuild(build, report) {
    for (const form of build.ofKind("function")) {
      if (build.functions.get(form.id)?.[0] === form) continue;
      report({ form, message: `function ${form.id} is already defined` });
    }
  },
};
