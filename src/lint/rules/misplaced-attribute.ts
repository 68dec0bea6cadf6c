import { SURE_NAMES } from "../../analysis/module/knowledge.js";
import { effectsOf } from "../../analysis/module/transforms.js";
import type { ExpandedForm } from "../../analysis/preprocess/source-file.js";
import { atKeyword } from "../findings/findings.js";
import type { Rule } from "../findings/rule.js";

/** What some release takes after a function. A second `-module` is a redefinition. */
const ANYWHERE = new Set("compile file dialyzer doc moduledoc import_record module".split(" "));

/** Any other may be meant for a transform, which takes it out. */
const OF_COMPILER = new Set("behavior behaviour export export_type import on_load".split(" "));

export const misplacedAttribute: Rule = {
  name: "misplaced_attribute",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  needs: SURE_NAMES,
  checkBuild(build, report) {
    // The transform may be one that the project calls harmless, or be named in a missing header.
    const mayTakeOut =
      !build.knows(["everyFunction"]) || build.transforms.some((name) => !effectsOf(name));
    const isRefused = ({ kind, name, refusals }: ExpandedForm) =>
      kind === "attribute"
        ? refusals.length === 0 && (mayTakeOut ? OF_COMPILER.has(name) : !ANYWHERE.has(name))
        : kind === "callback";
    let isAfterFunction = false;
    for (const form of build.forms) {
      if (form.kind === "function") isAfterFunction ||= build.knows(SURE_NAMES, form);
      else if (isAfterFunction && isRefused(form)) {
        const name = form.kind === "callback" ? form.kind : form.name;
        report({
          form,
          at: atKeyword(form),
          message: `-${name} must come before the first function`,
        });
      }
    }
  },
};
