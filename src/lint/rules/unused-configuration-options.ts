import type { ModuleFile } from "../../analysis/project.js";
import type { Rule } from "../rule.js";

export const unusedConfigurationOptions: Rule = {
  name: "unused_configuration_options",
  origin: "hank",
  isDefault: false,
  kind: "dead",
  inProject(project) {
    const atoms = new Set(project.modules.flatMap(({ module }) => module.atoms));
    const readsAll = ({ module }: ModuleFile) =>
      module.isBlind ||
      module.targets.some(
        ([home, key]) => home === "application" && key.startsWith("get_all_env/"),
      );
    const unsure = new Set(project.modules.filter(readsAll).map(({ application }) => application));
    const own = new Set(project.modules.map(({ application }) => application));
    return project.surroundings
      .settings()
      .filter(
        ({ application, key }) =>
          own.has(application) && !unsure.has(application) && !atoms.has(key),
      )
      .map(({ application, key, ...place }) => ({
        ...place,
        message: `no code names the option ${key} of ${application}`,
        subjects: [key],
      }));
  },
};
