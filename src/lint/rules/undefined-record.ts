import { isSupposed } from "../../analysis/build-view.js";
import { membersOf } from "../../analysis/form-facts.js";
import { findingAt, inSureBuilds, type Rule } from "../rule.js";

export const undefinedRecord: Rule = {
  name: "undefined_record",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    inSureBuilds(module, (build) => {
      if (build.lacksOtpHeader) return [];
      const records = build.forms.filter(({ facts }) => facts.kind === "record");
      const imported = build
        .attributes("import_record")
        .flatMap(({ facts }) => membersOf(facts.values[1]));
      const above = new Set(imported.map(String));
      return build.forms
        .filter(({ facts }) => facts.kind === "record" || facts.records.length > 0)
        .flatMap((reading) => {
          const { form, facts } = reading;
          if (facts.kind === "record") above.add(facts.name);
          return facts.records
            .filter(
              ({ name }) => !above.has(name) && !module.mentions.has(name) && !isSupposed(reading),
            )
            .filter(
              ({ name, isType }) =>
                !isType || !records.some((record) => record.facts.name === name),
            )
            .map(({ name, position }) => findingAt(form, position, `record #${name} is undefined`));
        });
    }),
};
