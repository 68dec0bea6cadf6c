import { atDeclaration, type Rule } from "../rule.js";

export const unusedRecord: Rule = {
  name: "unused_record",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  inProject: (project) =>
    project
      .unusedDeclarations("record")
      .map((record) => atDeclaration(record, `record ${record.key} is unused`)),
};
