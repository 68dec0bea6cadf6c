import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { indexBy } from "../../common/collections.js";
import { remoteRecordUses } from "../../xref/remote-records.js";
import type { Rule } from "../findings/rule.js";

export const undefinedField: Rule = {
  name: "undefined_field",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: SURE_NAMES,
  checkBuild(build, report) {
    const definitions = build.ofKind("record").filter((form) => build.knows(SURE_NAMES, form));
    const records = indexBy(definitions, ({ name }) => [name]);
    for (const form of build.forms) {
      for (const use of form.records) {
        const defined = use.module === undefined ? records.get(use.name)?.[0].fields : undefined;
        for (const field of defined ? use.fields : []) {
          if (defined?.some(({ name }) => name === field.name)) continue;
          report({ form, at: field, message: `record #${use.name} has no field ${field.name}` });
        }
      }
    }
  },
  checkProject(project, report) {
    for (const [{ module, name, field, ...location }, record] of remoteRecordUses(project)) {
      if (field !== undefined && record?.fields.includes(field) === false)
        report({ ...location, message: `record #${module}:${name} has no field ${field}` });
    }
  },
};
