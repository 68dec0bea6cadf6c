/** What our own configuration says. Every function throws a `ConfigError` for the first fault. */

import type { LayoutKey } from "../../format/options/option-keys.js";
import {
  LAYOUT_KEYS,
  PERSONAL_KEYS,
  SHARED_KEYS,
  unknownKeyFault,
  valueFault,
} from "../../format/options/option-keys.js";
import type { FormatOptions } from "../../format/options/options.js";
import type { Entry } from "./entry.js";

export interface Project {
  /** An absolute path. The patterns are relative to its folder. */
  file: string;
  options: FormatOptions;
  files?: string[];
  ignore?: string[];
  /** The revision whose forms are left alone. */
  since?: string;
  /** Set when the settings are another formatter's. */
  borrowed?: {
    section: string;
    keysWithoutEquivalent: string[];
    /** What a user of that formatter should be told. */
    note?: string;
  };
}

export interface Profile {
  name: string;
  /** An absolute path. */
  file: string;
  options: FormatOptions;
}

export const LINT_KEYS = [
  "select",
  "extend",
  "skip",
  "overrides",
  "failOn",
  "ignore",
  "includes",
  "defines",
  "harmlessTransforms",
  "harmlessSettings",
  "otp",
] as const;

/** The paths are relative to the folder of `file`. Only the linter knows the rules' names. */
export type LintSettings = {
  file: string;
  otp?: number;
  failOn?: Severity;
  overrides?: LintOverride[];
} & { [Key in Exclude<(typeof LINT_KEYS)[number], "otp" | "failOn" | "overrides">]?: string[] };

export const SEVERITIES = ["warning", "error"] as const;
export type Severity = (typeof SEVERITIES)[number];

const OVERRIDE_KEYS = ["files", "extend", "skip"] as const;
export type LintOverride = Record<(typeof OVERRIDE_KEYS)[number], string[]>;

export interface Settings {
  project?: Project;
  lint?: LintSettings;
  /** It holds only profiles or the linter's settings, so it yields to another formatter's. */
  setsNoStyle?: boolean;
  /** Of two with one name, the first counts. */
  profiles: Profile[];
}

export const NO_SETTINGS: Settings = { profiles: [] };

export const PROJECT_KEYS = [
  ...SHARED_KEYS,
  "files",
  "ignore",
  "requirePragma",
  "since",
  "profiles",
  "lint",
] as const;
type ProjectKey = (typeof PROJECT_KEYS)[number];

export function readSettings(root: Entry): Settings {
  const project: Project = { file: root.file, options: {} };
  let profiles: Profile[] = [];
  let lint: LintSettings | undefined;
  for (const entry of topLevelEntries(root)) {
    if (keyAmong(PERSONAL_KEYS, entry)) {
      throw entry.error(`"${entry.key}" is a personal option, which only a profile may set`);
    }
    const key = validKey(PROJECT_KEYS, entry);
    if (key === "profiles") profiles = readProfiles(entry);
    else if (key === "lint") lint = readLint(entry);
    else setProjectKey(project, key, entry);
  }
  const keys = topLevelEntries(root).map(({ key }) => key);
  const setsNoStyle = keys.length > 0 && keys.every((key) => key === "profiles" || key === "lint");
  return { project: keys.join() === "lint" ? undefined : project, profiles, lint, setsNoStyle };
}

function readLint(section: Entry): LintSettings {
  const lint: LintSettings = { file: section.file };
  for (const entry of distinctEntries(section)) {
    const key = validKey(LINT_KEYS, entry);
    const isPaths = key === "ignore" || key === "includes";
    if (key === "otp") lint.otp = readRelease(entry);
    else if (key === "failOn") lint.failOn = readSeverity(entry);
    else if (key === "overrides") lint.overrides = entry.items().map(readOverride);
    else lint[key] = readPatterns(entry, isPaths ? undefined : "names");
  }
  return lint;
}

function readSeverity({ key, value, error }: Entry): Severity {
  const severity = SEVERITIES.find((each) => each === value);
  if (severity) return severity;
  throw error(`${key} must be ${SEVERITIES.join(" or ")}, not ${JSON.stringify(value)}`);
}

function readOverride(item: Entry): LintOverride {
  const override: LintOverride = { files: [], extend: [], skip: [] };
  for (const entry of distinctEntries(item)) {
    const key = validKey(OVERRIDE_KEYS, entry);
    override[key] = readPatterns(entry, key === "files" ? undefined : "names");
  }
  if (override.files.length === 0) throw item.error(`${item.key} needs files`);
  return override;
}

/** A number, or a string as rebar3's own keys take it. */
function readRelease({ key, value, error }: Entry): number {
  const isRelease =
    (typeof value === "number" || typeof value === "string") && /^[1-9]\d$/.test(`${value}`);
  if (!isRelease) throw error(`${key} must be a release such as 27, not ${JSON.stringify(value)}`);
  return Number(value);
}

/** The user's own file holds only profiles, so that it never changes what a project commits. */
export function readUserProfiles(root: Entry): Profile[] {
  return topLevelEntries(root).flatMap((entry) => {
    if (keyAmong(LAYOUT_KEYS, entry)) {
      throw entry.error(`"${entry.key}" must be inside a profile: this file holds only "profiles"`);
    }
    validKey(["profiles"], entry);
    return readProfiles(entry);
  });
}

export function readProfile(name: string, profile: Entry): Profile {
  const options: FormatOptions = {};
  for (const entry of distinctEntries(profile)) {
    if (keyAmong(PROJECT_KEYS, entry) && !keyAmong(SHARED_KEYS, entry)) {
      throw entry.error(`"${entry.key}" belongs to the project, not to the profile "${name}"`);
    }
    setLayoutKey(options, validKey(LAYOUT_KEYS, entry), entry);
  }
  return { name, file: profile.file, options };
}

/** Patterns add to those that are there. */
export function setProjectKey(
  project: Project,
  key: Exclude<ProjectKey, "profiles" | "lint">,
  entry: Entry,
): void {
  if (key === "files" || key === "ignore") {
    project[key] = [...(project[key] ?? []), ...readPatterns(entry)];
  } else if (key === "since") project.since = readRevision(entry);
  else if (key !== "requirePragma") setLayoutKey(project.options, key, entry);
  else if (typeof entry.value === "boolean") project.options.requirePragma = entry.value;
  else throw entry.error(`${entry.key} must be true or false, not ${JSON.stringify(entry.value)}`);
}

function setLayoutKey(options: FormatOptions, key: LayoutKey, entry: Entry): void {
  const fault = valueFault(key, entry.value, entry.key);
  if (fault !== undefined) throw entry.error(fault);
  Object.assign(options, { [key]: entry.value });
}

function readRevision({ value, error }: Entry): string {
  if (typeof value === "string" && /^[^\s-]\S*$/.test(value)) return value;
  throw error(`since must be a commit's hash in quotes, not ${JSON.stringify(value)}`);
}

function readProfiles(entry: Entry): Profile[] {
  return distinctEntries(entry).map((profile) => readProfile(profile.key, profile));
}

function readPatterns({ key, value, error }: Entry, what = "paths or globs"): string[] {
  const patterns: unknown[] = Array.isArray(value) ? value : [value];
  return patterns.map((pattern) => {
    if (typeof pattern !== "string" || pattern === "") {
      throw error(`${key} must be a list of ${what}, not ${JSON.stringify(value)}`);
    }
    if (pattern.startsWith("!")) throw error(`${key} takes no negated glob such as "${pattern}"`);
    return pattern;
  });
}

/** `$schema` speaks to editors. */
function topLevelEntries(root: Entry): Entry[] {
  return distinctEntries(root).filter(({ key }) => key !== "$schema");
}

function distinctEntries(parent: Entry): Entry[] {
  const entries = parent.children();
  const repeat = entries.find(({ key }, at) => entries.findIndex((each) => each.key === key) < at);
  if (repeat) throw repeat.error(`"${repeat.key}" is set twice`);
  return entries;
}

function keyAmong<Key extends string>(keys: readonly Key[], entry: Entry): Key | undefined {
  return keys.find((key) => entry.spell(key) === entry.key);
}

function validKey<Key extends string>(keys: readonly Key[], entry: Entry): Key {
  const key = keyAmong(keys, entry);
  if (key === undefined) throw entry.error(unknownKeyFault(entry.key, keys.map(entry.spell)));
  return key;
}
