import { expandedTree, type FormTree } from "../../analysis/code/form-tree.js";
import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Span } from "../../analysis/locations.js";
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
        const spans = module.isOwnForm(form)
          ? spansOfImport(expandedTree(form, module), at, isDead)
          : undefined;
        const message = `the import of ${nameOf(form.values[0])}:${id} is unused`;
        report({ form, message, subjects: [subjectOf(id)], fix: spans && deletion(spans) });
      }
    }
  },
};

/** The name and one comma. The last name waits for the round after its dead neighbour's. */
function spansOfImport(tree: FormTree, at: number, isDead: boolean[]): Span[] | undefined {
  const { root, source } = tree;
  const list = root.type === "Attribute" ? root.arguments[1] : undefined;
  const { text } = source.file;
  if (list?.type !== "List" || list.elements.length !== isDead.length) return undefined;
  if (text.slice(tree.spanOf(list).start - 1, tree.spanOf(list).end).includes("?"))
    return undefined;
  if (isDead.length === 1) return source.extent && [source.extent];
  const isLast = at === isDead.length - 1;
  if (isLast && isDead[at - 1]) return [];
  const own = tree.spanOf(list.elements[at]);
  const [before, after] = list.elements
    .slice(isLast ? at - 1 : at, at + 2)
    .map((each) => tree.spanOf(each));
  const gap = text.slice(before.end, after.start);
  if (!gap.includes("%"))
    return [isLast ? { start: before.end, end: own.end } : { start: own.start, end: after.start }];
  const comma =
    before.end + gap.replace(/%.*/g, (comment) => " ".repeat(comment.length)).indexOf(",");
  return [own, { start: comma, end: comma + 1 }];
}
