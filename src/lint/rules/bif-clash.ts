import { BIFS } from "../../analysis/built-ins.js";
import { codeTreesOf, type Placed } from "../../analysis/code/form-tree.js";
import {
  isOwnInNewRelease,
  newReleaseCompiles,
  newReleaseOf,
  optionsInNewRelease,
} from "../../analysis/code/new-release.js";
import { OtpCalls } from "../../analysis/code/otp-calls.js";
import { type CallNode, headOf, namedBy } from "../../analysis/form/expressions.js";
import { type FunctionId, functionIds, functionIdsIn } from "../../analysis/ids.js";
import type { Module } from "../../analysis/module/module.js";
import { branchesAround } from "../../analysis/preprocess/branches.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { indexBy } from "../../common/collections.js";
import { nameOf, tagged } from "../../syntax/terms/term.js";
import { offering, subjectOf, unexpanded } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";
import { addingOption } from "../rewrite/add-option.js";

/** Each with the first release that auto-imports it. */
const NEW_BUILT_INS = new Map([
  ...functionIds("exit/3 link/2").map((id) => [id, 28] as const),
  ...functionIds("exit_signal/2 exit_signal/3 is_integer/3 is_record/1").map(
    (id) => [id, 29] as const,
  ),
]);

/** A function with the name of a built-in. */
interface Clash {
  id: FunctionId;
  /** Its definitions and imports. */
  origins: ExpandedForm[];
  /** Those without a module, in any branch. */
  uses: Placed<CallNode>[];
}

export const bifClash: Rule = {
  name: "bif_clash",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  upgrade: { from: 28 },
  checkModule(module, report) {
    const clashes = clashesIn(module);
    if (clashes.length === 0) return;
    const ids = clashes.filter((each) => !obstacleTo(each, module)).map(({ id }) => id);
    const forAll = addingOption(module, `{no_auto_import, [${ids.join(", ")}]}`);
    for (const clash of clashes) {
      const { id, origins, uses } = clash;
      const details = {
        subjects: [subjectOf(id)],
        ...offering(obstacleTo(clash, module) ?? forAll),
      };
      const clashing = `has the name of the built-in erlang:${id}`;
      const current = origins.filter((form) => isOwnInNewRelease(form, module));
      const imports = current.filter(isImport);
      for (const form of imports)
        report({ form, message: `the import of ${id} ${clashing}`, ...details });
      for (const { node, tree } of uses.filter(({ tree }) => newReleaseCompiles(tree))) {
        if (imports.length > 0 && node.type === "Call") continue;
        const message =
          imports.length > 0
            ? `from OTP 28 on, a fun of an imported function needs its module; write fun ${nameOf(imports[0].values[0])}:${id}`
            : `the module's own ${id} ${clashing}`;
        const form = tree.expansion ?? unexpanded(tree.source);
        report({ form, at: tree.spanOf(headOf(node)), message, ...details });
      }
    }
  },
};

function isImport({ kind }: ExpandedForm): boolean {
  return kind === "attribute";
}

/** Those that the new release warns about. */
function clashesIn(module: Module): Clash[] {
  const forms = [...module.ofKind("function"), ...module.attributes("import")];
  const byId = indexBy(forms, (form) =>
    isImport(form)
      ? functionIdsIn(form.values[1]).filter((id) => BIFS.has(id))
      : BIFS.has(form.id)
        ? [form.id]
        : [],
  );
  if (byId.size === 0) return [];
  const options = optionsInNewRelease(module);
  if (options.includes("no_auto_import")) return [];
  const settled = options.flatMap((option) =>
    functionIdsIn(tagged(option, "no_auto_import") ?? tagged(option, "nowarn_bif_clash")),
  );
  const isBuiltIn = (id: FunctionId) => (NEW_BUILT_INS.get(id) ?? 0) <= newReleaseOf(module);
  // A stand-in for old releases may be under a macro that a script sets.
  const isThere = (form: ExpandedForm) =>
    isOwnInNewRelease(form, module) &&
    !OtpCalls.of(module).branches.restsOnScript(form.source, form);
  return [...byId]
    .filter(([id]) => !settled.includes(id) && isBuiltIn(id))
    .filter(([, origins]) => origins.some(isThere))
    .map(([id, origins]) => ({ id, origins, uses: usesOf(id, module) }))
    .filter(isNew);
}

/** OTP 25 objects to the namesakes of its own built-ins too, but not to a fun of one. */
function isNew({ id, origins, uses }: Clash): boolean {
  if (NEW_BUILT_INS.has(id)) return uses.length > 0 || origins.some(isImport);
  return uses.some(({ node }) => node.type === "FunReference");
}

function usesOf(id: FunctionId, module: Module): Placed<CallNode>[] {
  return codeTreesOf(module).flatMap((tree) =>
    tree.nodes.flatMap((node) => {
      if (node.type !== "Call" && node.type !== "FunReference") return [];
      const named = namedBy(node);
      return named?.id === id && named.module === undefined ? { node, tree } : [];
    }),
  );
}

/** Why `no_auto_import` could change a call that reaches the built-in today. */
function obstacleTo({ id, origins, uses }: Clash, module: Module): string | undefined {
  if (origins.some(isImport) && uses.some(({ node }) => node.type === "FunReference"))
    return "a fun is made of the imported function";
  const conditions = origins.flatMap(({ source }) =>
    source.file === module.file ? [branchesAround(source).at(-1)] : [],
  );
  if (conditions.includes(undefined)) return undefined;
  const hasIt = ({ tree }: Placed) =>
    branchesAround(tree.source).some((branch) => conditions.includes(branch));
  // A macro may have another definition, with a call that no build has shown.
  const isInMacro = module.files.some(({ forms }) =>
    forms.some((form) => form.macro && form.text.includes(id.name)),
  );
  return conditions.length > 0 && uses.every(hasIt) && !isInMacro
    ? undefined
    : "some build may lack the function, and call the built-in";
}
