import { GENERATED } from "../../analysis/built-ins.js";
import { keysIn, splitKey } from "../../analysis/form-facts.js";
import { findingAt, inSureBuilds, type Rule } from "../rule.js";

export const undefinedFunction: Rule = {
  name: "undefined_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    inSureBuilds(module, (build, forms) =>
      forms.flatMap(({ form, facts: { kind, key, values, calls, position } }) => {
        const called = calls.filter((call) => build.moduleOf(call, module.name) === undefined);
        const keys =
          kind === "spec"
            ? [key]
            : kind === "attribute" && key === "export"
              ? keysIn(values[0])
              : [];
        const named = keys
          .filter(
            (each) =>
              !build.functions.has(each) &&
              !GENERATED.includes(each) &&
              !(each === "test/0" && build.transforms.length > 0),
          )
          .map((each) => ({ key: each, position }));
        // A form that could not be read may be the definition.
        return [...called, ...named]
          .filter(
            (use) =>
              !build.failed.some((failed) =>
                failed.form.words?.some(({ text }) => text.includes(splitKey(use.key)[0])),
              ),
          )
          .map((use) => findingAt(form, use.position, `function ${use.key} is undefined`));
      }),
    ),
};
