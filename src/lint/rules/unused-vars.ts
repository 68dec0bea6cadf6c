import type { Understood } from "../../analysis/build-view.js";
import type { SourceForm } from "../../analysis/source-file.js";
import { findingAt, type Rule } from "../rule.js";

export const unusedVars: Rule = {
  name: "unused_vars",
  origin: "erl_lint",
  isDefault: true,
  kind: "dead",
  inModule(module) {
    const byForm = new Map<SourceForm, Understood[]>();
    for (const build of module.builds.filter(({ blindness }) => blindness === undefined)) {
      for (const reading of build.forms.filter(({ facts }) => facts.kind === "function")) {
        const others = byForm.get(reading.form) ?? [];
        if (!others.includes(reading)) byForm.set(reading.form, [...others, reading]);
      }
    }
    // A variable that one definition of a macro uses is needed under the others too.
    return [...byForm]
      .filter(([, readings]) => readings[0].facts.variables.length > 0)
      .flatMap(([form, [first, ...others]]) =>
        unusedIn(first)
          .filter(({ name, position }) =>
            others.every((other) =>
              unusedIn(other).some(
                (each) => each.name === name && each.position.start === position.start,
              ),
            ),
          )
          .filter(
            ({ name }) =>
              ![first, ...others].some((reading) => module.otherNames(reading).has(name)),
          )
          .map(({ name, position }) => findingAt(form, position, `variable ${name} is unused`)),
      );
  },
};

function unusedIn({ facts }: Understood) {
  return facts.variables.filter(({ problem }) => problem === "unused");
}
