import { BEHAVIOUR_INFO, MODULE_INFO } from "../../analysis/built-ins.js";
import { isOwnInNewRelease } from "../../analysis/code/new-release.js";
import { functionIdsIn, isDynamic } from "../../analysis/ids.js";
import type { Build } from "../../analysis/module/build.js";
import { type Knowledge, SURE_NAMES } from "../../analysis/module/knowledge.js";
import { memoizedWeakly } from "../../common/memoized.js";
import { isGrammar } from "../../syntax/source/kind.js";
import type { Rule } from "../findings/rule.js";

const EVERY_EXPORT: readonly Knowledge[] = [...SURE_NAMES, "everyCallback"];

export const unexportedFunction: Rule = {
  name: "unexported_function",
  origin: "erl_lint",
  isDefault: false,
  kind: "warning",
  needs: [],
  partlyNeeds: EVERY_EXPORT,
  upgrade: { from: 28 },
  checkModule(module, report) {
    // A grammar's generator adds exports.
    if (isGrammar(module.file.kind)) return;
    // An escript without one is not named after its file.
    if (module.attributes("module").length === 0) return;
    for (const form of module.forms) {
      for (const call of form.calls) {
        const { id, how } = call;
        const isDirect = how === "call" || how === "fun";
        if (call.module !== module.name || !isDirect || isDynamic(call.module, id)) continue;
        const build = module.builds.find(
          (each) =>
            each.has(form) && exportsOf(each)?.has(id) === false && each.knows(EVERY_EXPORT, form),
        );
        if (build && isOwnInNewRelease(form, module))
          report({
            form,
            at: call,
            when: build.when,
            message: `${module.name}:${id} is not exported`,
          });
      }
    }
  },
};

/** Nothing if it exports all, or may export more than can be told. */
const exportsOf = memoizedWeakly((build: Build) => {
  const isUnread = build.failed.some(({ source }) =>
    /^(\?|-\s*(export|compile)\b)/.test(source.text),
  );
  if (build.exportsAll || isUnread) return undefined;
  return new Set([
    ...functionIdsIn(build.values("export")),
    ...build.implicitExports,
    ...MODULE_INFO,
    ...(build.ofKind("callback").length > 0 ? [BEHAVIOUR_INFO] : []),
  ]);
});
