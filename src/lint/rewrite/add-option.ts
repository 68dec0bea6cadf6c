/** Gives a module an option of the compiler, in a `-compile` of its own. */
import type { Module } from "../../analysis/module/module.js";
import { branchesAround } from "../../analysis/preprocess/branches.js";
import { type Fix, safeFix, withAssumptions } from "../findings/fix.js";
import { aboutTransforms } from "./assumptions.js";

/** The rest of a line, if it has no code. */
const END_OF_LINE = /[ \t]*(?:%[^\r\n]*)?(\r?\n)/y;

/**
 * The fix, or why there is none. The attribute goes below the exports, where every build reads it
 * before the first function, and after any `-feature`, which must come first.
 */
export function addingOption(module: Module, option: string): Fix | string {
  const { forms, text } = module.file;
  const anchor = forms.findLast(
    (form) => /^-\s*(module|export|feature)\b/.test(form.text) && branchesAround(form).length === 0,
  );
  const mayFollow = module.files.flatMap((file) =>
    file === module.file ? forms.slice(anchor?.index) : file.forms,
  );
  const precedesFeature =
    !/^-\s*export/.test(anchor?.text ?? "") &&
    mayFollow.some((form) => form !== anchor && form.directive === "feature");
  if (anchor === undefined || precedesFeature)
    return "the module has no place for a -compile that every build reads";
  END_OF_LINE.lastIndex = anchor.end;
  const [rest = "", newline] = END_OF_LINE.exec(text) ?? [];
  const start = anchor.end + rest.length;
  const attribute = `-compile(${option}).`;
  const edit = { start, end: start, text: newline ? attribute + newline : ` ${attribute}` };
  return withAssumptions(safeFix(edit), aboutTransforms({ copies: [] }, module));
}
