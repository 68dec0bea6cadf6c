import { atDeclaration, deletionOfDeclaration } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unusedMacros: Rule = {
  name: "unused_macros",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse"],
  checkProject(project, report) {
    for (const macro of project.unusedDeclarations("macro"))
      report({
        ...atDeclaration(macro, `macro ${macro.id} is unused`),
        fix: deletionOfDeclaration(macro),
      });
  },
};
