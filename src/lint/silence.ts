/** Decides which findings a project has silenced, and remembers which comments had a part in that. */

import type { Surroundings } from "../analysis/program/project.js";
import { indexBy } from "../common/collections.js";
import { memoizedWeakly } from "../common/memoized.js";
import type { LintedFile } from "./file-report.js";
import type { Finding, IdleIgnore, Rule, Silence } from "./findings/rule.js";
import type { IgnoreComment } from "./ignore-comments.js";
import { ruleNamed } from "./rules.js";
import { type Silencer, silences } from "./silencers.js";

export interface LintOptions {
  rules: readonly Rule[];
  /** Those of them that count in a file. Without it, all do. */
  rulesAt?(path: string): readonly Rule[];
  surroundings: Surroundings;
  /** What the project's configuration silences in a file. */
  silencersFor(path: string): readonly Silencer[];
}

export function rulesAt(options: LintOptions, path: string): readonly Rule[] {
  return options.rulesAt?.(path) ?? options.rules;
}

/** `lint` and `upgrade` report one call under different ones of these, so a comment need name only one. */
const OF_OLD_CALLS = [
  "deprecated_function_calls",
  "replaced_function_calls",
  "unavailable_function_calls",
];

const commentsByLine = memoizedWeakly((comments: readonly IgnoreComment[]) =>
  indexBy(comments, ({ from, to }) => Array.from({ length: to - from + 1 }, (_, at) => from + at)),
);

export class ProjectSilence implements Silence {
  private readonly everywhere: Map<string, Silencer[]>;
  /** The rules that each comment has silenced. */
  private readonly heeded = new Map<IgnoreComment, Set<string>>();

  constructor(
    private readonly files: ReadonlyMap<string, LintedFile>,
    private readonly options: LintOptions,
  ) {
    const silencers = [...files.values()].flatMap(({ xrefSilencers }) => xrefSilencers);
    this.everywhere = indexBy(silencers, ({ rule }) => [rule]);
  }

  /** `includer` is the module in which a header's finding was made. */
  hides(rule: string, finding: Finding, includer?: LintedFile): boolean {
    const home = this.files.get(finding.path);
    const applies = (silencer: Silencer) => silencer.rule === rule && silences(silencer, finding);
    return (
      this.commentHides(rule, finding, home?.ignores ?? []) ||
      !!home?.silencers.some(applies) ||
      !!includer?.silencers.some(applies) ||
      !!this.everywhere.get(rule)?.some(applies) ||
      this.options.silencersFor(finding.path).some(applies)
    );
  }

  /** Of the comments for the rules that ran, in files that those could judge. */
  idleIgnores(): IdleIgnore[] {
    const { surroundings } = this.options;
    const idle: IdleIgnore[] = [];
    for (const { path, ignores, notChecked, module } of this.files.values()) {
      const couldJudge = (rule: Rule) =>
        rulesAt(this.options, path).includes(rule) &&
        notChecked.length === 0 &&
        module?.knows(rule.needs) !== false &&
        ((rule.origin !== "xref" && !rule.notCheckedIn) || surroundings.isComplete(path, ""));
      for (const comment of ignores) {
        for (const name of comment.rules) {
          const rule = ruleNamed(name);
          if (rule && (!couldJudge(rule) || this.heeded.get(comment)?.has(rule.name))) continue;
          idle.push({
            path,
            line: comment.line,
            column: comment.column,
            endLine: comment.line,
            endColumn: comment.endColumn,
            rule: name,
            isKnown: !!rule,
          });
        }
      }
    }
    return idle;
  }

  private commentHides(
    rule: string,
    finding: Finding,
    comments: readonly IgnoreComment[],
  ): boolean {
    const { line, isAboutWholeFile } = finding;
    const speaksOfIt = (name: string) =>
      name === rule || (OF_OLD_CALLS.includes(name) && OF_OLD_CALLS.includes(rule));
    if (comments.length === 0) return false;
    const near = isAboutWholeFile ? comments : (commentsByLine(comments).get(line) ?? []);
    const covering = near.flatMap((comment) => {
      const names = comment.rules.flatMap((name) => ruleNamed(name)?.name ?? []).filter(speaksOfIt);
      return names.length > 0 ? { comment, names } : [];
    });
    for (const { comment, names } of covering)
      this.heeded.set(comment, new Set([...(this.heeded.get(comment) ?? []), ...names]));
    return covering.length > 0;
  }
}
