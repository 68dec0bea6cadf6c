import { findingAt, inSureBuilds, type Rule } from "../rule.js";

export const undefinedField: Rule = {
  name: "undefined_field",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    inSureBuilds(module, (_, forms) => {
      const records = forms.filter(({ facts }) => facts.kind === "record").reverse();
      const fieldsOf = new Map(records.map(({ facts }) => [facts.name, facts.fields]));
      return forms
        .filter(({ facts }) => facts.records.length > 0)
        .flatMap(({ form, facts }) =>
          facts.records.flatMap(({ name: record, fields }) =>
            fields
              .filter(
                ({ name }) => fieldsOf.get(record)?.some((field) => field.name === name) === false,
              )
              .map(({ name, position }) =>
                findingAt(form, position, `record #${record} has no field ${name}`),
              ),
          ),
        );
    }),
};
