import { atCall, type Rule } from "../rule.js";

export const undefinedFunctionCalls: Rule = {
  name: "undefined_function_calls",
  origin: "xref",
  isDefault: true,
  kind: "error",
  inProject: (project) =>
    project.undefinedCalls().map((call) => {
      const hint =
        project.interfacesOf(call.module).length === 0 ? `: there is no module ${call.module}` : "";
      return atCall(call, `${call.module}:${call.key} is undefined${hint}`);
    }),
};
