import { atDeclaration, type Rule } from "../rule.js";

export const unusedRecordFields: Rule = {
  name: "unused_record_fields",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  inProject(project) {
    // An unused record has one finding, and not one for each field.
    const records = new Set(
      project.unusedDeclarations("record").map(({ path, name }) => `${path} ${name}`),
    );
    return project
      .unusedDeclarations("field")
      .filter(({ path, name }) => !records.has(`${path} ${name}`))
      .map((field) =>
        atDeclaration(field, `field ${field.detail} of record #${field.name} is unused`),
      );
  },
};
