import { atCall, firstCalls, type Rule } from "../rule.js";

export const deprecatedFunctions: Rule = {
  name: "deprecated_functions",
  origin: "xref",
  isDefault: false,
  kind: "warning",
  inProject: (project) =>
    firstCalls(project.deprecatedCalls()).map((call) =>
      atCall(call, `${call.module}:${call.key} is called, and deprecated`),
    ),
};
