import { keysIn, splitKey } from "../../analysis/form-facts.js";
import { reachable } from "../../analysis/module.js";
import { findingAt, type Rule, removalWithDocs, subjectOfKey } from "../rule.js";

export const unusedType: Rule = {
  name: "unused_type",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  inModule(module) {
    const types = module.forms.filter(({ facts }) => facts.kind === "type");
    // A header's types are there for whoever needs them, so what they use is used.
    const own = types.filter(({ form }) => form.file === module.file);
    if (module.blindness || own.length === 0) return [];
    const vague = new Set([
      ...module.mentions,
      ...module.forms.flatMap((form) => [...module.otherNames(form)]),
    ]);
    const roots = [
      ...keysIn(module.values("export_type")),
      ...types.flatMap(({ facts }) => (vague.has(splitKey(facts.key)[0]) ? facts.key : [])),
      ...module.forms.flatMap(({ form, facts }) =>
        facts.kind === "type" && form.file === module.file ? [] : facts.types,
      ),
    ];
    const usedBy = new Map<string, string[]>();
    for (const { facts } of own)
      usedBy.set(facts.key, [...(usedBy.get(facts.key) ?? []), ...facts.types]);
    const alive = reachable(roots, (key) => usedBy.get(key));
    return own
      .filter(({ facts }) => !alive.has(facts.key))
      .map(({ form, facts: { key, position } }) => ({
        ...findingAt(form, position, `type ${key} is unused`),
        subjects: [subjectOfKey(key)],
        removals: removalWithDocs(module, [form]),
        key,
        uses: usedBy.get(key),
      }));
  },
};
