import type { FunctionId } from "../../analysis/ids.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Project } from "../../analysis/program/project.js";
import { commonToAll, firstOfEach } from "../../common/collections.js";
import type { Rule } from "../findings/rule.js";

export const undefinedBehaviourFunc: Rule = {
  name: "undefined_behaviour_func",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [...SURE_NAMES, "everyCallback"],
  checkProject(project, report) {
    for (const module of project.modules) {
      const missing = module
        .read("behaviourUses")
        .flatMap(({ behaviour, unexported, ...use }) =>
          (requiredBy(project, behaviour) ?? [])
            .filter((id) => !module.exports.has(id) || unexported.includes(`${id}`))
            .map((id) => ({ ...use, message: `callback ${id} of ${behaviour} is not exported` })),
        );
      for (const { when, message, ...location } of firstOfEach(missing, (each) => each.message))
        report({ ...location, message: message + when }, module);
    }
  },
  notCheckedIn(project, module) {
    const unknown = module
      .read("behaviours")
      .filter((name) => requiredBy(project, name) === undefined);
    if (unknown.length === 0) return undefined;
    const names = [...new Set(unknown)].sort().join(", ");
    return { cause: "unknownContract", text: `the callbacks of ${names} cannot be told` };
  },
};

/** Where the project has namesakes, what they all require. Nothing if that cannot be told. */
function requiredBy(project: Project, behaviour: string): FunctionId[] | undefined {
  return commonToAll(
    project.contractsOf(behaviour).map(({ requiredCallbacks }) => requiredCallbacks),
  );
}
