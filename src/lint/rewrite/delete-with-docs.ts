/**
 * Deletes definitions with their `-doc`s. The compiler gives a doc to the next function, type or callback,
 * whatever stands between them, so one that is left behind would describe something else.
 */

import type { Span } from "../../analysis/locations.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { addTo, indexBy } from "../../common/collections.js";
import { deletion, type Fix } from "../findings/fix.js";

/** Nothing unless all of `forms` are the module's own to delete, and their docs are theirs in every branch. */
export function deletionWithDocs(module: Module, forms: readonly SourceForm[]): Fix | undefined {
  const spans: Span[] = [];
  for (const form of forms) {
    if (form.file !== module.file || form.extent === undefined) return undefined;
    spans.push(form.extent);
  }
  const docs = [...new Set(forms.flatMap((form) => docsOfOwners(module).get(form) ?? []))];
  const isTheirs = (doc: SourceForm) =>
    doc.isDoc &&
    ownersOfDocs(module)
      .get(doc)
      ?.every((owner) => forms.includes(owner));
  if (!docs.every(isTheirs)) return undefined;
  const wrappers = docs.flatMap((doc) => conditionOnlyOf(docs, doc));
  return deletion([...spans, ...[...docs, ...wrappers].map(wholeOf)]);
}

/** Whether an include may take a doc for a definition in its header, or leave one for the module's. */
export function passesDocs(module: Module, include: SourceForm): boolean {
  return ownersOfDocs(module).has(include) || docsOfOwners(module).has(include);
}

function wholeOf({ commentsStart, end }: SourceForm): Span {
  return { start: commentsStart, end };
}

const OPENERS = ["if", "ifdef", "ifndef"];

/** The directives of the condition round `doc`, if it holds nothing but `docs`. */
function conditionOnlyOf(docs: readonly SourceForm[], doc: SourceForm): SourceForm[] {
  const { forms } = doc.file;
  const isInside = (form: SourceForm) =>
    docs.includes(form) || form.directive === "else" || form.directive === "elif";
  let [first, last] = [doc.index, doc.index];
  while (first >= 0 && isInside(forms[first])) first--;
  while (last < forms.length && isInside(forms[last])) last++;
  const isWhole =
    OPENERS.includes(forms[first]?.directive ?? "") && forms[last]?.directive === "endif";
  return isWhole ? forms.slice(first, last + 1).filter(({ directive }) => directive) : [];
}

interface Condition {
  /** The docs that waited for a definition where the condition began. */
  before: readonly SourceForm[];
  /** Those that wait at the end of its branches so far. */
  after: SourceForm[];
  hasElse: boolean;
}

/** For each form that may be a doc, or leave one waiting: the forms that may get it, in any branch. */
const ownersOfDocs = perModule((module): Map<SourceForm, SourceForm[]> => {
  const owners = new Map<SourceForm, SourceForm[]>();
  if (!module.files.some(({ text }) => /\bdoc\b/i.test(text))) return owners;
  const open: Condition[] = [];
  let waiting: readonly SourceForm[] = [];
  const roleOf = rolesIn(module);
  for (const form of module.file.forms) {
    const { directive = "" } = form;
    const condition = open.at(-1);
    if (OPENERS.includes(directive)) open.push({ before: waiting, after: [], hasElse: false });
    else if (condition && (directive === "else" || directive === "elif")) {
      condition.after.push(...waiting);
      condition.hasElse ||= directive === "else";
      waiting = condition.before;
    } else if (condition && directive === "endif") {
      open.pop();
      const skipped = condition.hasElse ? [] : condition.before;
      waiting = [...new Set([...condition.after, ...waiting, ...skipped])];
    } else {
      const { takesDocs, mayBeDoc } = roleOf(form);
      if (takesDocs !== "never") for (const doc of waiting) addTo(owners, doc, form);
      if (takesDocs === "always") waiting = [];
      if (mayBeDoc) waiting = [...waiting, form];
    }
  }
  return owners;
});

const docsOfOwners = perModule((module) => {
  const owners = ownersOfDocs(module);
  return indexBy(owners.keys(), (doc) => owners.get(doc) ?? []);
});

interface Role {
  takesDocs: "always" | "maybe" | "never";
  mayBeDoc: boolean;
}

const DOCUMENTED = /^(?![-?])|^-\s*(type|opaque|nominal|callback)\b/;

function rolesIn(module: Module): (form: SourceForm) => Role {
  const expansions = indexBy(module.forms, ({ source }) => [source]);
  const inHeaders = module.files.slice(1).flatMap(({ forms }) => forms);
  return (form) => {
    if (form.include) {
      return {
        takesDocs: inHeaders.some(({ text }) => DOCUMENTED.test(text)) ? "maybe" : "never",
        mayBeDoc: module.files.slice(1).some(({ forms }) => endsWithDoc(forms)),
      };
    }
    if (form.isDoc) return { takesDocs: "never", mayBeDoc: true };
    if (DOCUMENTED.test(form.text)) return { takesDocs: "always", mayBeDoc: false };
    if (!/^-?\s*\?/.test(form.text)) return { takesDocs: "never", mayBeDoc: false };
    // A macro writes it.
    const isFunction = expansions.get(form)?.every(({ kind }) => kind === "function");
    return {
      takesDocs: isFunction ? "always" : "maybe",
      mayBeDoc: !isFunction && module.possibleUses.namesIn(form.readWords()).has("doc"),
    };
  };
}

/** Whether a doc may still wait at the end of a header. */
function endsWithDoc(forms: readonly SourceForm[]): boolean {
  return !!forms.findLast((form) => form.isDoc || DOCUMENTED.test(form.text))?.isDoc;
}
