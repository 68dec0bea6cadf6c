import { atExport, type Rule } from "../rule.js";

export const exportsNotUsed: Rule = {
  name: "exports_not_used",
  origin: "xref",
  isDefault: false,
  kind: "dead",
  inProject: (project) =>
    project
      .uncalledExports()
      .map((each) => atExport(each, "is exported, and never called remotely")),
};
