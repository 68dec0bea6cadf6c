import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import { CallGraph } from "../../analysis/module/call-graph.js";
import type { Module } from "../../analysis/module/module.js";
import { isKind, isTuple, type Term } from "../../syntax/terms/term.js";
import { subjectOf } from "../findings/findings.js";
import type { Fix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { deletionWithDocs } from "../rewrite/delete-with-docs.js";

export const unusedFunction: Rule = {
  name: "unused_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse", "everyExport", "everyCaller"],
  checkModule(module, report) {
    const graph = new CallGraph(module);
    const alive = graph.reachableFrom(graph.entryPoints);
    for (const [id, definitions] of module.functions) {
      if (alive.has(id)) continue;
      const finding = {
        message: `function ${id} is unused`,
        subjects: [subjectOf(id), subjectOf(id, module.name)],
        fix: deletionOf(module, id),
        about: id,
        uses: graph.calleesOf(id),
      };
      for (const form of definitions) report({ form, ...finding });
    }
  },
  // For a callback the mistake is that it is not exported, and an unknown behaviour may have any.
  isJustified: (project, { behaviours }, id) =>
    behaviours.some((name) => {
      const [behaviour] = project.interfacesOf(name);
      return behaviour?.callbacks?.includes(id) ?? (!behaviour || !!behaviour.mayExportMore);
    }),
};

/** Of a function with its specs. */
function deletionOf(module: Module, id: FunctionId): Fix | undefined {
  // The compiler refuses an attribute such as `inline` that names a function which is gone.
  if (module.ofKind("attribute").some(({ values }) => values.some((term) => names(term, id))))
    return undefined;
  const specs = module.ofKind("spec").filter((form) => form.id === id);
  const sources = [
    ...new Set([...specs, ...(module.functions.get(id) ?? [])].map(({ source }) => source)),
  ];
  // Under another definition of a macro, the same text may define something else.
  const isShared = module.forms.some((form) => form.id !== id && sources.includes(form.source));
  return isShared ? undefined : deletionWithDocs(module, sources);
}

function names(term: Term, id: FunctionId): boolean {
  if (isTuple(term) && functionIdsIn(term)[0] === id) return true;
  const parts = Array.isArray(term) ? term : isTuple(term) || isKind(term, "map") ? term.items : [];
  return parts.some((part) => names(part, id));
}
