import { findingAt, inSureBuilds, type Rule } from "../rule.js";

export const redefineFunction: Rule = {
  name: "redefine_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    inSureBuilds(module, (build, forms) =>
      forms
        .filter(
          (each) => each.facts.kind === "function" && build.functions.get(each.facts.key) !== each,
        )
        .map(({ form, facts }) =>
          findingAt(form, facts.position, `function ${facts.key} is already defined`),
        ),
    ),
};
