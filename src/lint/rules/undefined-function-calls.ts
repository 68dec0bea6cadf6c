import type { RemoteId } from "../../analysis/ids.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Project } from "../../analysis/program/project.js";
import { suspectCalls } from "../../xref/remote-calls.js";
import { atCall } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const undefinedFunctionCalls: Rule = {
  name: "undefined_function_calls",
  origin: "xref",
  isDefault: true,
  kind: "error",
  needs: SURE_NAMES,
  checkProject(project, report) {
    for (const call of suspectCalls(project).undefined) {
      const hint = hintFor(project, call.callee);
      report(atCall(call, `${call.callee} is undefined${hint}`));
    }
  },
};

function hintFor(project: Project, callee: RemoteId): string {
  const removal = project.isOwn(callee.module) ? undefined : project.surroundings.removalOf(callee);
  if (removal !== undefined) return `: OTP has removed it${removal && `; ${removal}`}`;
  return project.interfacesOf(callee.module).length === 0
    ? `: there is no module ${callee.module}`
    : "";
}
