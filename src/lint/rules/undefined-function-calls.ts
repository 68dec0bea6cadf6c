import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Project } from "../../analysis/program/project.js";
import type { CallSite } from "../../analysis/program/summary.js";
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
    const calls = suspectCalls(project);
    for (const call of calls.undefined)
      report(atCall(call, `${call.callee} is undefined${hintFor(project, call)}`));
    for (const [call, doubt] of calls.doubted)
      report({ ...atCall(call, doubt.text), doubt }, call.from);
  },
};

function hintFor(project: Project, { from, callee }: CallSite): string {
  if (callee.module === from.name) return "";
  const removal = project.isOwn(callee.module) ? undefined : project.surroundings.removalOf(callee);
  if (removal !== undefined) return `: OTP has removed it${removal && `; ${removal}`}`;
  return project.interfacesOf(callee.module).length === 0
    ? `: there is no module ${callee.module}`
    : "";
}
