import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { indexBy, reachable } from "../../common/collections.js";
import { subjectOf } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";
import { deletionWithDocs } from "../rewrite/delete-with-docs.js";

export const unusedType: Rule = {
  name: "unused_type",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse"],
  checkModule(module, report) {
    // A header's types are there for whoever needs them, so what they use is used.
    const isJudged = (form: ExpandedForm) => form.kind === "type" && module.isOwnForm(form);
    const own = module.ofKind("type").filter(isJudged);
    if (own.length === 0) return;
    const definitions = indexBy(own, ({ id }) => [id]);
    // With the module's own name, a type needs no export.
    const typesIn = ({ types, remoteTypes }: ExpandedForm) => [
      ...types,
      ...remoteTypes.flatMap((each) => (each.module === module.name ? each.id : [])),
    ];
    const usedBy = (id: FunctionId) => definitions.get(id)?.flatMap(typesIn) ?? [];
    const roots = new Set(functionIdsIn(module.values("export_type")));
    for (const form of module.forms)
      if (!isJudged(form)) for (const id of typesIn(form)) roots.add(id);
    for (const { id } of own) if (module.mayUse(id.name)) roots.add(id);
    const alive = reachable(roots, usedBy);
    for (const form of own.filter(({ id }) => !alive.has(id))) {
      report({
        form,
        message: `type ${form.id} is unused`,
        subjects: [subjectOf(form.id)],
        fix: deletionWithDocs(module, [form.source]),
        about: form.id,
        uses: usedBy(form.id),
      });
    }
  },
};
