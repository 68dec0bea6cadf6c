import { GUARD_NAMES } from "../../analysis/built-ins.js";
import { writtenTree } from "../../analysis/code/form-tree.js";
import { formsMatching } from "../../analysis/code/new-release.js";
import { unexpanded } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

const conditionsIn = formsMatching(/-\s*(?:el)?if\s*\(/g);

export const callInCondition: Rule = {
  name: "call_in_condition",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    for (const source of conditionsIn(module)) {
      const tree = /^(el)?if$/.test(source.directive ?? "") && writtenTree(source, module);
      if (!tree) continue;
      for (const node of tree.nodes) {
        if (node.type !== "Call" || node.callee.type !== "Atom") continue;
        const name = node.callee.value;
        if (name === "defined" || GUARD_NAMES.has(name)) continue;
        report({
          form: unexpanded(source),
          at: tree.spanOf(node.callee),
          message: `a condition cannot call ${name}/${node.arguments.length}; up to OTP 26 that makes it false, and from 27 on it is an error`,
        });
      }
    }
  },
};
