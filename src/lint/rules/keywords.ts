import { writtenTree } from "../../analysis/code/form-tree.js";
import { countBelow } from "../../analysis/locations.js";
import type { SourceFile, SourceForm } from "../../analysis/preprocess/source-file.js";
import { unexpanded } from "../findings/findings.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

export const keywords: Rule = {
  name: "keywords",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    // The scanner refuses them before any macro is expanded, so the text alone decides.
    for (const form of module.ownFiles.flatMap(formsWithKeywords)) {
      const tree = writtenTree(form, module);
      for (const node of tree?.nodes ?? []) {
        if (tree === undefined || (node.type !== "Atom" && node.type !== "MacroName")) continue;
        const isDirective = tree.root.type === "Directive" && tree.root.name === node;
        if (isDirective || (node.spelling !== "maybe" && node.spelling !== "else")) continue;
        report({
          form: unexpanded(form),
          at: tree.spanOf(node),
          message: `${node.value} is a keyword from OTP 27 on; write '${node.value}' for the atom`,
          fix: safeFix({ ...tree.spanOf(node), text: `'${node.value}'` }),
        });
      }
    }
  },
};

/** Those whose text has one, be it in a string or a comment. */
function formsWithKeywords({ text, forms }: SourceFile): SourceForm[] {
  const starts = forms.map(({ start }) => start);
  const holders = Array.from(text.matchAll(/\b(?:maybe|else)\b/g), ({ index }) => {
    const form = forms[countBelow(starts, index + 1) - 1];
    return form && index < form.end ? [form] : [];
  });
  return [...new Set(holders.flat())];
}
