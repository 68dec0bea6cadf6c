import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Span } from "../../analysis/locations.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import type { Rule } from "../findings/rule.js";

export const undefinedFunction: Rule = {
  name: "undefined_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: [...SURE_NAMES, "everyFunction"],
  checkBuild(build, report, module) {
    function complain(form: ExpandedForm, id: FunctionId, at: Span = form): void {
      if (!build.mayDefineInFailedForm(id.name))
        report({ form, at, message: `function ${id} is undefined` });
    }
    for (const form of build.forms) {
      for (const call of form.calls)
        if (build.moduleOf(call, module.name) === undefined) complain(form, call.id, call);
      if (form.kind === "function") continue;
      for (const id of describedBy(form))
        if (!build.functions.has(id) && !build.generates(id)) complain(form, id);
    }
  },
};

/** The functions that a spec or an export speaks of. */
function describedBy({ kind, name, id, values }: ExpandedForm): FunctionId[] {
  if (kind === "spec") return [id];
  return kind === "attribute" && name === "export" ? functionIdsIn(values[0]) : [];
}
