import { splitKey } from "../../analysis/form-facts.js";
import { type Rule, subjectOfKey } from "../rule.js";

export const unusedCallbacks: Rule = {
  name: "unused_callbacks",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  inProject(project) {
    const called = new Set(
      project.modules.flatMap(({ module }) =>
        module.targets.flatMap(([home, key]) => (home === module.name ? [] : key)),
      ),
    );
    return project.modules.flatMap(({ module }) => {
      // A module without code is only an interface, for others to call.
      const callsAnything = module.targets.some(
        ([home, key]) => home === "" && splitKey(key)[0] === "",
      );
      if (module.isBlind || module.functions.length === 0 || callsAnything) return [];
      return module.callbackPlaces.flatMap(({ key, ...place }) => {
        const [name] = splitKey(key);
        const isUsed = called.has(key) || called.has(`${name}/-1`) || module.atoms.includes(name);
        return isUsed
          ? []
          : { ...place, message: `callback ${key} is never called`, subjects: [subjectOfKey(key)] };
      });
    });
  },
};
