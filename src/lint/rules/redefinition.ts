import { BUILT_IN_TYPES, PREDEFINED_MACROS } from "../../analysis/built-ins.js";
import { type FunctionId, functionIdsIn } from "../../analysis/ids.js";
import type { Build } from "../../analysis/module/build.js";
import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import type { Module } from "../../analysis/module/module.js";
import { effectsOf } from "../../analysis/module/transforms.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { membersOf, nameOf } from "../../syntax/terms/term.js";
import { atKeyword, unexpanded } from "../findings/findings.js";
import { refusalRule } from "../findings/refusals.js";
import type { ReportOnForm } from "../findings/rule.js";

export const redefinition = refusalRule("redefinition", (build, report, module) => {
  if (build === module.builds[0]) reportMacros(build, report, module);
  if (!build.knows(SURE_NAMES)) return;

  /** Reports each form that gives a key which an earlier one gave. */
  function once<Key>(
    forms: readonly ExpandedForm[],
    keysOf: (form: ExpandedForm) => readonly Key[],
    describe: (key: Key) => string,
  ): void {
    const given = new Map<Key, ExpandedForm>();
    for (const form of forms) {
      for (const key of keysOf(form)) {
        const first = given.get(key);
        if (first === undefined) given.set(key, form);
        else if (build.knows(SURE_NAMES, first))
          report({ form, at: atKeyword(form), message: describe(key) });
      }
    }
  }

  const own = (form: ExpandedForm) =>
    (form.module ?? module.name) === module.name ? [form.id] : [];
  once(build.ofKind("spec"), own, (id) => `${id} already has a spec`);
  once(build.ofKind("callback"), own, (id) => `callback ${id} is already defined`);
  // From OTP 26 on, a type with the name of a built-in one may be defined any number of times.
  const types = ({ id }: ExpandedForm) => (BUILT_IN_TYPES.has(id) ? [] : [id]);
  once(build.ofKind("type"), types, (id) => `type ${id} is already defined`);
  once(
    [...build.attributes("import_record"), ...build.ofKind("record")],
    ({ kind, name, values }) =>
      kind === "record" ? [name] : [...new Set(membersOf(values[1]).map(nameOf))],
    (name) => `record #${name} is already defined`,
  );
  once(
    build.attributes("module"),
    () => [0],
    () => "the module already has a name",
  );
  once(
    build.attributes("on_load"),
    () => [0],
    () => "the module already has an -on_load",
  );
  once(
    build.attributes("optional_callbacks"),
    ({ values }) => functionIdsIn(values[0]),
    (id) => `callback ${id} is already optional`,
  );
  if (build.transforms.some((name) => effectsOf(name)?.dropsImports)) return;
  const imports = build.attributes("import");
  const imported = ({ values }: ExpandedForm): FunctionId[] => [
    ...new Set(functionIdsIn(values[1])),
  ];
  once(imports, imported, (id) => `${id} is already imported`);
  for (const id of imports.filter((form) => build.knows(SURE_NAMES, form)).flatMap(imported)) {
    const [form] = build.functions.get(id) ?? [];
    if (form) report({ form, message: `function ${id} is imported, and so cannot be defined` });
  }
});

/** In another build, two definitions only show that its branches exclude each other. */
function reportMacros(build: Build, report: ReportOnForm, { compilation, files }: Module): void {
  const { mayDefineMore, platformMacros, unreadSettings } = compilation;
  if (mayDefineMore || platformMacros.length > 0 || unreadSettings.length > 0) return;
  for (const macro of build.redefinedMacros) {
    const source = files.flatMap(({ forms }) => forms).find((form) => form.macro === macro);
    if (source === undefined || PREDEFINED_MACROS.has(macro.name)) continue;
    const message = `macro ?${macro.name} is already defined`;
    report({ form: unexpanded(source), at: source.readWords()[3], message });
  }
}
