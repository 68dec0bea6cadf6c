import type { ModuleSummary } from "../../analysis/program/summary.js";
import { indexBy } from "../../common/collections.js";
import type { Rule } from "../findings/rule.js";

export const unusedConfigurationOptions: Rule = {
  name: "unused_configuration_options",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  needs: [],
  checkProject(project, report) {
    const applications = indexBy(project.modules, ({ application }) => [application]);
    const settings = project.surroundings
      .settings()
      .filter(({ application }) => applications.get(application)?.some(mayReadAll) === false);
    const unnamed = new Set(
      settings.map(({ key }) => key).filter((key) => !project.isNamedElsewhere(key)),
    );
    for (const module of project.modules)
      for (const atom of unnamed.size > 0 ? module.read("atoms") : []) unnamed.delete(atom);
    for (const { application, key, ...location } of settings.filter(({ key }) =>
      unnamed.has(key),
    )) {
      const message = `no code names the option ${key} of ${application}`;
      report({ ...location, message, subjects: [[key]] });
    }
  },
};

function mayReadAll(module: ModuleSummary): boolean {
  return (
    !module.knows(["everyUse"]) ||
    module.remoteTargets.some(
      (each) => each.module === "application" && each.local.name === "get_all_env",
    )
  );
}
