import { MAIN } from "../../analysis/built-ins.js";
import type { FunctionId } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import { mayHaveUnseenCaller } from "../../xref/exports.js";
import { subjectOf } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unnecessaryFunctionArguments: Rule = {
  name: "unnecessary_function_arguments",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  needs: ["everyUse", "everyExport", "everyCaller"],
  checkModule(module, report) {
    const { possibleUses } = module;
    const passed = passedAsFuns(module);
    for (const [id, [form, ...others]] of module.functions) {
      if (form.ignoredParameters.length === 0 || passed.has(id)) continue;
      const isStub = form.calls.some((call) => call.id.name === "nif_error");
      const mayUseMore = possibleUses.underOtherMacros(form).size > 0;
      if (isStub || mayUseMore || possibleUses.inUnreadForms.has(id.name)) continue;
      for (const number of form.ignoredParameters) {
        if (!others.every(({ ignoredParameters }) => ignoredParameters.includes(number))) continue;
        const message = `${id} does not need its argument ${number}`;
        report({ form, message, subjects: [[...subjectOf(id), number]], about: id });
      }
    }
  },
  isJustified: (project, module, id) =>
    (module.exports.has(id) || module.mayExportMore) && mayHaveUnseenCaller(project, module, id),
};

/** Whoever calls a fun, or an escript's `main`, has chosen its arity. */
function passedAsFuns({ file, forms }: Module): Set<FunctionId> {
  const passed = new Set(file.kind === "escript" ? [MAIN] : []);
  for (const { calls } of forms) for (const { how, id } of calls) if (how === "fun") passed.add(id);
  return passed;
}
