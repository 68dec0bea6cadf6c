import { BUILT_IN_TYPES } from "../../analysis/built-ins.js";
import { expandedTree } from "../../analysis/code/form-tree.js";
import { type FunctionId, functionId, functionIds, functionIdsIn } from "../../analysis/ids.js";
import type { Span } from "../../analysis/locations.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Module } from "../../analysis/module/module.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import type { Rule } from "../findings/rule.js";

/** Built in before OTP 18. Libraries still have them in a branch for such releases. */
const FORMER_TYPES = functionIds("array/0 dict/0 digraph/0 gb_set/0 gb_tree/0 queue/0 set/0 tid/0");

/** The old way to write a constraint of a spec looks like a type. */
const IS_SUBTYPE = functionId("is_subtype", 2);

export const undefinedType: Rule = {
  name: "undefined_type",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: [...SURE_NAMES, "everyType"],
  checkBuild(build, report, module) {
    const { builds, compilation, possibleUses } = module;
    // Where a script defines macros, it may always switch on the branch that has the definition.
    const definitions = (compilation.mayDefineMore ? module : build).ofKind("type");
    const defined = new Set(definitions.map(({ id }) => id));
    const isUndefined = (id: FunctionId) =>
      !BUILT_IN_TYPES.has(id) &&
      !defined.has(id) &&
      id !== IS_SUBTYPE &&
      !possibleUses.inUnreadForms.has(id.name);
    const mayBeForOldRelease = (form: ExpandedForm) =>
      (build !== builds[0] || compilation.mayDefineMore || compilation.platformMacros.length > 0) &&
      !builds.every((each) => each.has(form));
    for (const form of build.forms) {
      if (form.kind === "function") continue;
      for (const { id, at } of usesIn(form, module, isUndefined)) {
        if (FORMER_TYPES.includes(id) && mayBeForOldRelease(form)) continue;
        report({ form, at, message: `type ${id} is undefined` });
      }
    }
  },
};

/** Those of the module's own types, with or without its name. */
function usesIn(
  form: ExpandedForm,
  module: Module,
  isWanted: (id: FunctionId) => boolean,
): { id: FunctionId; at?: Span }[] {
  if (form.kind === "attribute") {
    const exported = form.name === "export_type" ? functionIdsIn(form.values[0]) : [];
    return exported.filter(isWanted).map((id) => ({ id }));
  }
  if (form.types.length + form.remoteTypes.length === 0) return [];
  const uses = form.remoteTypes
    .filter((each) => each.module === module.name && isWanted(each.id))
    .map((each): { id: FunctionId; at: Span } => ({ id: each.id, at: each }));
  if (!form.types.some(isWanted)) return uses;
  // To save memory, a form keeps its local types without their places.
  const tree = expandedTree(form, module);
  for (const node of tree.nodes) {
    if (node.type !== "NamedType" || node.name.type !== "Atom") continue;
    const id = functionId(node.name.value, node.arguments.length);
    if (isWanted(id)) uses.push({ id, at: tree.spanOf(node.name) });
  }
  return uses;
}
