import { atCall, firstCalls, type Rule } from "../rule.js";

export const undefinedFunctions: Rule = {
  name: "undefined_functions",
  origin: "xref",
  isDefault: false,
  kind: "error",
  inProject: (project) =>
    firstCalls(project.undefinedCalls()).map((call) =>
      atCall(call, `${call.module}:${call.key} is called, and undefined`),
    ),
};
