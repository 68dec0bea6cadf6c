import { atFile } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unusedHrls: Rule = {
  name: "unused_hrls",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  needs: [],
  checkProject(project, report) {
    for (const { path, isPublic } of project.headers) {
      if (!isPublic && project.includersOf(path)?.length === 0 && !project.isNamedElsewhere(path))
        report(atFile(path, "no module includes this header"));
    }
  },
};
