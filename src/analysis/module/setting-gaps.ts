/** What stays unknown about a module because of how its project is built. */

import type { Host, Preprocessed } from "../preprocess/preprocessor.js";
import type { Include, SourceForm } from "../preprocess/source-file.js";
import type { Compilation } from "./compilation.js";
import type { Gap, Knowledge } from "./knowledge.js";

/** Any option may be `export_all`, a macro, or a transform that calls what seems dead. */
const HIDDEN_BY_ANY_OPTION: readonly Knowledge[] = ["everyUse", "everyMacro"];

export function gapsOfSettings(read: Preprocessed, compilation: Compilation, host: Host): Gap[] {
  const { unreadSettings, exportedNames } = compilation;
  const ambiguous = ambiguousIncludes(read.active, compilation, host).map(
    ({ name }) => `the build chooses between several headers called ${name}`,
  );
  const gaps = [...unreadSettings, ...ambiguous].map(
    (text): Gap => ({ lacks: HIDDEN_BY_ANY_OPTION, reason: { cause: "unreadSetting", text } }),
  );
  for (const pattern of exportedNames.map((each) => new RegExp(each))) {
    const test = read.expansions.find(
      (form) => form.kind === "function" && form.id?.arity === 0 && pattern.test(form.id.name),
    );
    if (test === undefined) continue;
    const text = `some build exports the function on line ${test.source.locate(test).line} for its name`;
    gaps.push({ lacks: ["everyUse"], reason: { cause: "exportedByName", text } });
  }
  return gaps;
}

/** Those among `forms` that may lead to another file in another build. A header beside its includer always wins. */
export function ambiguousIncludes(
  forms: readonly SourceForm[],
  { ambiguousHeaders }: Compilation,
  host: Host,
): Include[] {
  if (ambiguousHeaders.length === 0) return [];
  const folderOf = (path: string) => path.replace(/[^\\/]*$/, "");
  return forms.flatMap(({ include, file }) => {
    if (include === undefined || !ambiguousHeaders.includes(include.name)) return [];
    const header = host.include(include, file);
    return header && folderOf(header.path) !== folderOf(file.path) ? include : [];
  });
}

export const SETTINGS_ARE_HARMLESS = "the settings that could not be read change nothing here";

/** What any fix in the module takes on trust. Each follows the words "assumes that". */
export function assumptionsAboutBuild(
  { unreadSettings }: Compilation,
  ambiguous: readonly Include[],
): string[] {
  return [
    ...(unreadSettings.length > 0 ? [SETTINGS_ARE_HARMLESS] : []),
    ...new Set(ambiguous.map(({ name }) => `it suits every header called ${name}`)),
  ];
}
