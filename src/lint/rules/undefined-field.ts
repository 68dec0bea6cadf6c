import { indexBy } from "../../common/collections.js";
import type { Rule } from "../rule.js";

export const undefinedField: Rule = {
  name: "undefined_field",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleBuild"],
  checkBuild(build, report) {
    const definitions = build
      .ofKind("record")
      .filter((form) => build.knows(["possibleBuild"], form));
    const records = indexBy(definitions, ({ name }) => [name]);
    for (const form of build.forms) {
      for (const use of form.records) {
        const defined = records.get(use.name)?.[0].fields;
        for (const { name, position } of defined ? use.fields : []) {
          if (defined?.some((field) => field.name === name)) continue;
          report({ form, position, message: `record #${use.name} has no field ${name}` });
        }
      }
    }
  },
};
