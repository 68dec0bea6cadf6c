/** Which rules run, and what is silenced: from flags, our configuration, and that of other tools. */
import { dirname } from "node:path";
import { memoized } from "../../common/memoized.js";
import { likelyMeant } from "../../common/spelling.js";
import { ConfigError } from "../../host/config/config-file.js";
import type { LintSettings } from "../../host/config/settings.js";
import type { BuildFile } from "../../host/project/build-file.js";
import type { ProjectFiles } from "../../host/project/project-files.js";
import { listedInAnyProfile } from "../../host/project/rebar-config.js";
import { keyOf, listed, valuesOf } from "../../host/project/term-files.js";
import { makefileChecks, makefileTerms } from "../../host/project/xref-settings.js";
import { matchesAny } from "../../host/system/globs.js";
import type { Rule } from "../../lint/findings/rule.js";
import { RULES, ruleNamed } from "../../lint/rules.js";
import { fromHank, fromXrefIgnores, type Silencer } from "../../lint/silencers.js";
import { isTuple, nameOf } from "../../syntax/terms/term.js";

export interface RuleChoice {
  select?: string[];
  extend?: string[];
  skip?: string[];
  /** The release that an upgrade moves to. Its rules take the place of the configured ones. */
  target?: number;
}

/** Throws a `ConfigError` for a name that is no rule's. `file` is where the names were written. */
export function rulesNamed(names: readonly string[], file?: string): Rule[] {
  return names.flatMap((name) => {
    const rules = name === "all" ? RULES : ruleNamed(name);
    if (rules !== undefined) return rules;
    const meant = likelyMeant(
      name,
      RULES.map((rule) => rule.name),
    );
    const hint = meant ? `did you mean "${meant}"?` : '"platen lint --help" lists them';
    throw new ConfigError(`there is no rule "${name}"; ${hint}`, file);
  });
}

export interface ChosenRules {
  /** Those that run on any file. */
  all: Rule[];
  at(path: string): readonly Rule[];
}

/** Each step wins over those before it: `select`, `extend`, `skip`, each override, and then the flags. */
export function chooseRules(
  flags: RuleChoice,
  settings: LintSettings | undefined,
  projectFiles: ProjectFiles,
): ChosenRules {
  const configured = flags.target
    ? rulesOfRelease(flags.target, projectFiles)
    : settings?.select
      ? rulesNamed(settings.select, settings.file)
      : usualRules(projectFiles);
  const changes = changesIn(settings, flags);
  const ofFlags = { added: rulesNamed(flags.extend ?? []), removed: rulesNamed(flags.skip ?? []) };
  const start = flags.select ? rulesNamed(flags.select) : configured;
  const under = (chosen: readonly Change[]) => changed(start, [...chosen, ofFlags]);
  const anywhere = changes.map((each) => (each.matches ? { ...each, removed: [] } : each));
  const all = under(anywhere);
  if (changes.every(({ matches }) => !matches)) return { all, at: () => all };
  return { all, at: memoized((path) => under(changes.filter((each) => appliesTo(each, path)))) };
}

export interface Change {
  added: readonly Rule[];
  removed: readonly Rule[];
  /** Absent if it holds for all files. */
  matches?(path: string): boolean;
}

/** `--select` overrides them all, and an upgrade has its own rules, to which none is added. */
export function changesIn(settings: LintSettings | undefined, flags: RuleChoice): Change[] {
  if (settings === undefined) return [];
  const { file, overrides = [] } = settings;
  const changeOf = ({ extend = [], skip = [] }: Pick<LintSettings, "extend" | "skip">): Change => {
    const added = rulesNamed(extend, file);
    return { added: flags.target ? [] : added, removed: rulesNamed(skip, file) };
  };
  const changes = [
    changeOf(settings),
    ...overrides.map((each) => ({
      ...changeOf(each),
      matches: matchesAny(each.files, dirname(file)),
    })),
  ];
  return flags.select ? [] : changes;
}

export function appliesTo({ matches }: Change, path: string): boolean {
  return matches?.(path) ?? true;
}

export function changed(rules: readonly Rule[], changes: readonly Change[]): Rule[] {
  return RULES.filter((rule) => {
    const last = changes.findLast(
      ({ added, removed }) => added.includes(rule) || removed.includes(rule),
    );
    return last ? !last.removed.includes(rule) : rules.includes(rule);
  });
}

/** Those for what that release's compiler warns about or refuses, under the project's options. */
function rulesOfRelease(release: number, { build }: ProjectFiles): Rule[] {
  return RULES.filter(({ name, upgrade, needsOption }) => {
    if (upgrade === undefined || release < upgrade.from) return false;
    return !needsOption || build.base.options.includes(`warn_${name}`);
  });
}

/** The defaults, but where the project has told xref, Hank or the compiler otherwise. */
function usualRules({ build, xrefConfig }: ProjectFiles): Rule[] {
  const { terms, base } = build;
  const lists = {
    xref: [...valuesOf(terms, "xref_checks"), ...valuesOf(xrefConfig, "checks")],
    hank: valuesOf(listed(terms, "hank"), "rules"),
  };
  const ofMakefile = makefileChecks(build).flatMap((check) => ruleNamed(check)?.name ?? []);
  return RULES.filter(({ name, origin, isDefault }) => {
    if (origin === "xref" && lists.xref.length === 0 && ofMakefile.length > 0)
      return ofMakefile.includes(name);
    const [list] = origin === "xref" || origin === "hank" ? lists[origin] : [];
    if (list !== undefined) return list.parts.some((each) => keyOf(each) === name);
    return isDefault || base.options.includes(`warn_${name}`);
  });
}

export function configuredSilencers(build: BuildFile): (path: string) => Silencer[] {
  const { terms } = build;
  const everywhere = fromXrefIgnores([
    listedInAnyProfile(terms, "xref_ignores").map(({ term }) => term),
    makefileTerms(build, "XREF_IGNORE"),
  ]);
  const byFile = listed(listed(terms, "hank"), "ignore").map(({ term: entry }) => {
    const [glob, rules = "all", details] = isTuple(entry) ? entry.items : [entry];
    return {
      matches: matchesAny([nameOf(glob)].filter(Boolean), build.folder),
      silencers: fromHank(rules, details),
    };
  });
  return (path) => [
    ...everywhere,
    ...byFile.flatMap(({ matches, silencers }) => (matches(path) ? silencers : [])),
  ];
}

export function ignoredBy(settings: LintSettings | undefined): (path: string) => boolean {
  return matchesAny(settings?.ignore ?? [], settings && dirname(settings.file));
}
