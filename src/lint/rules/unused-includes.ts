import type { Span } from "../../analysis/locations.js";
import type { Module } from "../../analysis/module/module.js";
import { needlessIncludes } from "../../analysis/module/needless-includes.js";
import type { SourceForm } from "../../analysis/preprocess/source-file.js";
import { unexpanded } from "../findings/findings.js";
import { deletion } from "../findings/fix.js";
import type { Rule } from "../findings/rule.js";
import { passesDocs } from "../rewrite/delete-with-docs.js";

export const unusedIncludes: Rule = {
  name: "unused_includes",
  origin: "platen",
  isDefault: false,
  kind: "dead",
  needs: ["everyUse", "formAsCompiled"],
  checkModule(module, report) {
    if (module.file.includes.length === 0 || !resolvesEveryName(module)) return;
    for (const { form: source, extra } of needlessIncludes(module)) {
      const name = source.include?.name ?? "";
      const fix = {
        ...deletion([extentOf(source)]),
        assumes: extra && `the module can do without ${extra} that ${name} brings`,
      };
      report({
        // A directive has no expansion, so it is reported as a form that has none.
        form: unexpanded(source),
        message: `nothing from ${name} is used`,
        ...(passesDocs(module, source)
          ? { whyNoFix: "a -doc would go to another definition" }
          : { fix }),
      });
    }
  },
};

/** What is undefined here may be in another version of a header, such as a later release's. */
function resolvesEveryName(module: Module): boolean {
  const defined = new Set(module.ofKind("record").map(({ name }) => name));
  return (
    module.builds.every(({ failed }) => failed.length === 0) &&
    module.forms.every(({ records }) =>
      records.every(({ name, module: home }) => home !== undefined || defined.has(name)),
    )
  );
}

/** A comment above a run of includes is about all of them, and stays. */
function extentOf(form: SourceForm): Span {
  const { file, start, end, commentsStart } = form;
  const next = file.forms[form.index + 1];
  const startsRun = next?.include && next.line <= file.lines.lineOf(end) + 1;
  return { start: startsRun ? start : commentsStart, end };
}
