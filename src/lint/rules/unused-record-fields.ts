import { indexBy } from "../../common/collections.js";
import { atDeclaration } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unusedRecordFields: Rule = {
  name: "unused_record_fields",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse"],
  checkProject(project, report) {
    const unusedRecords = indexBy(project.unusedDeclarations("record"), ({ id }) => [id]);
    for (const field of project.unusedDeclarations("field")) {
      const { record, name } = field.id;
      // An unused record has one finding, and not one for each field.
      if (unusedRecords.get(record)?.some(({ path }) => path === field.path)) continue;
      report(atDeclaration(field, `field ${name} of record ${record} is unused`));
    }
  },
};
