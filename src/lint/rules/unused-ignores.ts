import type { Rule } from "../rule.js";

export const unusedIgnores: Rule = {
  name: "unused_ignores",
  origin: "platen",
  isDefault: true,
  kind: "warning",
  inIgnores: (idle) =>
    idle.map(({ rule, isKnown, ...place }) => ({
      ...place,
      message: isKnown
        ? `this comment hides no finding of ${rule}`
        : rule === ""
          ? "this comment names no rule"
          : `there is no rule ${rule}`,
    })),
};
