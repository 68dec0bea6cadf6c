import type { Rule } from "../findings/rule.js";

export const duplicateSetting: Rule = {
  name: "duplicate_setting",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkProject({ surroundings }, report) {
    const seen = new Set<string>();
    for (const { application, key, ...location } of surroundings.settings()) {
      if (!location.path.endsWith(".app.src")) continue;
      const id = `${location.path}\0${key}`;
      if (seen.has(id))
        report({
          ...location,
          message: `from OTP 26 on, ${application} does not load, since its env has the key ${key} twice`,
          subjects: [[key]],
        });
      seen.add(id);
    }
  },
};
