import type { Rule } from "../rule.js";

export const unusedHrls: Rule = {
  name: "unused_hrls",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  inProject: (project) =>
    project.files
      .filter(
        ({ path, module, isPublic }) =>
          !module && !isPublic && project.includersOf(path)?.length === 0,
      )
      .map(({ path }) => ({ path, line: 1, column: 1, message: "no module includes this header" })),
};
