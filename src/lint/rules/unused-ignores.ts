import type { Rule } from "../findings/rule.js";

export const unusedIgnores: Rule = {
  name: "unused_ignores",
  origin: "platen",
  isDefault: true,
  kind: "warning",
  needs: [],
  runsLast: true,
  checkProject(_project, report, silence) {
    for (const { rule, isKnown, ...location } of silence.idleIgnores()) {
      const ofUnknown = rule === "" ? "this comment names no rule" : `there is no rule ${rule}`;
      report({
        ...location,
        message: isKnown ? `this comment hides no finding of ${rule}` : ofUnknown,
      });
    }
  },
};
