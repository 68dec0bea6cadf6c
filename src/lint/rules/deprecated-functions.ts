import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { firstOfEach } from "../../common/collections.js";
import { suspectCalls } from "../../xref/remote-calls.js";
import { atCall } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const deprecatedFunctions: Rule = {
  name: "deprecated_functions",
  origin: "xref",
  isDefault: false,
  kind: "warning",
  needs: SURE_NAMES,
  checkProject(project, report) {
    for (const call of firstOfEach(suspectCalls(project).deprecated, ({ callee }) => callee))
      report(atCall(call, `${call.callee} is called, and deprecated`));
  },
};
