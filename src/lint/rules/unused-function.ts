import type { Understood } from "../../analysis/build-view.js";
import { isEunitTest } from "../../analysis/built-ins.js";
import { keysIn, splitKey } from "../../analysis/form-facts.js";
import { Module, reachable } from "../../analysis/module.js";
import { type Term, Tuple } from "../../common/term.js";
import { findingAt, type Rule, removalWithDocs, subjectOfKey } from "../rule.js";

export const unusedFunction: Rule = {
  name: "unused_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  inModule(module) {
    if (module.blindness ?? module.openness) return [];
    const definitions = new Map<string, Understood[]>();
    for (const each of module.forms.filter(({ facts }) => facts.kind === "function")) {
      definitions.set(each.facts.key, [...(definitions.get(each.facts.key) ?? []), each]);
    }
    const keys = [...definitions.keys()];
    const withName = (names: ReadonlySet<string>) =>
      names.size === 0 ? [] : keys.filter((key) => names.has(splitKey(key)[0]));
    const usedBy = (form: Understood) => [
      ...Module.localCalls(form),
      ...withName(module.otherNames(form, true)),
    ];
    const hasTests = module.builds.some(({ transforms }) =>
      transforms.includes("eunit_autoexport"),
    );
    const roots = [
      ...keysIn(["export", "on_load", "nifs"].map((name) => module.values(name))),
      ...withName(module.mentions),
      ...(hasTests ? keys.filter((key) => isEunitTest(key) || key === "test/0") : []),
      ...(module.file.kind === "escript" ? ["main/1"] : []),
      ...module.forms.filter(({ facts }) => facts.kind !== "function").flatMap(usedBy),
    ];
    const alive = reachable(roots, (key) => definitions.get(key)?.flatMap(usedBy));
    const dead = [...definitions].filter(([key]) => !alive.has(key));
    // The compiler refuses an attribute such as `inline` that names a function which is gone.
    const named = new Set(
      dead.length > 0 ? module.forms.flatMap(({ facts }) => pairsIn(facts.values)) : [],
    );
    return dead.flatMap(([key, forms]) => {
      const specs = module.forms.filter(({ facts }) => facts.kind === "spec" && facts.key === key);
      const sources = [...new Set([...specs, ...forms].map(({ form }) => form))];
      const isShared = module.forms.some(
        ({ form, facts }) => facts.key !== key && sources.includes(form),
      );
      return forms.map(({ form, facts }) => ({
        ...findingAt(form, facts.position, `function ${key} is unused`),
        subjects: [subjectOfKey(key), `${module.name} ${subjectOfKey(key)}`],
        removals: named.has(key) || isShared ? undefined : removalWithDocs(module, sources),
        key,
        uses: forms.flatMap(usedBy),
      }));
    });
  },
  // The mistake is that it is not exported.
  isExcused: (project, { module }, key) =>
    module.behaviours.some((name) => project.interfacesOf(name)[0]?.callbacks?.includes(key)),
};

function pairsIn(term: Term): string[] {
  if (Array.isArray(term)) return term.flatMap(pairsIn);
  return term instanceof Tuple ? [...keysIn(term), ...pairsIn(term.items)] : [];
}
