import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { membersOf, nameOf } from "../../syntax/terms/term.js";
import { remoteRecordUses } from "../../xref/remote-records.js";
import type { Rule } from "../findings/rule.js";

export const undefinedRecord: Rule = {
  name: "undefined_record",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: [...SURE_NAMES, "everyRecord"],
  checkBuild(build, report, { possibleUses }) {
    const imported = build
      .attributes("import_record")
      .flatMap(({ values }) => membersOf(values[1]));
    const above = new Set(imported.map(nameOf));
    for (const form of build.forms) {
      if (form.kind === "record") above.add(form.name);
      for (const use of form.records) {
        const { name, module, isType } = use;
        if (module !== undefined || above.has(name) || possibleUses.inUnreadForms.has(name))
          continue;
        // Only a type may come before the definition.
        if (isType && build.ofKind("record").some((record) => record.name === name)) continue;
        report({ form, at: use, message: `record #${name} is undefined` });
      }
    }
  },
  checkProject(project, report) {
    for (const [{ module, name, field, ...location }, record] of remoteRecordUses(project)) {
      if (field === undefined && record === undefined)
        report({ ...location, message: `record #${module}:${name} is undefined` });
      else if (field !== undefined && record?.isExported === false)
        report({ ...location, message: `record #${module}:${name} is not exported` });
    }
  },
};
