/** The release that a project moves to, and the code that it gets to see. */
import { indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import { membersOf, type Term, tagged } from "../../syntax/terms/term.js";
import { Token } from "../../syntax/token.js";
import { countBelow } from "../locations.js";
import { type Module, perModule } from "../module/module.js";
import { branchesAround } from "../preprocess/branches.js";
import { actionsOf } from "../preprocess/grammar-actions.js";
import type { ExpandedForm, SourceFile, SourceForm } from "../preprocess/source-file.js";
import { expandedTree, type FormTree, writtenTree } from "./form-tree.js";
import { OtpCalls } from "./otp-calls.js";

/** Outside an upgrade it is the latest, so that no finding depends on what is installed. */
export function newReleaseOf({ compilation, host }: Module): number {
  return (!compilation.isUpgrade && host.otp?.releases.at(-1)) || compilation.targetRelease;
}

/** False if the conditions round the form, or round its macros, keep it from that release. */
export function newReleaseReads(
  module: Module,
  source: SourceForm,
  expansion?: ExpandedForm,
): boolean {
  return OtpCalls.of(module).branches.mayCompile(source, expansion, newReleaseOf(module));
}

export function newReleaseCompiles({ module, source, expansion }: FormTree): boolean {
  return newReleaseReads(module, source, expansion);
}

/** Whether it stands in one of the project's files, and the new release compiles it. */
export function isOwnInNewRelease(form: ExpandedForm, module: Module): boolean {
  return module.ownFiles.includes(form.source.file) && newReleaseReads(module, form.source, form);
}

/** For a release before OTP 27: whether the project supports it, and it could compile the form. */
export function mayBeWrittenFor(release: number, source: SourceForm, module: Module): boolean {
  return (
    module.compilation.oldestRelease <= release &&
    !needsOtp27(source.file) &&
    OtpCalls.of(module).branches.mayCompile(source, undefined, release)
  );
}

/** Whether it has docs or sigils for every build. */
const needsOtp27 = memoizedWeakly(({ forms }: SourceFile) =>
  forms.some(
    (form) =>
      branchesAround(form).length === 0 &&
      (/^-\s*(module)?doc\b/.test(form.text) ||
        (form.text.includes("~") && form.readWords().some(({ kind }) => kind === Token.Sigil))),
  ),
);

/** Whether it turns on the feature with which a match among a comprehension's filters binds. */
export const bindsInFilters = perModule(
  ({ files, compilation }: Module) =>
    compilation.options.some(
      (option) => `${tagged(option, "feature")}` === "compr_assign,enable",
    ) ||
    files.some(({ forms }) =>
      forms.some(
        (form) => form.directive === "feature" && /compr_assign\s*,\s*enable/.test(form.text),
      ),
    ),
);

/** Those of the build, and then those of each `-compile` that the new release may read. */
export function optionsInNewRelease(module: Module): Term[] {
  const attributes = module
    .attributes("compile")
    .filter((form) => newReleaseReads(module, form.source, form));
  return [
    ...module.compilation.options,
    ...attributes.flatMap(({ values }) => membersOf(values[0])),
  ];
}

/** Makes a search for the project's forms that `formsWithMatch` gives, and that the new release reads. */
export function formsMatching(pattern: RegExp): (module: Module) => SourceForm[] {
  const inFile = memoizedWeakly((file: SourceFile) => formsWithMatch(file, pattern));
  return (module) =>
    module.ownFiles.flatMap(inFile).filter((form) => newReleaseReads(module, form));
}

/**
 * The forms and actions whose text has a match of the global `pattern`, be it in a string or a comment. It
 * spares a rule the scanning of all others.
 */
export function formsWithMatch(file: SourceFile, pattern: RegExp): SourceForm[] {
  const forms = [...actionsOf(file), ...file.forms];
  const holders = new Set<SourceForm>();
  let starts: number[] | undefined;
  for (const { index } of file.text.matchAll(pattern)) {
    starts ??= forms.map(({ start }) => start);
    const form = forms[countBelow(starts, index + 1) - 1];
    if (form && index < form.end) holders.add(form);
  }
  return [...holders];
}

/** Each way in which the new release may expand a form, or else the form as it is written. */
export function treesOf(source: SourceForm, module: Module): FormTree[] {
  const expansions = source.plain ? [source.plain] : expansionsIn(module)(source);
  if (expansions.length === 0) return [writtenTree(source, module) ?? []].flat();
  return expansions.map((each) => expandedTree(each, module)).filter(newReleaseCompiles);
}

const expansionsIn = perModule(({ forms }) => {
  const bySource = indexBy(forms, ({ source }) => (source.plain ? [] : [source]));
  return (source: SourceForm) => bySource.get(source) ?? [];
});
