import { atCall, type Rule } from "../rule.js";

export const deprecatedFunctionCalls: Rule = {
  name: "deprecated_function_calls",
  origin: "xref",
  isDefault: true,
  kind: "warning",
  inProject: (project) =>
    project.deprecatedCalls().map((call) => {
      const reason = project.deprecation(call.module, call.key);
      return atCall(call, `${call.module}:${call.key} is deprecated${reason && `; ${reason}`}`);
    }),
};
