/** Findings and fixes that several rules make alike. */

import type { VariableFact } from "../../analysis/form/form-facts.js";
import type { FunctionId } from "../../analysis/ids.js";
import { locationOf, type Span } from "../../analysis/locations.js";
import type { Declaration } from "../../analysis/module/declarations.js";
import { IN_OTHER_BRANCH } from "../../analysis/module/knowledge.js";
import type {
  ExpandedForm,
  FailedForm,
  SourceForm,
} from "../../analysis/preprocess/source-file.js";
import type { CallSite } from "../../analysis/program/summary.js";
import type { Export } from "../../xref/exports.js";
import { deletion, type Fix } from "./fix.js";
import type { Finding, ReportOnForm, Subject } from "./rule.js";

export function subjectOf({ name, arity }: FunctionId, module?: string): Subject {
  return module === undefined ? [name, arity] : [module, name, arity];
}

/** The part of a finding that has its fix, or says why there is none. */
export function offering(fix: Fix | string | undefined): Pick<Finding, "fix" | "whyNoFix"> {
  return typeof fix === "string" ? { whyNoFix: fix } : { fix };
}

/** A `checkForm` that reports each variable with this problem. */
export function variablesWith(
  problem: VariableFact["problem"],
  describe: (variable: VariableFact, form: ExpandedForm) => string,
): (form: ExpandedForm, report: ReportOnForm) => void {
  return (form, report) => {
    for (const variable of form.variables) {
      if (variable.problem === problem)
        report({ form, at: variable, message: describe(variable, form) });
    }
  };
}

/** Such as "the case on line 3". */
export function constructOf({ construct }: VariableFact, { source }: ExpandedForm): string {
  return `the ${construct?.keyword} on line ${construct && source.file.lines.lineOf(construct.start)}`;
}

/** Where the compiler places a form: at the name of a function, or at the word after the dash. */
export function atKeyword(form: ExpandedForm): Span {
  const [first, second] = form.source.readWords();
  return first.text === "-" ? second : form;
}

/** For a finding in a form as it is written. */
export function unexpanded(source: SourceForm): FailedForm {
  const { start, end } = source;
  return { source, start, end, lookups: [], kind: "failed", reason: "undefined", name: "" };
}

export function atDeclaration(declaration: Declaration, message: string): Finding {
  const { id } = declaration;
  const subject =
    id.kind === "macro"
      ? [id.name, id.arity]
      : id.kind === "field"
        ? [id.record.name, id.name]
        : [id.name];
  return { ...locationOf(declaration), message, subjects: [subject] };
}

export function deletionOfDeclaration({ extent }: Declaration): Fix | undefined {
  return extent && deletion([extent]);
}

/** xref's ignores name the caller or the callee. */
export function atCall(call: CallSite, message: string): Finding {
  const { from, caller, callee } = call;
  const subjects = [
    subjectOf(callee.local, callee.module),
    caller ? subjectOf(caller, from.name) : [from.name],
  ];
  const when = call.isInOtherBranch ? IN_OTHER_BRANCH : "";
  return { ...locationOf(call), message: message + when, subjects };
}

export function atExport(each: Export, predicate: string): Finding {
  const { module, id } = each;
  const message = `${module.name}:${id} ${predicate}`;
  return { ...locationOf(each), message, subjects: [subjectOf(id, module.name)] };
}

export function atFile(path: string, message: string): Finding {
  return { path, line: 1, column: 1, endLine: 1, endColumn: 1, message, isAboutWholeFile: true };
}
