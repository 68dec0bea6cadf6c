import { type ExpandedForm, placeOf } from "../../analysis/form/form-facts.js";
import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Span } from "../../analysis/preprocess/source-file.js";
import { nameOf } from "../../syntax/terms/term.js";
import { subjectOf } from "../findings/findings.js";
import { deletion } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

export const unusedImport: Rule = {
  name: "unused_import",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  needs: ["everyUse"],
  checkModule(module, report) {
    const imports = module.attributes("import");
    if (imports.length === 0) return;
    const called = new Set<FunctionId>();
    for (const { calls, possibleCalls } of module.forms) {
      for (const call of calls) if (call.module === undefined) called.add(call.id);
      for (const id of possibleCalls) called.add(id);
    }
    for (const form of imports) {
      const ids = functionIdsIn(form.values[1]);
      const isDead = ids.map((id) => !called.has(id) && !module.mayUse(id.name));
      for (const [at, id] of ids.entries()) {
        if (!isDead[at]) continue;
        const spans = module.isOwnForm(form) ? spansOfImport(form, at, isDead) : undefined;
        const message = `the import of ${nameOf(form.values[0])}:${id} is unused`;
        report({ form, message, subjects: [subjectOf(id)], fix: spans && deletion(spans) });
      }
    }
  },
};

/** The name and one comma. The last name waits for the round after its dead neighbour's. */
function spansOfImport(form: ExpandedForm, at: number, isDead: boolean[]): Span[] | undefined {
  const [, list] = form.arguments;
  const { text } = form.source.file;
  if (list.type !== "List" || list.elements.length !== isDead.length) return undefined;
  if (text.slice(placeOf(list).start - 1, placeOf(list).end).includes("?")) return undefined;
  if (isDead.length === 1) return form.source.extent && [form.source.extent];
  const isLast = at === isDead.length - 1;
  if (isLast && isDead[at - 1]) return [];
  const own = placeOf(list.elements[at]);
  const [before, after] = list.elements.slice(isLast ? at - 1 : at).map(placeOf);
  const gap = text.slice(before.end, after.start);
  if (!gap.includes("%")) return [isLast ? [before.end, own.end] : [own.start, after.start]];
  const comma =
    before.end + gap.replace(/%.*/g, (comment) => " ".repeat(comment.length)).indexOf(",");
  return [
    [own.start, own.end],
    [comma, comma + 1],
  ];
}
