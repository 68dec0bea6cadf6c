/** The ways in which a module provides for a function that is not there. */
import { memoizedWeakly } from "../../common/memoized.js";
import { expandedTree } from "../code/form-tree.js";
import { handlesUndef, OtpCalls } from "../code/otp-calls.js";
import { DYNAMIC } from "../ids.js";
import { isUndecided } from "../module/compilation.js";
import type { Module } from "../module/module.js";
import { macrosNamedBy } from "../preprocess/branches.js";
import type { ExpandedForm, SourceFile } from "../preprocess/source-file.js";
import { guardsByQuestionsIn } from "./questions.js";
import type { CallGuard } from "./summary.js";

export function guardsOf(module: Module): CallGuard[] {
  return [
    ...guardsByQuestionsIn(module),
    ...module.ofKind("function").flatMap((form) => handlersIn(form, module)),
    ...guardsByMacrosIn(module),
  ];
}

function handlersIn(form: ExpandedForm, module: Module): CallGuard[] {
  // Beside a dynamic call, that is what the handler is there for.
  if (!form.atoms.includes("undef") || form.calls.some((call) => call.module === DYNAMIC))
    return [];
  const tree = expandedTree(form, module);
  return tree.nodes.flatMap((node): CallGuard | [] =>
    node.type === "Call" && handlesUndef(node, tree)
      ? { kind: "handler", within: form.source.locate(tree.spanOf(node.callee)) }
      : [],
  );
}

function guardsByMacrosIn(module: Module): CallGuard[] {
  const { compilation, ownFiles, builds } = module;
  if (!compilation.mayDefineMore) return [];
  const open = ownFiles.flatMap(macrosTestedIn).filter((name) => isUndecided(name, compilation));
  if (open.length === 0) return [];
  const { branches } = OtpCalls.of(module);
  return builds[0].ofKind("function").flatMap((form): CallGuard | [] => {
    const name = branches.macrosBehind(form.source, form).find((each) => open.includes(each));
    return name === undefined ? [] : { kind: "macro", within: form.source.locate(), name };
  });
}

const macrosTestedIn = memoizedWeakly(({ forms }: SourceFile) => forms.flatMap(macrosNamedBy));
