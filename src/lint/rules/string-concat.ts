import { formsMatching, mayBeWrittenFor } from "../../analysis/code/new-release.js";
import type { Word } from "../../analysis/form/words.js";
import type { Module } from "../../analysis/module/module.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { Token } from "../../syntax/token.js";
import { unexpanded } from "../findings/findings.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

const formsWithTwoQuotes = formsMatching(/""/g);
const LAST_WITHOUT_TRIPLE_QUOTES = 26;

export const stringConcat: Rule = {
  name: "string_concat",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 26 },
  checkModule(module, report) {
    for (const source of formsWithTwoQuotes(module)) {
      const strings = source.readWords().filter(({ kind }) => kind === Token.String);
      for (const [index, word] of strings.entries()) {
        const { start } = word;
        const before = strings[index - 1];
        const place = { form: unexpanded(source), at: { start, end: start + 1 } };
        if (before?.end === start) {
          const message = "from OTP 27 on, two strings need white space between them";
          if (isTripleQuoted(before) || isTripleQuoted(word))
            report({
              ...place,
              message,
              whyNoFix: "OTP 26 and 27 read its quotes in different ways",
            });
          else report({ ...place, message, fix: safeFix({ start, end: start, text: " " }) });
        } else if (isTripleQuoted(word) && mayBeForOldRelease(source, module)) {
          const message =
            "from OTP 27 on, three quotes start a string without its margin, escapes and outer line breaks";
          report({
            ...place,
            message,
            whyNoFix: "only you know which of the two strings is meant",
          });
        }
      }
    }
  },
};

/** The scanner gives such a word only if its line ends after the quotes. */
function isTripleQuoted({ text }: Word): boolean {
  return text.startsWith('"""');
}

/** Docs are there for the releases that know them, whether or not a condition says so. */
function mayBeForOldRelease(source: SourceForm, module: Module): boolean {
  return (
    !/^(-\s*|\?)(module)?doc\b/i.test(source.text) &&
    mayBeWrittenFor(LAST_WITHOUT_TRIPLE_QUOTES, source, module)
  );
}
