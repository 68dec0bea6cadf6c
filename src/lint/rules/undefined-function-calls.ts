import { suspectCalls } from "../../xref/remote-calls.js";
import { atCall } from "../findings.js";
import type { Rule } from "../rule.js";

export const undefinedFunctionCalls: Rule = {
  name: "undefined_function_calls",
  origin: "xref",
  isDefault: true,
  kind: "error",
  needs: ["formAsCompiled", "possibleBuild", "everyName"],
  checkProject(project, report) {
    for (const call of suspectCalls(project).undefined) {
      const { module } = call.callee;
      const hint =
        project.interfacesOf(module).length === 0 ? `: there is no module ${module}` : "";
      report(atCall(call, `${call.callee} is undefined${hint}`));
    }
  },
};
