/** Runs the rules over a project, and drops what its users have silenced. */
import type { Span } from "../analysis/file-facts.js";
import { reachable } from "../analysis/module.js";
import {
  type ModuleFile,
  Project,
  type ProjectFile,
  type Surroundings,
} from "../analysis/project.js";
import type { IgnoreComment } from "../analysis/source-file.js";
import type { FileReport } from "./file-report.js";
import { type Finding, type IdleIgnore, type Rule, subjectOfKey } from "./rule.js";
import { ruleNamed } from "./rules.js";
import { type Silencer, silences } from "./silencers.js";

export type LintedFile = ProjectFile & FileReport;

export interface Reported extends Finding {
  rule: Rule;
}

export interface LintOptions {
  rules: readonly Rule[];
  surroundings: Omit<Surroundings, "isDeclaredUsed">;
  /** What the project's configuration silences in a file. */
  silencersFor(path: string): readonly Silencer[];
}

/** A finding's `removals` are safe to make alone: they take along the dead code that uses it. */
export function lint(
  files: readonly LintedFile[],
  options: LintOptions,
): { project: Project; findings: Reported[] } {
  const linter = new Linter(files, options);
  const findings = options.rules.flatMap((rule) => linter.run(rule));
  const late = options.rules.flatMap((rule) =>
    (rule.inIgnores?.(linter.idleIgnores()) ?? []).map((finding) => ({ ...finding, rule })),
  );
  return { project: linter.project, findings: [...findings, ...late] };
}

class Linter {
  readonly project: Project;
  private readonly byPath: Map<string, LintedFile>;
  private readonly everywhere: Silencer[];
  private readonly heeded = new Map<IgnoreComment, Set<Rule>>();

  constructor(
    private readonly files: readonly LintedFile[],
    private readonly options: LintOptions,
  ) {
    this.byPath = new Map(files.map((file) => [file.path, file]));
    this.everywhere = files.flatMap(({ xrefSilencers }) => xrefSilencers);
    const exportsNotUsed = ruleNamed("exports_not_used") as Rule;
    this.project = new Project(files, {
      ...options.surroundings,
      isDeclaredUsed: ({ file, key, path, line, column }) =>
        this.isSilenced(exportsNotUsed, {
          path,
          line,
          column,
          message: "",
          subjects: [`${file.module.name} ${subjectOfKey(key)}`],
        }),
    });
  }

  run(rule: Rule): Reported[] {
    const ofProject = (rule.inProject?.(this.project) ?? []).filter(
      (finding) => !this.isSilenced(rule, finding),
    );
    const ofModules = this.files.flatMap((file) => this.ofModule(rule, file));
    // What stands in a header is found once for each module that includes it.
    const seen = new Set<string>();
    const isFirst = ({ path, line, column, message }: Finding) =>
      !path.endsWith(".hrl") || seen.size < seen.add([path, line, column, message].join()).size;
    return [...ofProject, ...ofModules.filter(({ path }) => this.byPath.has(path))]
      .filter(isFirst)
      .map((finding) => ({ ...finding, rule }));
  }

  /** Of the comments for the rules that ran, in files that those could judge. */
  idleIgnores(): IdleIgnore[] {
    return this.files.flatMap(({ path, ignores, doubts }) =>
      ignores.flatMap((ignore) =>
        ignore.rules.flatMap((name) => {
          const rule = ruleNamed(name);
          const isIdle =
            !rule ||
            (this.options.rules.includes(rule) &&
              doubts.length === 0 &&
              !this.heeded.get(ignore)?.has(rule));
          const isJudged =
            rule?.origin !== "xref" || this.options.surroundings.isComplete(path, "");
          return isIdle && isJudged
            ? { path, line: ignore.line, column: ignore.column, rule: name, isKnown: !!rule }
            : [];
        }),
      ),
    );
  }

  private ofModule(rule: Rule, file: LintedFile): Finding[] {
    const all = file.findings[rule.name] ?? [];
    if (all.length === 0) return all;
    const isExcused = (finding: Finding) =>
      this.isSilenced(rule, finding, file) ||
      (rule.kind === "dead" && !this.isDeadEverywhere(rule, finding)) ||
      (finding.key !== undefined &&
        rule.isExcused?.(this.project, file as ModuleFile, finding.key));
    const excused = new Set(all.filter(isExcused));
    if (!all.some(({ uses }) => uses)) return all.filter((finding) => !excused.has(finding));
    const usedBy = (key: string | undefined) =>
      all.flatMap((each) => (each.key === key ? (each.uses ?? []) : []));
    const alive = reachable(
      [...excused].map(({ key }) => key),
      usedBy,
    );
    const dead = all.filter(({ key }) => !alive.has(key));
    const usersOf = (used: Finding) =>
      dead.filter((each) => each.key === used.key || each.uses?.includes(used.key as string));
    return dead.map((finding) => {
      const removals = [...reachable([finding], usersOf)].map((each) =>
        each.path === finding.path ? each.removals : undefined,
      );
      return {
        ...finding,
        removals: removals.includes(undefined) ? undefined : (removals.flat() as Span[]),
      };
    });
  }

  /** What stands in a file that others include must be dead in all of them. */
  private isDeadEverywhere(rule: Rule, { path, line, column }: Finding): boolean {
    const home = this.byPath.get(path);
    if (!home || (home.isPublic && !home.module && rule.name !== "unused_vars")) return false;
    const includers = this.project.includersOf(path) as LintedFile[] | undefined;
    const agrees = ({ findings }: LintedFile) =>
      findings[rule.name]?.some(
        (other) => other.path === path && other.line === line && other.column === column,
      );
    return includers !== undefined && [...includers, ...(home.module ? [home] : [])].every(agrees);
  }

  private isSilenced(rule: Rule, finding: Finding, origin?: LintedFile): boolean {
    const { path, line } = finding;
    const home = this.byPath.get(path);
    const isWholeFile = rule.name.endsWith("_hrls");
    const comments = home?.ignores.filter(
      ({ rules, from, to }) =>
        (isWholeFile || (from <= line && line <= to)) &&
        rules.some((name) => ruleNamed(name) === rule),
    );
    for (const comment of comments ?? [])
      this.heeded.set(comment, (this.heeded.get(comment) ?? new Set()).add(rule));
    if (comments?.length) return true;
    const isHeeded = (silencer: Silencer) => silences(silencer, rule.name, finding);
    return (
      !!(home?.silencers.some(isHeeded) || origin?.silencers.some(isHeeded)) ||
      this.everywhere.some(isHeeded) ||
      this.options.silencersFor(path).some(isHeeded)
    );
  }
}
