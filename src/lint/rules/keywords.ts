import { expandedTree, writtenTree } from "../../analysis/code/form-tree.js";
import { formsWithMatch } from "../../analysis/code/new-release.js";
import { mayStartExpression, type Word } from "../../analysis/form/words.js";
import type { Module } from "../../analysis/module/module.js";
import { asWritten } from "../../analysis/preprocess/expander.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { isAtom, isClosingBracket, isValue, Token } from "../../syntax/token.js";
import { unexpanded } from "../findings/findings.js";
import { safeFix } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";

/** What a `maybe` or an `else` is. A name is an atom, or that of a macro. */
type Role = "name" | "keyword" | "unknown";

const KEYWORD = /\b(?:maybe|else)\b/g;

export const keywords: Rule = {
  name: "keywords",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 27 },
  checkModule(module, report) {
    // The scanner refuses them before any macro is expanded, so each is found where it is written.
    for (const form of module.ownFiles.flatMap((file) => formsWithMatch(file, KEYWORD))) {
      const words = form.readWords();
      const inTrees = rolesInTrees(form, module);
      for (const [at, { kind, text, start, end }] of words.entries()) {
        if (!isNewKeyword(kind) || (at === 1 && form.directive === "else")) continue;
        const role = inTrees.get(start) ?? roleByNeighbours(form, words, at);
        if (role === "keyword") continue;
        report({
          form: unexpanded(form),
          at: { start, end },
          message: `${text} is a keyword from OTP 27 on; write '${text}' for the atom`,
          ...(role === "name"
            ? { fix: safeFix({ start, end, text: `'${text}'` }) }
            : { whyNoFix: "it may be meant as the keyword" }),
        });
      }
    }
  },
};

function isNewKeyword(kind: Token): boolean {
  return kind === Token.Maybe || kind === Token.Else;
}

/** By the offset of a word. What the compiler makes of it counts before how it reads as written. */
function rolesInTrees(form: SourceForm, module: Module): Map<number, Role> {
  const { macro } = form;
  const expansions = module.forms.filter(({ source, lookups }) =>
    macro ? lookups.some((each) => each.macro === macro) : source === form && !form.plain,
  );
  const roles = new Map<number, Role>();
  const written = writtenTree(form, module);
  for (const trees of [expansions.map((each) => expandedTree(each, module)), [written]]) {
    const decided = new Set(roles.keys());
    for (const tree of trees) {
      if (tree === undefined) continue;
      const isName = (type: string) => type === "Atom" || type === "MacroName";
      const names = new Set(tree.nodes.flatMap((it) => (isName(it.type) ? tree.firstOf(it) : [])));
      for (const [at, word] of tree.words.entries()) {
        if (!isNewKeyword(word.kind) || (tree !== written && word.origin?.macro !== macro))
          continue;
        const { start } = asWritten(word);
        const role = names.has(at) ? "name" : "keyword";
        if (!decided.has(start))
          roles.set(start, (roles.get(start) ?? role) === role ? role : "unknown");
      }
    }
  }
  return roles;
}

/** For a form that has no tree. The keyword `maybe` stands before an expression, and `else` between two. */
function roleByNeighbours(form: SourceForm, words: readonly Word[], at: number): Role {
  const { macro } = form;
  // The body of a macro may be put between any words.
  const last = macro ? words.length - 3 : words.length - 1;
  const first = macro ? last + 1 - macro.body.length : 0;
  if (at < first) return "name";
  const [before, after] = [at > first && words[at - 1].kind, at < last && words[at + 1].kind];
  if (after !== false && !mayStartExpression(after)) return "name";
  if (before === Token.Question || before === Token.Hash || before === Token.Period) return "name";
  if (words[at].kind === Token.Else && before !== false && !mayEndExpression(before)) return "name";
  // The compiler takes any words in a macro that nothing uses.
  return macro || words.some(({ kind }) => kind === Token.MaybeMatch) ? "keyword" : "unknown";
}

function mayEndExpression(kind: Token): boolean {
  return isValue(kind) || isAtom(kind) || isClosingBracket(kind) || kind === Token.End;
}
