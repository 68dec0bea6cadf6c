import { membersOf, nameOf } from "../../terms/term.js";
import type { Rule } from "../rule.js";

export const undefinedRecord: Rule = {
  name: "undefined_record",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleBuild", "everyRecord"],
  checkBuild(build, report, { possibleUses }) {
    const imported = build
      .attributes("import_record")
      .flatMap(({ values }) => membersOf(values[1]));
    const above = new Set(imported.map(nameOf));
    for (const form of build.forms) {
      if (form.kind === "record") above.add(form.name);
      for (const { name, position, isType } of form.records) {
        if (above.has(name) || possibleUses.inUnreadForms.has(name)) continue;
        // Only a type may come before the definition.
        if (isType && build.ofKind("record").some((record) => record.name === name)) continue;
        report({ form, position, message: `record #${name} is undefined` });
      }
    }
  },
};
