import { refusalRule } from "../findings/refusals.js";

export const illegalPattern = refusalRule("illegal_pattern", (build, report) => {
  for (const form of build.ofKind("function")) {
    for (const at of form.variables) {
      if (at.problem === "boundTrace")
        report({
          form,
          at,
          message: `a stack trace needs a new variable, and ${at.name} is bound`,
        });
    }
  }
});
