import { OPAQUE_MACRO } from "../../analysis/built-ins.js";
import { macroId } from "../../analysis/ids.js";
import type { Rule } from "../findings/rule.js";

export const undefinedMacro: Rule = {
  name: "undefined_macro",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleBuild", "everyMacro"],
  checkBuild(build, report, { compilation }) {
    for (const form of build.failed) {
      if (form.reason !== "undefined" || form.name === OPAQUE_MACRO) continue;
      if (compilation.chosenMacros.includes(form.name)) continue;
      report({ form, message: `macro ${macroId(form.name, form.arity ?? "none")} is undefined` });
    }
  },
};
