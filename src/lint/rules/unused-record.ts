import { atDeclaration, deletionOfDeclaration } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unusedRecord: Rule = {
  name: "unused_record",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse"],
  checkProject(project, report) {
    for (const record of project.unusedDeclarations("record"))
      report({
        ...atDeclaration(record, `record ${record.id} is unused`),
        fix: deletionOfDeclaration(record),
      });
  },
};
