import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { deprecationIn, suspectCalls } from "../../xref/remote-calls.js";
import { atCall } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const deprecatedFunctionCalls: Rule = {
  name: "deprecated_function_calls",
  origin: "xref",
  isDefault: true,
  kind: "warning",
  needs: SURE_NAMES,
  checkProject(project, report) {
    for (const call of suspectCalls(project).deprecated) {
      const reason = deprecationIn(project, call.callee)?.reason;
      report(atCall(call, `${call.callee} is deprecated${reason && `; ${reason}`}`));
    }
  },
};
