import { type Export, exportsOnlyDeadCodeCalls } from "../../xref/exports.js";
import { atExport } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

export const unreachableExports: Rule = {
  name: "unreachable_exports",
  origin: "platen",
  isDefault: false,
  kind: "dead",
  needs: ["everyUse", "everyExport"],
  readsCallGraph: true,
  checkProject(project, report, silence) {
    // To silence exports_not_used is to say that something outside calls the function.
    const isDeclaredUsed = (each: Export) => silence.hides("exports_not_used", atExport(each, ""));
    for (const each of exportsOnlyDeadCodeCalls(project, isDeclaredUsed))
      report(atExport(each, "is called only by code that is itself dead"), each.module);
  },
};
