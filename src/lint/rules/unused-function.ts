import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import { CallGraph } from "../../analysis/module/call-graph.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { indexBy } from "../../common/collections.js";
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
  isJustified: (project, module, id) =>
    module.read("behaviours").some((name) => {
      const [behaviour] = project.interfacesOf(name);
      return behaviour?.callbacks?.includes(id) ?? (!behaviour || !!behaviour.mayExportMore);
    }),
};

/** Of a function with its specs. */
function deletionOf(module: Module, id: FunctionId): Fix | undefined {
  const { inAttributes, specs, expansions } = indexesOf(module);
  // The compiler refuses an attribute such as `inline` that names a function which is gone.
  if (inAttributes.has(id)) return undefined;
  const forms = [...(specs.get(id) ?? []), ...(module.functions.get(id) ?? [])];
  const sources = [...new Set(forms.map(({ source }) => source))];
  // Under another definition of a macro, the same text may define something else.
  const isShared = sources.some((each) => expansions.get(each)?.some((form) => form.id !== id));
  return isShared ? undefined : deletionWithDocs(module, sources);
}

const indexesOf = perModule((module) => ({
  inAttributes: new Set(
    module.ofKind("attribute").flatMap(({ values }) => values.flatMap(namedIn)),
  ),
  specs: indexBy(module.ofKind("spec"), ({ id }) => [id]),
  expansions: indexBy(module.forms, ({ source }) => [source]),
}));

function namedIn(term: Term): FunctionId[] {
  const parts = Array.isArray(term) ? term : isTuple(term) || isKind(term, "map") ? term.items : [];
  return [...(isTuple(term) ? functionIdsIn(term) : []), ...parts.flatMap(namedIn)];
}
