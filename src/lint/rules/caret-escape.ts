import { formsMatching, mayBeWrittenFor } from "../../analysis/code/new-release.js";
import { Token } from "../../syntax/token.js";
import { unexpanded } from "../findings/findings.js";
import { safeFix, unsafeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

const formsWithCarets = formsMatching(/\\\^[^@-_a-z]/g);
const QUOTED = [Token.String, Token.Atom, Token.Char];
const LAST_WITH_ANY_CARET = 25;

export const caretEscape: Rule = {
  name: "caret_escape",
  origin: "platen",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    for (const source of formsWithCarets(module)) {
      const isForOld = mayBeWrittenFor(LAST_WITH_ANY_CARET, source, module);
      for (const { kind, text, start } of source.readWords()) {
        if (!QUOTED.includes(kind) || text.startsWith('"""')) continue;
        for (const { 0: written, 1: character, index } of text.matchAll(/\\(?:\^(.)|.)/gsu)) {
          if (character === undefined || /[@-_a-z]/.test(character)) continue;
          const isDelete = character === "?";
          if (isDelete && !isForOld) continue;
          const code = (character.codePointAt(0) as number) & 31;
          const at = { start: start + index, end: start + index + written.length };
          const edit = { ...at, text: `\\x${code.toString(16).toUpperCase().padStart(2, "0")}` };
          report({
            form: unexpanded(source),
            at,
            message: isDelete
              ? "from OTP 26 on, \\^? is 127 and not 31; write \\d or \\x1F"
              : `from OTP 26 on, \\^ cannot stand before this character; write ${edit.text}`,
            fix: isDelete ? unsafeFix("31 is meant, as in OTP 25", edit) : safeFix(edit),
          });
        }
      }
    }
  },
};
