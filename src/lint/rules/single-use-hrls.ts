import { atFile } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const singleUseHrls: Rule = {
  name: "single_use_hrls",
  origin: "hank",
  isDefault: false,
  kind: "warning",
  needs: [],
  checkProject(project, report) {
    for (const { path } of project.headers) {
      const includers = project.includersOf(path);
      if (includers?.length === 1 && !project.isNamedElsewhere(path))
        report(atFile(path, `only ${includers[0].name} includes this header`));
    }
  },
};
