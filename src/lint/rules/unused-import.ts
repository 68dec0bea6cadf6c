import type { Understood } from "../../analysis/build-view.js";
import { removalOf, type Span } from "../../analysis/file-facts.js";
import { keysIn, placeOf, splitKey } from "../../analysis/form-facts.js";
import { Module } from "../../analysis/module.js";
import { findingAt, type Rule, subjectOfKey } from "../rule.js";

export const unusedImport: Rule = {
  name: "unused_import",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  inModule(module) {
    const imports = module.forms.filter(
      ({ facts }) => facts.kind === "attribute" && facts.key === "import",
    );
    if (module.blindness || imports.length === 0) return [];
    const called = new Set(module.forms.flatMap(Module.localCalls));
    const vague = new Set([
      ...module.mentions,
      ...module.forms.flatMap((form) => [...module.otherNames(form)]),
    ]);
    return imports.flatMap((reading) => {
      const { form, facts } = reading;
      const keys = keysIn(facts.values[1]);
      const isDead = keys.map((key) => !called.has(key) && !vague.has(splitKey(key)[0]));
      return keys.flatMap((key, at) => {
        if (!isDead[at]) return [];
        const finding = findingAt(
          form,
          facts.position,
          `the import of ${facts.values[0]}:${key} is unused`,
        );
        const removals =
          form.file === module.file ? removalOfImport(reading, at, isDead) : undefined;
        return { ...finding, subjects: [subjectOfKey(key)], removals };
      });
    });
  },
};

/** The name and one comma. The last name waits for the round after its dead neighbour's. */
function removalOfImport(
  { form, facts }: Understood,
  at: number,
  isDead: boolean[],
): Span[] | undefined {
  const [, list] = facts.arguments;
  const { text } = form.file;
  if (list.type !== "List" || list.elements.length !== isDead.length) return undefined;
  if (text.slice(placeOf(list).start - 1, placeOf(list).end).includes("?")) return undefined;
  if (isDead.length === 1) return [removalOf(form) as Span];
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
