import { BEHAVIOUR_INFO } from "../../analysis/built-ins.js";
import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Build } from "../../analysis/module/build.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { misusedAttributes } from "../../analysis/module/reserved-attributes.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { memoizedWeakly } from "../../common/memoized.js";
import {
  isInteger,
  isKind,
  isTuple,
  membersOf,
  type Term,
  writeTerm,
} from "../../syntax/terms/term.js";
import { atKeyword } from "../findings/findings.js";
import { oldestReleaseOf, refusalRule } from "../findings/refusals.js";

/** What is wrong with the value of an attribute, for those that erl_lint reads. */
const CHECKS: Record<string, (value: Term, build: Build) => string[]> = {
  export_type: faultsOfList,
  nifs: faultsOfList,
  on_load: (value) =>
    isNameWithArity(value) && functionIdsIn(value)[0]?.arity === 0 ? [] : ["it takes one name/0"],
  optional_callbacks: undefinedCallbacks,
  dialyzer: faultsForDialyzer,
  deprecated: (value, build) =>
    membersOf(value).flatMap((entry) => faultsOfMark(entry, build, "deprecated")),
  removed: (value, build) =>
    membersOf(value).flatMap((entry) => faultsOfMark(entry, build, "removed")),
};

export const badAttribute = refusalRule("bad_attribute", (build, report, module) => {
  const refuse = (form: ExpandedForm, message: string) =>
    report({ form, at: atKeyword(form), message });
  for (const [name, check] of Object.entries(CHECKS)) {
    for (const form of build.attributes(name)) {
      const [value] = form.values;
      if (form.refusals.length > 0) continue;
      const faults = check(value, build);
      if (faults.length === 0 || holdsCode(value)) continue;
      for (const fault of faults) refuse(form, `bad -${name}: ${fault}`);
    }
  }
  const [named] = build.attributes("module");
  for (const form of named && build.knows(SURE_NAMES, named) ? build.ofKind("spec") : []) {
    if (form.module !== undefined && form.module !== module.name)
      refuse(form, `a spec cannot be for the module ${form.module}`);
  }
  const [info] = build.functions.get(BEHAVIOUR_INFO) ?? [];
  for (const form of info && build.knows(SURE_NAMES, info) ? build.ofKind("callback") : [])
    refuse(form, "a module with behaviour_info/1 takes no -callback");
  if (!build.knows(["everyFunction", "everyRecord"])) return;
  for (const { form, message } of misusedAttributes(module, oldestReleaseOf(build, module))) {
    if (build.has(form) && form.refusals.length === 0)
      report({ form, at: atKeyword(form), message, yieldsTo: "reserved_attribute" });
  }
});

/** Whether part of it is written in a way that the reader of terms does not follow. */
function holdsCode(term: Term): boolean {
  if (Array.isArray(term)) return term.some(holdsCode);
  return isTuple(term) ? term.items.some(holdsCode) : isKind(term, "code");
}

function isNameWithArity(term: Term): boolean {
  if (!isTuple(term) || term.items.length !== 2) return false;
  return typeof term.items[0] === "string" && isInteger(term.items[1]);
}

function faultsOfList(value: Term): string[] {
  const isList = Array.isArray(value) && value.every(isNameWithArity);
  return isList ? [] : ["it takes a list of name/Arity"];
}

function undefinedCallbacks(value: Term, build: Build): string[] {
  if (faultsOfList(value).length > 0 || !build.knows([...SURE_NAMES, "everyCallback"])) return [];
  const defined = build.ofKind("callback").map(({ id }) => id);
  return functionIdsIn(value)
    .filter((id) => !defined.includes(id) && !build.mayDefineInFailedForm(id.name))
    .map((id) => `callback ${id} is undefined`);
}

/** Those of any release. */
const DIALYZER_OPTIONS: ReadonlySet<Term> = new Set(
  `error_handling extra_return missing_return no_behaviours no_contracts no_extra_return no_fail_call
  no_fun_app no_improper_lists no_match no_missing_calls no_missing_return no_opaque no_opaque_union
  no_return no_undefined_callbacks no_underspecs no_unknown no_unused opaque_union
  overlapping_contract overspecs race_conditions specdiffs underspecs unknown
  unmatched_returns`.split(/\s+/),
);

function faultsForDialyzer(value: Term): string[] {
  const faults: string[] = [];
  const refuseOption = (option: Term) => faults.push(`${writeTerm(option)} is no option here`);
  for (const entry of membersOf(value)) {
    if (!isTuple(entry) || entry.items.length !== 2) {
      if (!DIALYZER_OPTIONS.has(entry)) refuseOption(entry);
      continue;
    }
    const options = membersOf(entry.items[0]);
    const functions = membersOf(entry.items[1]);
    if (options.length === 0 || functions.length === 0) continue;
    for (const each of options)
      if (each !== "nowarn_function" && !DIALYZER_OPTIONS.has(each)) refuseOption(each);
    for (const each of functions)
      if (!isNameWithArity(each)) faults.push(`${writeTerm(each)} is no name/Arity`);
  }
  return faults;
}

const MOMENTS: readonly Term[] = ["next_version", "next_major_release", "eventually"];

const exportsOf = memoizedWeakly((build: Build) => [
  ...functionIdsIn(build.values("export")),
  ...build.implicitExports,
]);

/** What is deprecated must be exported, and what is removed must not be. */
function faultsOfMark(entry: Term, build: Build, mark: "deprecated" | "removed"): string[] {
  if (entry === "module" && mark === "deprecated") return [];
  const items = entry === "module" ? ["_", "_"] : isTuple(entry) ? entry.items : [];
  const [name, arity, reason = []] = items;
  const isReason =
    isKind(reason, "string") ||
    (Array.isArray(reason) && reason.every(isInteger)) ||
    (mark === "deprecated" && MOMENTS.includes(reason));
  const isArity = arity === "_" || (isInteger(arity) && arity >= 0);
  if (typeof name !== "string" || !isArity || !isReason || items.length > 3)
    return [`${writeTerm(entry)} is not {Name, Arity} or {Name, Arity, Reason}`];
  if (!build.knows([...SURE_NAMES, "everyFunction"])) return [];
  const isForAll = name === "_" && arity === "_";
  const isMeant = (id: FunctionId) =>
    isForAll || (id.name === name && (arity === "_" || id.arity === arity));
  const isExported = exportsOf(build).some(isMeant);
  if (mark === "removed") return isExported ? [`${name}/${arity} is still exported`] : [];
  return isExported || isForAll || build.mayDefineInFailedForm(name)
    ? []
    : [`${name}/${arity} is not exported`];
}
