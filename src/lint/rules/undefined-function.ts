import { GENERATED } from "../../analysis/built-ins.js";
import { keysIn, splitKey } from "../../analysis/form-facts.js";
import type { SourceForm } from "../../analysis/source-file.js";
import type { Position } from "../../tree/nodes.js";
import { type Finding, findingAt, inSureBuilds, type Rule } from "../rule.js";

export const undefinedFunction: Rule = {
  name: "undefined_function",
  origin: "erl_lint",
  isDefault: true,
  kind: "error",
  inModule: (module) =>
    inSureBuilds(module, (build, forms) => {
      const findings: Finding[] = [];
      const report = (form: SourceForm, key: string, position: Position) => {
        // A form that could not be read may be the definition.
        const [name] = splitKey(key);
        if (
          build.failed.some((failed) => failed.form.words?.some(({ text }) => text.includes(name)))
        )
          return;
        findings.push(findingAt(form, position, `function ${key} is undefined`));
      };
      const isAdded = (key: string) =>
        GENERATED.includes(key) || (key === "test/0" && build.transforms.length > 0);
      for (const {
        form,
        facts: { kind, key, values, calls, position },
      } of forms) {
        for (const call of calls) {
          if (build.moduleOf(call, module.name) === undefined)
            report(form, call.key, call.position);
        }
        const named =
          kind === "spec"
            ? [key]
            : kind === "attribute" && key === "export"
              ? keysIn(values[0])
              : [];
        for (const each of named)
          if (!build.functions.has(each) && !isAdded(each)) report(form, each, position);
      }
      return findings;
    }),
};
