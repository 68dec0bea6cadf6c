/** Runs the rules over a project, and weighs what was found in each module against the others. */
import { type Location, locationOf } from "../analysis/locations.js";
import type { Reason } from "../analysis/module/knowledge.js";
import { Project } from "../analysis/program/project.js";
import { addTo, firstOfEach, indexBy } from "../common/collections.js";
import { identityOf } from "./check-module.js";
import { stillDead } from "./dead-code.js";
import type { LintedFile } from "./file-report.js";
import { allEditsOf } from "./findings/fix.js";
import type { Finding, Rule } from "./findings/rule.js";
import { type LintOptions, ProjectSilence, rulesAt } from "./silence.js";

export interface Reported extends Location, Pick<Finding, "message" | "fix" | "whyNoFix"> {
  rule: Rule;
}

export interface Checked {
  project: Project;
  findings: Reported[];
  /** Those in modules that an option or a comment has silenced. */
  silenced: Pick<Reported, "path" | "rule">[];
  /** By the path of a module: what a rule could not decide there. */
  doubts: Map<string, Reason[]>;
}

/**
 * A finding's fix is safe to apply alone: it takes along the dead code that uses what it deletes.
 * With `focus`, the result is right only for what lies in the file at that path.
 */
export function checkProject(
  files: readonly LintedFile[],
  options: LintOptions,
  focus?: string,
): Checked {
  const check = new ProjectCheck(files, options, focus);
  const rules = options.rules.toSorted((a, b) => Number(!!a.runsLast) - Number(!!b.runsLast));
  const { project, silenced, doubts } = check;
  return { project, findings: rules.flatMap((rule) => check.run(rule)), silenced, doubts };
}

/** Adds what only the whole project shows to be unchecked. It gives a copy, since the next run may find the other modules changed and this file not. */
export function withGapsIn(
  { project, doubts }: Checked,
  rules: readonly Rule[],
  file: LintedFile,
): LintedFile {
  const { module, notChecked } = file;
  const reasons = rules
    .flatMap((rule) => (module && rule.notCheckedIn?.(project, module)) ?? [])
    .concat(firstOfEach(doubts.get(file.path) ?? [], ({ text }) => text));
  return reasons.length === 0 ? file : { ...file, notChecked: [...notChecked, ...reasons] };
}

class ProjectCheck {
  readonly project: Project;
  readonly silenced: Checked["silenced"] = [];
  readonly doubts: Checked["doubts"] = new Map();
  private readonly byPath: Map<string, LintedFile>;
  /** A module that is linked into several applications is read once for each. */
  private readonly readings: Map<string, LintedFile[]>;
  private readonly silence: ProjectSilence;
  /** Those whose own findings are wanted. */
  private readonly finders: readonly LintedFile[];

  constructor(
    private readonly files: readonly LintedFile[],
    private readonly options: LintOptions,
    focus?: string,
  ) {
    this.project = new Project(files, options.surroundings, focus);
    const hasFindingInFocus = ({ findings }: LintedFile) =>
      Object.values(findings).some((all) => all?.some(({ path }) => path === focus));
    this.finders = focus === undefined ? files : files.filter(hasFindingInFocus);
    this.byPath = new Map(files.map((file) => [file.path, file]));
    this.readings = indexBy(files, ({ path }) => [path]);
    this.silence = new ProjectSilence(this.byPath, options);
  }

  run(rule: Rule): Reported[] {
    const found = this.ofProject(rule);
    for (const file of this.finders) {
      const own = this.ofModule(rule, file).filter(({ path }) => this.byPath.has(path));
      // Each reading has one vote, however many of its builds found the same.
      const isLinked = this.readings.get(file.path)?.length !== 1;
      for (const each of isLinked ? firstOfEach(own, identityOf) : own) found.push(each);
    }
    if (found.length === 0) return [];
    const findings = this.agreedBetweenReadings(rule, found).filter(({ path }) =>
      rulesAt(this.options, path).includes(rule),
    );
    // What stands in a header is found once for each module that includes it.
    const inHeaders = new Set<string>();
    const isFirst = (each: Finding) =>
      !each.path.endsWith(".hrl") || inHeaders.size < inHeaders.add(identityOf(each)).size;
    const objections = this.objectionsToSharedFixes(rule);
    return findings.filter(isFirst).map((own) => {
      const { message, sharedCode } = own;
      const objection = sharedCode && objections.get(sharedCode);
      const { fix, whyNoFix } = objection ? { fix: undefined, whyNoFix: objection } : own;
      return { ...locationOf(own), message, fix, whyNoFix, rule };
    });
  }

  /** Each once. Code is dead only if it is so in every reading, and a fix must suit them all. */
  private agreedBetweenReadings(rule: Rule, findings: Finding[]): Finding[] {
    if (this.readings.size === this.files.length) return findings;
    const countAt = (path: string) => this.readings.get(path)?.length ?? 1;
    const linked = findings.filter(({ path }) => countAt(path) > 1);
    const agreed = [...indexBy(linked, (each) => [identityOf(each)]).values()].flatMap((same) => {
      const [first] = same;
      const isInAll = same.length >= countAt(first.path);
      if (rule.kind === "dead" && !isInAll) return [];
      const fixes = new Set(same.map(describeFix));
      if (fixes.size === 1 && (isInAll || first.fix === undefined)) return first;
      const whyNoFix = "no one fix is right for all the applications that it is linked into";
      return { ...first, fix: undefined, whyNoFix };
    });
    return [...findings.filter(({ path }) => countAt(path) === 1), ...agreed];
  }

  /** For code in a header: why it gets no fix. A module whose findings are silenced has a say too. */
  private objectionsToSharedFixes(rule: Rule): Map<string, string> {
    const all = this.files.flatMap(({ findings }) => findings[rule.name] ?? []);
    const objections = new Map<string, string>();
    for (const [code, findings] of indexBy(all, ({ sharedCode }) =>
      sharedCode ? [sharedCode] : [],
    )) {
      if (findings.length === 1 || new Set(findings.map(describeFix)).size === 1) continue;
      const reason = findings.find(({ whyNoFix }) => whyNoFix)?.whyNoFix;
      objections.set(code, reason ?? "no one fix is right for all the modules that include it");
    }
    return objections;
  }

  private ofProject(rule: Rule): Finding[] {
    const findings: Finding[] = [];
    rule.checkProject?.(
      this.project,
      (finding, own) => {
        const readings = this.readings.get(finding.path)?.map(({ module }) => module) ?? [];
        const modules = own && own.path !== finding.path ? [own] : readings;
        if (modules.some((module) => module?.knows(rule.needs) === false)) return;
        if (!rule.runsLast && this.silence.hides(rule.name, finding)) return;
        if (finding.doubt) addTo(this.doubts, (own ?? finding).path, finding.doubt);
        else findings.push(finding);
      },
      this.silence,
    );
    return findings;
  }

  private ofModule(rule: Rule, file: LintedFile): Finding[] {
    const {
      module,
      findings: { [rule.name]: all },
    } = file;
    if (all === undefined || module === undefined) return [];
    const isMoot = ({ otpModule, yieldsTo, path }: Finding) =>
      (otpModule !== undefined && !this.project.isOtp(otpModule)) ||
      (yieldsTo !== undefined && rulesAt(this.options, path).some(({ name }) => name === yieldsTo));
    const hidden = new Set(
      all.filter((each) => !isMoot(each) && this.silence.hides(rule.name, each, file)),
    );
    for (const { path } of hidden) this.silenced.push({ path, rule });
    const isDropped = (finding: Finding) =>
      isMoot(finding) ||
      hidden.has(finding) ||
      (rule.kind === "dead" && !this.isDeadEverywhere(rule, finding)) ||
      (finding.about !== undefined && !!rule.isJustified?.(this.project, module, finding.about));
    const dropped = new Set(all.filter(isDropped));
    return all.some(({ uses }) => uses)
      ? stillDead(all, dropped)
      : all.filter((each) => !dropped.has(each));
  }

  /** What stands in a file that others include must be dead in all of them. */
  private isDeadEverywhere(rule: Rule, { path, line, column }: Finding): boolean {
    const home = this.byPath.get(path);
    if (!home || (home.isPublic && !home.module && !rule.judgesPublicHeaders)) return false;
    const includers = this.project.includersOf(path);
    if (includers === undefined) return false;
    if (includers.length === 0) return true;
    const agrees = (file: LintedFile | undefined) =>
      file?.findings[rule.name]?.some(
        (other) => other.path === path && other.line === line && other.column === column,
      );
    const readings = (each: string) => this.readings.get(each) ?? [];
    return (
      includers.every((each) =>
        agrees(readings(each.path).find(({ module }) => module === each)),
      ) &&
      (!home.module || readings(path).every(agrees))
    );
  }
}

/** Equal for two findings with the same fix. */
function describeFix({ fix }: Finding): string {
  return JSON.stringify(fix && { ...fix, edits: allEditsOf([fix]), alongWith: undefined }) ?? "";
}
