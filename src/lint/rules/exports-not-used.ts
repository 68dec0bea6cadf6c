import { uncalledExports } from "../../xref/exports.js";
import { atExport } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const exportsNotUsed: Rule = {
  name: "exports_not_used",
  origin: "xref",
  isDefault: false,
  kind: "dead",
  needs: ["everyUse", "everyExport"],
  checkProject(project, report) {
    for (const each of uncalledExports(project))
      report(atExport(each, "is exported, and never called remotely"), each.module);
  },
};
