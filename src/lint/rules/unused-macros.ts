import { atDeclaration, type Rule, shown } from "../rule.js";

export const unusedMacros: Rule = {
  name: "unused_macros",
  origin: "hank",
  isDefault: true,
  kind: "dead",
  inProject: (project) =>
    project
      .unusedDeclarations("macro")
      .map((macro) => atDeclaration(macro, `macro ${shown(macro)} is unused`)),
};
