import { PREDEFINED_MACROS } from "../../analysis/built-ins.js";
import { nameIn, type Word } from "../../analysis/form/words.js";
import type { Build } from "../../analysis/module/build.js";
import { branchesAround } from "../../analysis/preprocess/branches.js";
import type { Macro } from "../../analysis/preprocess/macros.js";
import type { SourceFile, SourceForm } from "../../analysis/preprocess/source-file.js";
import { memoizedWeakly } from "../../common/memoized.js";
import { Token } from "../../syntax/token.js";
import { unexpanded } from "../findings/findings.js";
import type { FormFinding, Rule } from "../findings/rule.js";

export const badDirective: Rule = {
  name: "bad_directive",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  // The preprocessor runs before anything that could be unknown.
  needs: [],
  checkModule(module, report) {
    const { kind } = module.file;
    if (kind !== "module" && kind !== "escript") return;
    for (const file of module.ownFiles) {
      unbalancedIn(file).forEach(report);
      for (const finding of malformedIn(file))
        if (isObeyed(finding.form.source, module.builds[0])) report(finding);
    }
    // Under a condition or in a header, it is there to stop some builds only.
    for (const form of module.file.forms) {
      if (form.directive === "error" && branchesAround(form).length === 0)
        report(finding(form, "-error stops every build"));
    }
  },
};

const OPENERS = ["ifdef", "ifndef", "if"];
const DIVIDERS = ["else", "elif"];

function finding(form: SourceForm, message: string, at = form.readWords()[1]): FormFinding {
  return { form: unexpanded(form), at, message };
}

/** While it skips a branch, the preprocessor looks only at the name of a directive, up to the one that ends it. */
function isObeyed({ file: { forms }, index, directive = "" }: SourceForm, build: Build): boolean {
  const endsBranch = directive === "endif" || DIVIDERS.includes(directive);
  let at = endsBranch ? index - 1 : index;
  if (endsBranch && [...OPENERS, ...DIVIDERS].includes(forms[at]?.directive ?? "")) return false;
  while (forms[at]?.macro && forms[at - 1]?.macro) at--;
  return build.active.includes(forms[at]);
}

/** Each file must close its own conditions. */
const unbalancedIn = memoizedWeakly(({ forms }: SourceFile): FormFinding[] => {
  const findings: FormFinding[] = [];
  const open: { form: SourceForm; hasElse: boolean }[] = [];
  for (const form of forms) {
    const { directive } = form;
    if (directive === undefined) continue;
    if (OPENERS.includes(directive)) open.push({ form, hasElse: false });
    if (directive !== "endif" && !DIVIDERS.includes(directive)) continue;
    const condition = directive === "endif" ? open.pop() : open.at(-1);
    if (condition === undefined)
      findings.push(finding(form, `-${directive} has no -if or -ifdef before it`));
    else if (directive !== "endif") {
      if (condition.hasElse) findings.push(finding(form, `-${directive} comes after -else`));
      condition.hasElse ||= directive === "else";
    }
  }
  for (const { form } of open) findings.push(finding(form, `-${form.directive} has no -endif`));
  return findings.length > 0 && forms.some(hidesCondition) ? [] : findings;
});

/** A form that has lost its dot takes in the directive below it, and has an error of its own. */
function hidesCondition({ plain, text }: SourceForm): boolean {
  return !plain && /\n-\s*(if|el|endif)/.test(text);
}

const malformedIn = memoizedWeakly(({ forms }: SourceFile): FormFinding[] => {
  const findings: FormFinding[] = [];
  for (const form of forms) {
    const { directive, macro } = form;
    const fault = macro
      ? faultOfDefinition(form, macro)
      : directive && faultOfShape(form, directive);
    if (fault) findings.push(fault);
  }
  return findings;
});

type Part = Token | "name" | "strings";

const OF_NAME: Part[] = [Token.OpenParen, "name", Token.CloseParen, Token.Dot];
const OF_PATH: Part[] = [Token.OpenParen, "strings", Token.CloseParen, Token.Dot];

/** What follows the name of a directive, and how a message shows that. */
const SHAPES: Record<string, [parts: Part[], shown: string] | undefined> = {
  ifdef: [OF_NAME, "(NAME)"],
  ifndef: [OF_NAME, "(NAME)"],
  undef: [OF_NAME, "(NAME)"],
  include: [OF_PATH, '("path")'],
  include_lib: [OF_PATH, '("path")'],
  else: [[Token.Dot], ""],
  endif: [[Token.Dot], ""],
  if: [[Token.OpenParen], "(Condition)"],
  elif: [[Token.OpenParen], "(Condition)"],
  error: [[Token.OpenParen], "(Term)"],
  warning: [[Token.OpenParen], "(Term)"],
};

function faultOfShape(form: SourceForm, directive: string): FormFinding | undefined {
  const [parts, shown] = SHAPES[directive] ?? [];
  if (parts === undefined) return undefined;
  const words = form.readWords();
  let at = 2;
  for (const part of parts) {
    const word: Word | undefined = words[at++];
    const fits =
      part === "name"
        ? nameIn(word) !== undefined
        : word?.kind === (part === "strings" ? Token.String : part);
    if (!fits) return finding(form, `it is written -${directive}${shown}.`, word ?? words.at(-1));
    while (part === "strings" && words[at]?.kind === Token.String) at++;
  }
  return undefined;
}

/** Spares nearly every definition from being scanned again. */
const PLAIN_HEAD = /^-define\(\w+\((?:[A-Z_]\w*(?:,\s*[A-Z_]\w*)*)?\)/;

/** Under a condition, it may be a stand-in for old releases. A header's includer may have undefined it. */
function mayBeUndefinedAt(form: SourceForm, name: string): boolean {
  const { kind, forms } = form.file;
  const undefines = ({ directive, macroName }: SourceForm) =>
    directive === "undef" && macroName === name;
  return kind === "header" || branchesAround(form).length > 0 || forms.some(undefines);
}

function faultOfDefinition(form: SourceForm, { name, parameters }: Macro): FormFinding | undefined {
  if (PREDEFINED_MACROS.has(name) && !mayBeUndefinedAt(form, name))
    return finding(form, `?${name} is predefined`, form.readWords()[3]);
  if (parameters === undefined) return undefined;
  if (PLAIN_HEAD.test(form.text) && new Set(parameters).size === parameters.length)
    return undefined;
  const words = form.readWords();
  const message = "the parameters of a macro are variables, with commas between them";
  for (let at = 5; at > 5 || words[at].kind !== Token.CloseParen; at += 2) {
    const [word, next] = [words[at], words[at + 1]];
    if (word.kind !== Token.Variable) return finding(form, message, word);
    if (parameters.indexOf(word.text) < (at - 5) / 2)
      return finding(form, `parameter ${word.text} is given twice`, word);
    if (next.kind === Token.CloseParen) break;
    if (next.kind !== Token.Comma) return finding(form, message, next);
  }
  return undefined;
}
