import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { moduleNameOf, SourceForm } from "../../analysis/preprocess/source-file.js";
import { membersOf } from "../../syntax/terms/term.js";
import { atKeyword, unexpanded } from "../findings/findings.js";
import { refusalRule } from "../findings/refusals.js";

export const moduleName = refusalRule("module_name", (build, report, { file, compilation }) => {
  // An escript needs no name, and may have any.
  if (file.kind !== "module" || !file.path.endsWith(".erl") || !build.knows(SURE_NAMES)) return;
  const expected = moduleNameOf(file.path);
  const first = build.forms.find(({ kind, name }) => kind !== "attribute" || name !== "compile");
  const [form] = build.attributes("module");
  if (form === undefined || form !== first) {
    // What is out of sight, or cannot be read, may hold the attribute.
    if (!build.knows(["everyFunction"]) || build.failed.length > 0 || first?.refusals.length)
      return;
    const message = `a module must start with -module(${expected})`;
    if (first) report({ form: first, at: atKeyword(first), message });
    else report({ form: unexpanded(new SourceForm(file, 0, 0, 0, 0, 0)), message });
    return;
  }
  const [name] = form.values;
  if (typeof name !== "string" || name === expected.normalize() || form.refusals.length > 0) return;
  const options = [...compilation.options, ...membersOf(build.values("compile"))];
  if (options.includes("no_error_module_mismatch")) return;
  const message = `the module is named ${name}, and its file ${expected}.erl`;
  report({ form, at: atKeyword(form), message });
});
