import {
  isOwnInNewRelease,
  newReleaseOf,
  newReleaseReads,
} from "../../analysis/code/new-release.js";
import { type FunctionId, functionIdsIn, RemoteId } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import { nameOf } from "../../syntax/terms/term.js";
import type { Rule } from "../findings/rule.js";

export const deprecatedCallback: Rule = {
  name: "deprecated_callback",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    for (const form of module.behaviours) {
      const behaviour = nameOf(form.values[0]);
      for (const id of module.functions.keys()) {
        const callback = RemoteId.of(behaviour, id);
        const advice = module.host.otp?.objectionTo(
          callback,
          "deprecatedCallback",
          newReleaseOf(module),
        );
        if (advice === undefined || !isExported(id, module) || !isOwnInNewRelease(form, module))
          continue;
        const message = `the callback ${callback} is deprecated${advice && `; ${advice}`}`;
        // These behaviours are stdlib's, and the compiler cannot load a namesake in their place.
        report({ form, message });
      }
    }
  },
};

/** In the new release. */
function isExported(id: FunctionId, module: Module): boolean {
  const forms = module.builds.some(({ exportsAll }) => exportsAll)
    ? (module.functions.get(id) ?? [])
    : module.attributes("export").filter(({ values }) => functionIdsIn(values[0]).includes(id));
  return forms.some((form) => newReleaseReads(module, form.source, form));
}
