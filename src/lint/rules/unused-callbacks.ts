import { DYNAMIC, DYNAMIC_ARITY, type FunctionId, functionId } from "../../analysis/ids.js";
import type { ModuleSummary } from "../../analysis/program/summary.js";
import { subjectOf } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unusedCallbacks: Rule = {
  name: "unused_callbacks",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  needs: ["everyUse"],
  checkProject(project, report) {
    const called = new Set<FunctionId>();
    for (const { name, remoteTargets } of project.modules)
      for (const { module, local } of remoteTargets) if (module !== name) called.add(local);
    for (const module of project.modules.filter(mayHaveDeadCallbacks)) {
      const atoms = module.read("atoms");
      for (const { id, ...location } of module.read("callbackDefinitions")) {
        const isCalled = called.has(id) || called.has(functionId(id.name, DYNAMIC_ARITY));
        if (isCalled || atoms.includes(id.name) || project.isNamedElsewhere(id.name)) continue;
        report(
          { ...location, message: `callback ${id} is never called`, subjects: [subjectOf(id)] },
          module,
        );
      }
    }
  },
};

/** A module without code is only an interface, for others to call. One with `M:F(…)` may call any. */
function mayHaveDeadCallbacks(module: ModuleSummary): boolean {
  return (
    module.read("callbackDefinitions").length > 0 &&
    module.read("definitions").length > 0 &&
    !module.remoteTargets.some((each) => each.module === DYNAMIC && each.local.name === DYNAMIC)
  );
}
