/** Findings and fixes that several rules make alike. */

import type { ExpandedForm } from "../../analysis/form/form-facts.js";
import type { VariableFact } from "../../analysis/form/variables.js";
import type { FunctionId } from "../../analysis/ids.js";
import type { Declaration } from "../../analysis/module/declarations.js";
import { IN_OTHER_BRANCH } from "../../analysis/module/knowledge.js";
import type { CallSite } from "../../analysis/program/summary.js";
import type { Export } from "../../xref/exports.js";
import { deletion, type Fix } from "./fix.js";
import type { Finding, ReportOnForm, Subject } from "./rule.js";

export function subjectOf({ name, arity }: FunctionId, module?: string): Subject {
  return module === undefined ? [name, arity] : [module, name, arity];
}

/** A `checkForm` that reports each variable with this problem. */
export function variablesWith(
  problem: VariableFact["problem"],
  describe: (variable: VariableFact) => string,
): (form: ExpandedForm, report: ReportOnForm) => void {
  return (form, report) => {
    for (const variable of form.variables) {
      if (variable.problem === problem)
        report({ form, position: variable.position, message: describe(variable) });
    }
  };
}

export function atDeclaration({ path, line, column, id }: Declaration, message: string): Finding {
  const subject =
    id.kind === "macro"
      ? [id.name, id.arity]
      : id.kind === "field"
        ? [id.record.name, id.name]
        : [id.name];
  return { path, line, column, message, subjects: [subject] };
}

export function deletionOfDeclaration({ extent }: Declaration): Fix | undefined {
  return extent && deletion([extent]);
}

/** xref's ignores name the caller or the callee. */
export function atCall(call: CallSite, message: string): Finding {
  const { path, line, column, from, caller, callee } = call;
  const subjects = [
    subjectOf(callee.local, callee.module),
    caller ? subjectOf(caller, from.name) : [from.name],
  ];
  const when = call.isInOtherBranch ? IN_OTHER_BRANCH : "";
  return { path, line, column, message: message + when, subjects };
}

export function atExport(each: Export, predicate: string): Finding {
  const { path, line, column, module, id } = each;
  const message = `${module.name}:${id} ${predicate}`;
  return { path, line, column, message, subjects: [subjectOf(id, module.name)] };
}

export function atFile(path: string, message: string): Finding {
  return { path, line: 1, column: 1, message, isAboutWholeFile: true };
}
