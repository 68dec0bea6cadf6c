/** Runs rules on a module. Here alone is what a rule needs matched with what the analysis lacks. */

import type { ExpandedForm } from "../analysis/form/form-facts.js";
import type { Build } from "../analysis/module/build.js";
import type { Knowledge, Reason } from "../analysis/module/knowledge.js";
import type { Module } from "../analysis/module/module.js";
import type { SourceForm } from "../analysis/preprocess/source-file.js";
import { addTo, firstOfEach } from "../common/collections.js";
import type { Finding, FormFinding, Rule } from "./findings/rule.js";

const MOST_REASONS_OF_A_CAUSE = 3;

/** Empty for a rule that checks the project. */
export function checkModule(rule: Rule, module: Module): Finding[] {
  if (rule.checkForm && rule.kind === "dead") return inEveryExpansion(rule, module);
  if (rule.checkForm || rule.checkBuild) return inAnyBuild(rule, module);
  const findings: Finding[] = [];
  if (module.knows(rule.needs)) rule.checkModule?.(module, (each) => findings.push(located(each)));
  return findings;
}

/** A reason, with the knowledge that it takes away. */
export interface NotChecked extends Reason {
  lacks?: readonly Knowledge[];
}

/** Those that keep one of these rules from checking something. */
export function reasonsFor(rules: readonly Rule[], reasons: readonly NotChecked[]): Reason[] {
  const isNeeded = (knowledge: Knowledge) => rules.some(({ needs }) => needs.includes(knowledge));
  return reasons.filter(({ lacks }) => lacks?.some(isNeeded) ?? true);
}

/** Why not all of a module could be checked: a few reasons of each cause. */
export function reasonsNotChecked(module: Module): NotChecked[] {
  const found: NotChecked[] = [];
  const seen = new Set<string>();
  for (const { gaps, when } of [...module.builds, { gaps: module.gaps, when: "" }]) {
    for (const { lacks, reason } of gaps) {
      if (reason === undefined || seen.has(reason.text)) continue;
      seen.add(reason.text);
      if (found.filter(({ cause }) => cause === reason.cause).length < MOST_REASONS_OF_A_CAUSE)
        found.push({ cause: reason.cause, text: reason.text + when, lacks });
    }
  }
  return found;
}

/** Each finding once, with the first build that has it. */
function inAnyBuild({ needs, checkBuild, checkForm }: Rule, module: Module): Finding[] {
  const found: [Finding, Build][] = [];
  for (const build of module.builds) {
    if (!build.knows(needs)) continue;
    const report = (each: FormFinding) => {
      if (build.knows(needs, each.form)) found.push([located(each), build]);
    };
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
  const findingsIn = (form: ExpandedForm) => {
    const findings: Finding[] = [];
    checkForm?.(form, (each) => findings.push(located(each)), module);
    return findings;
  };
  const forms =
    builds.length === 1 ? builds[0].forms : new Set(builds.flatMap(({ forms }) => forms));
  const suspects = new Map<SourceForm, Finding[][]>();
  const cleared = new Set<SourceForm>();
  for (const form of forms) {
    const findings = findingsIn(form);
    const isKnown = findings.length > 0 && builds.every((build) => build.knows(needs, form));
    if (isKnown) addTo(suspects, form.source, findings);
    else if (form.source.plain === undefined) cleared.add(form.source);
  }
  // With the missing macro, that build might have used it.
  for (const build of builds.filter((each) => !each.knows(["everyMacro"])))
    for (const { source } of build.failed) cleared.add(source);
  return [...suspects].flatMap(([source, [first, ...others]]) => {
    const isIn = (findings: Finding[], finding: Finding) =>
      findings.some((each) => identityOf(each) === identityOf(finding));
    return cleared.has(source)
      ? []
      : first.filter((each) => others.every((list) => isIn(list, each)));
  });
}

/** Equal for two findings that a reader could not tell apart. */
export function identityOf({ path, line, column, message }: Finding): string {
  return JSON.stringify([path, line, column, message]);
}

/** A finding inside a macro's body stands at the use of the macro, and says so. */
function located({
  form,
  position = form.position,
  when = "",
  ...statement
}: FormFinding): Finding {
  const { text } = form.source.file;
  const isInMacro = form.kind !== "failed" && text[position.start - 1] === "?";
  const macro = isInMacro ? /^\w+/.exec(text.slice(position.start, position.end))?.[0] : undefined;
  const message = macro ? `${statement.message}, in the expansion of ?${macro}` : statement.message;
  return { ...form.source.locate(position), ...statement, message: message + when };
}
