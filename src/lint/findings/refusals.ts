/** Reports what was found wrong with the forms of a build as they were parsed. */

import { bindsInFilters } from "../../analysis/code/new-release.js";
import type { Proviso, RefusalKind } from "../../analysis/form/strict/refusals.js";
import type { FunctionId } from "../../analysis/ids.js";
import type { Build } from "../../analysis/module/build.js";
import { type Knowledge, SURE_NAMES } from "../../analysis/module/knowledge.js";
import { type Module, perModule } from "../../analysis/module/module.js";
import { memoized } from "../../common/memoized.js";
import type { FormFinding, Rule } from "./rule.js";

/** What it takes to say that the parser gets these very tokens. No transform runs before it. */
const SURE_TOKENS: readonly Knowledge[] = ["possibleMacros", "everyName"];

/** What it takes to say that erl_lint gets this very form. */
const SURE_FORM: readonly Knowledge[] = ["formAsCompiled", ...SURE_TOKENS];

/** The rule that reports the refusals of its name, and what `checkMore` finds in a build. */
export function refusalRule(name: RefusalKind, checkMore?: Rule["checkBuild"]): Rule {
  const isOfParser = name === "syntax_error" || name === "head_mismatch";
  return {
    name,
    origin: "erl_lint",
    isDefault: true,
    kind: "error",
    needs: isOfParser ? SURE_TOKENS : SURE_FORM,
    checkBuild(build, report, module) {
      for (const { kind, finding } of standingIn(module)(build)) if (kind === name) report(finding);
      checkMore?.(build, report, module);
    },
  };
}

/** The refusals that hold in a build. Most do not, so they are sifted once for all rules. */
const standingIn = perModule((module) =>
  memoized((build: Build) => {
    const standing: { kind: RefusalKind; finding: FormFinding }[] = [];
    for (const form of build.forms) {
      for (const refusal of form.refusals) {
        const { kind, message, proviso } = refusal;
        if (proviso && !holds(proviso, build, module)) continue;
        // A guess about a condition may have chosen the wrong definition of a macro.
        if (form.lookups.length > 0 && !build.knows(["formAsCompiled"], form)) continue;
        const yieldsTo = proviso && "rule" in proviso ? proviso.rule : undefined;
        standing.push({ kind, finding: { form, at: refusal, message, yieldsTo } });
      }
    }
    return standing;
  }),
);

/** The oldest release that may compile a build. A branch that the project has off may be for any. */
export function oldestReleaseOf(build: Build, { builds, compilation }: Module): number {
  return build === builds[0] ? compilation.oldestRelease : 0;
}

function holds(proviso: Proviso, build: Build, module: Module): boolean {
  if ("isOverridden" in proviso)
    return isOverridden(proviso.isOverridden, build) && build.knows(SURE_NAMES);
  if ("isDefined" in proviso) return isDefined(proviso.isDefined, build);
  if ("since" in proviso) {
    const isAllowed = proviso.rule === "compr_assign" && bindsInFilters(module);
    return oldestReleaseOf(build, module) >= proviso.since && !isAllowed;
  }
  const name = "isNative" in proviso ? proviso.isNative : proviso.record;
  const record = build.ofKind("record").find((each) => each.name === name);
  if (record === undefined || !build.knows(SURE_NAMES, record)) return false;
  if ("isNative" in proviso) return record.isNative;
  const { mostFields } = proviso;
  return mostFields === undefined || (!record.isNative && record.fields.length <= mostFields);
}

function isDefined(id: FunctionId, build: Build): boolean {
  const own = build.functions.get(id);
  return own !== undefined && build.knows(SURE_NAMES, own[0]);
}

function isOverridden(id: FunctionId, build: Build): boolean {
  if (build.functions.has(id)) return isDefined(id, build);
  const home = build.imports.get(id);
  return home === undefined ? build.notAutoImported.has(id) : home !== "erlang";
}
