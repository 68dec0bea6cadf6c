import { NONE } from "../../analysis/form/form-facts.js";
import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Span } from "../../analysis/locations.js";
import type { Build } from "../../analysis/module/build.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { isTuple, membersOf, type Term } from "../../syntax/terms/term.js";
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
      for (const id of describedBy(form, build, module.name))
        if (!build.functions.has(id) && !build.generates(id)) complain(form, id);
    }
  },
};

const OPTIONS_WITH_FUNCTIONS: Term[] = ["inline", "nowarn_unused_function", "nowarn_bif_clash"];

/** The functions that a spec or an attribute speaks of, and that the module must define. */
function describedBy(form: ExpandedForm, build: Build, own: string): readonly FunctionId[] {
  const { kind, name, id, values, module = own } = form;
  if (kind === "spec") return module === own ? [id] : NONE;
  if (kind !== "attribute") return NONE;
  if (name === "export" || name === "nifs" || name === "on_load") return functionIdsIn(values[0]);
  if (name !== "dialyzer" && name !== "compile") return NONE;
  const lists: Term[] = [];
  for (const option of membersOf(values[0])) {
    if (!isTuple(option) || option.items.length !== 2) continue;
    if (name === "dialyzer" || OPTIONS_WITH_FUNCTIONS.includes(option.items[0]))
      lists.push(option.items[1]);
  }
  const ids = functionIdsIn(lists);
  return name === "dialyzer" ? ids : ids.filter((each) => !build.imports.has(each));
}
