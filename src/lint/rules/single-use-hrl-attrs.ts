import { atDeclaration, type Rule, shown } from "../rule.js";

export const singleUseHrlAttrs: Rule = {
  name: "single_use_hrl_attrs",
  origin: "hank",
  isDefault: false,
  kind: "warning",
  inProject: (project) =>
    project.files.flatMap(({ module, declarations }) =>
      (module ? [] : declarations).flatMap((declaration) => {
        const users =
          declaration.kind === "field" || declaration.isUsedInHeader
            ? []
            : project.usersOf(declaration);
        if (users?.length !== 1) return [];
        const message = `only ${users[0].module.name} uses ${shown(declaration)}`;
        return { ...atDeclaration(declaration, message), removals: undefined };
      }),
    ),
};
