import { functionIds } from "../../analysis/ids.js";
import { safeFix } from "../fix.js";
import type { Rule } from "../rule.js";

const OLD_TESTS = functionIds(`atom/1 binary/1 float/1 function/1 integer/1 list/1 number/1 pid/1
  port/1 record/2 reference/1 tuple/1`);

export const obsoleteGuard: Rule = {
  name: "obsolete_guard",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: ["formAsCompiled"],
  upgrade: { from: 25 },
  checkForm(form, report) {
    for (const { id, position } of form.guardTests) {
      if (!OLD_TESTS.includes(id)) continue;
      const { start } = position;
      const isWrittenHere = form.source.isWrittenAt(position, id.name);
      report({
        form,
        position,
        message: `${id} is obsolete as a guard; use is_${id}`,
        fix: isWrittenHere ? safeFix({ start, end: start, text: "is_" }) : undefined,
      });
    }
  },
};
