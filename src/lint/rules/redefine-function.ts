import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Rule } from "../findings/rule.js";

export const redefineFunction: Rule = {
  name: "redefine_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: SURE_NAMES,
  checkBuild(build, report) {
    for (const form of build.ofKind("function")) {
      const [first] = build.functions.get(form.id) ?? [];
      if (first === form || !build.knows(SURE_NAMES, first)) continue;
      report({ form, message: `function ${form.id} is already defined` });
    }
  },
};
