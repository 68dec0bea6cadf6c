import { atDeclaration } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const singleUseHrlAttrs: Rule = {
  name: "single_use_hrl_attrs",
  origin: "hank",
  isDefault: false,
  kind: "warning",
  needs: [],
  checkProject(project, report) {
    for (const declaration of project.headers.flatMap(({ declarations }) => declarations)) {
      const { id, isUsedAtHome } = declaration;
      const users = id.kind === "field" || isUsedAtHome ? [] : project.usersOf(declaration);
      if (users?.length === 1)
        report(atDeclaration(declaration, `only ${users[0].name} uses ${id}`));
    }
  },
};
