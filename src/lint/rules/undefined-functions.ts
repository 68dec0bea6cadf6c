import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { firstOfEach } from "../../common/collections.js";
import { suspectCalls } from "../../xref/remote-calls.js";
import { atCall } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const undefinedFunctions: Rule = {
  name: "undefined_functions",
  origin: "xref",
  isDefault: false,
  kind: "error",
  needs: SURE_NAMES,
  checkProject(project, report) {
    for (const call of firstOfEach(suspectCalls(project).undefined, ({ callee }) => callee))
      report(atCall(call, `${call.callee} is called, and undefined`));
  },
};
