import { formsMatching } from "../../analysis/code/new-release.js";
import { Token } from "../../syntax/token.js";
import { unexpanded } from "../findings/findings.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

/** Hexadecimal digits alone are too common to look into. */
const formsWithSuspects = formsMatching(/\b\d[\d_]*(?:[A-Za-zÀ-ÿ]|#\w*[g-zG-Z])/g);

export const numberBeforeName: Rule = {
  name: "number_before_name",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  checkModule(module, report) {
    for (const source of formsWithSuspects(module)) {
      const words = source.readWords();
      for (const [index, word] of words.entries()) {
        const next = words[index + 1];
        const isNumber = word.kind === Token.Integer || word.kind === Token.Float;
        if (!isNumber || next?.start !== word.end || !/^[\p{L}_]/u.test(next.text)) continue;
        report({
          form: unexpanded(source),
          at: word,
          message: `from OTP 28 on, ${word.text} and ${next.text} need white space between them`,
          fix: safeFix({ start: word.end, end: word.end, text: " " }),
        });
      }
    }
  },
};
