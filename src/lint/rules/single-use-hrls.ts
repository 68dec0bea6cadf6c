import type { Rule } from "../rule.js";

export const singleUseHrls: Rule = {
  name: "single_use_hrls",
  origin: "hank",
  isDefault: false,
  kind: "warning",
  inProject: (project) =>
    project.files.flatMap(({ path, module }) => {
      const includers = module ? [] : project.includersOf(path);
      if (includers?.length !== 1) return [];
      return {
        path,
        line: 1,
        column: 1,
        message: `only ${includers[0].module.name} includes this header`,
      };
    }),
};
