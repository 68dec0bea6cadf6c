/** Runs rules on a module. Here alone is what a rule needs matched with what the analysis lacks. */

import type { Build } from "../analysis/module/build.js";
import type { Knowledge, Reason } from "../analysis/module/knowledge.js";
import type { Module } from "../analysis/module/module.js";
import type { ExpandedForm, SourceForm } from "../analysis/preprocess/source-file.js";
import { addTo, firstOfEach } from "../common/collections.js";
import type { Finding, FormFinding, Rule } from "./findings/rule.js";
import { type Harvest, walkTrees } from "./walk-trees.js";

const MOST_REASONS_OF_A_CAUSE = 3;

/** By rule. Nothing for one that only checks the project. */
export function checkModule(rules: readonly Rule[], module: Module): Map<Rule, Finding[]> {
  const harvests = walkTrees(rules, module);
  return new Map([...harvests].map(([rule, harvest]) => [rule, findingsOf(rule, module, harvest)]));
}

function findingsOf(rule: Rule, module: Module, harvest: Harvest): Finding[] {
  if (rule.checkForm && rule.kind === "dead") return inEveryExpansion(rule, module);
  if (rule.checkNode || rule.checkForm || rule.checkBuild)
    return inAnyBuild(rule, module, harvest.findings);
  if (!module.knows(rule.needs)) return [];
  const findings: Finding[] = [];
  const report = (each: FormFinding) => void findings.push(located(each));
  if (harvest.nodes.length > 0) rule.search?.report(harvest.nodes, module, report);
  rule.checkModule?.(module, report);
  return findings;
}

/** A reason, with the knowledge that it takes away. */
export interface NotChecked extends Reason {
  lacks?: readonly Knowledge[];
}

/** Those that keep one of these rules from checking something, and a setting that keeps a fix from being safe. */
export function reasonsFor(
  rules: readonly Rule[],
  reasons: readonly NotChecked[],
  holdsBackFix = false,
): Reason[] {
  const isNeeded = (knowledge: Knowledge) =>
    rules.some(
      ({ needs, partlyNeeds }) => needs.includes(knowledge) || partlyNeeds?.includes(knowledge),
    );
  return reasons.filter(
    ({ lacks, cause }) =>
      (lacks?.some(isNeeded) ?? true) || (holdsBackFix && cause === "unreadSetting"),
  );
}

/** Why not all of a module could be checked: a few reasons of each cause. */
export function reasonsNotChecked(module: Module): NotChecked[] {
  const found: NotChecked[] = [];
  const seen = new Set<string>();
  for (const { gaps, when } of [...module.builds, { gaps: module.gaps, when: "" }]) {
    for (const { lacks, reason } of gaps) {
      if (reason === undefined || seen.has(reason.text)) continue;
      seen.add(reason.text);
      const isFew =
        found.filter(({ cause }) => cause === reason.cause).length < MOST_REASONS_OF_A_CAUSE;
      // The summary lists every macro that is to be defined.
      if (isFew || reason.macros?.length)
        found.push({ ...reason, text: reason.text + when, lacks });
    }
  }
  return found;
}

/** Each finding once, with the first build that has it. */
function inAnyBuild(
  { needs, checkBuild, checkForm }: Rule,
  module: Module,
  inTrees: readonly FormFinding[],
): Finding[] {
  const found: [Finding, Build][] = [];
  for (const build of module.builds) {
    if (!build.knows(needs)) continue;
    const report = (each: FormFinding) => {
      if (build.knows(needs, each.form)) found.push([located(each), build]);
    };
    for (const each of inTrees)
      if (each.form.kind !== "failed" && build.has(each.form)) report(each);
    checkBuild?.(build, report, module);
    if (checkForm) for (const form of build.forms) checkForm(form, report, module);
  }
  return firstOfEach(found, ([finding]) => identityOf(finding)).map(([finding, { when }]) => ({
    ...finding,
    message: finding.message + when,
  }));
}

/** What one definition of a macro uses is needed under the others too. */
function inEveryExpansion({ needs, checkForm }: Rule, module: Module): Finding[] {
  const builds = module.builds.filter((build) => build.knows(needs));
  const found: Finding[] = [];
  const report = (each: FormFinding) => void found.push(located(each));
  const isKnown = (form: ExpandedForm) => builds.every((build) => build.knows(needs, form));
  const forms =
    builds.length === 1 ? builds[0].forms : new Set(builds.flatMap(({ forms }) => forms));
  const suspects = new Map<SourceForm, Finding[][]>();
  const cleared = new Set<SourceForm>();
  for (const form of forms) {
    checkForm?.(form, report, module);
    if (found.length > 0 && isKnown(form)) addTo(suspects, form.source, [...found]);
    else if (form.source.plain === undefined) cleared.add(form.source);
    found.length = 0;
  }
  // With the missing macro, that build might have used it.
  for (const build of builds.filter((each) => !each.knows(["everyMacro"])))
    for (const { source } of build.failed) cleared.add(source);
  return [...suspects].flatMap(([source, [first, ...others]]) => {
    if (cleared.has(source)) return [];
    const identities = others.map((findings) => new Set(findings.map(identityOf)));
    return first.filter((each) => identities.every((set) => set.has(identityOf(each))));
  });
}

/** Equal for two findings that a reader could not tell apart. */
export function identityOf({ path, line, column, message }: Finding): string {
  return JSON.stringify([path, line, column, message]);
}

/** A finding inside a macro's body stands at the use of the macro, and says so. */
function located({ form, at = form, when = "", ...statement }: FormFinding): Finding {
  const { text } = form.source.file;
  const isInMacro = form.kind !== "failed" && text[at.start - 1] === "?";
  const macro = isInMacro ? /^\w+/.exec(text.slice(at.start, at.end))?.[0] : undefined;
  const message = macro ? `${statement.message}, in the expansion of ?${macro}` : statement.message;
  return { ...form.source.locate(at), ...statement, message: message + when };
}
