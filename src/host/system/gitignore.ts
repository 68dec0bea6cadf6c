/** Which files git ignores. In a repository git itself is asked; elsewhere `.gitignore` is read. */
import { dirname, join, resolve } from "node:path";
import type { Ignore } from "ignore";
import { ignoredIn, matchesPattern, mentionIgnoreInputs, topOf, trackedIn } from "./ask-git.js";
import { exists, followLinks, mention, textIn } from "./disk.js";
import { load } from "./packaging.js";
import { isWithin, slashedRelative } from "./paths.js";

/** The rules in force in one folder. */
export interface IgnoreRules {
  /** Those in force inside a folder that lies in this one. */
  enter(folder: string): IgnoreRules;
  ignores(path: string, isFolder: boolean): boolean;
}

/** The rules round the folder where a search starts, which is searched even if it is ignored. */
export function ignoreRulesAround(root: string): IgnoreRules {
  const top = topOf(followLinks(root));
  // To git, all that is untracked in an ignored folder is ignored. Only the patterns say more.
  const isInIgnoredFolder = top !== undefined && top !== followLinks(root) && matchesPattern(root);
  const ignored = top === undefined || isInIgnoredFolder ? undefined : ignoredIn(root);
  if (top !== undefined) mentionIgnoreInputs(root, ignored ?? []);
  if (ignored === undefined) {
    const tracked = new Set(isInIgnoredFolder ? trackedIn(root) : []);
    return rulesOfFiles(ignoreFilesAbove(root), (path) => tracked.has(slashedRelative(root, path)));
  }
  const names = new Set(ignored.map((name) => join(root, name)));
  // A folder that holds nothing but ignored files is listed in their place.
  const isAllIgnored = ignored.includes("./");
  const rules: IgnoreRules = {
    enter(folder) {
      mention(join(folder, ".gitignore"));
      return rules;
    },
    ignores: (path, isFolder) => isAllIgnored || names.has(isFolder ? join(path, "/") : path),
  };
  return rules;
}

/** The files below a folder that git tracks, from there and with slashes. Nothing outside a repository. */
export function trackedFiles(folder: string): Set<string> | undefined {
  const names = topOf(folder) && trackedIn(folder);
  return names ? new Set(names.filter(Boolean)) : undefined;
}

function rulesOfFiles(files: IgnoreFiles, isTracked: (path: string) => boolean): IgnoreRules {
  return {
    enter: (folder) => rulesOfFiles(enterFolder(files, folder), isTracked),
    ignores: (path, isFolder) => isIgnored(files, path, isFolder) && !isTracked(path),
  };
}

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/** The `.gitignore` files in force in one folder, the nearest first. */
type IgnoreFiles = readonly IgnoreFile[];

/** Those above `folder`: up to the repository's root or, outside one, to the current folder. */
function ignoreFilesAbove(folder: string): IgnoreFiles {
  const parents: string[] = [];
  for (let at = resolve(folder); !exists(join(at, ".git")); at = dirname(at)) {
    if (dirname(at) === at) {
      return parents.filter((parent) => isWithin(".", parent)).reduce(enterFolder, []);
    }
    parents.unshift(dirname(at));
  }
  return parents.reduce(enterFolder, []);
}

/** The files in force inside `folder`, given those in force beside it. */
function enterFolder(outer: IgnoreFiles, folder: string): IgnoreFiles {
  const inherited = outer.map((file) => admitFolder(file, folder));
  const path = join(folder, ".gitignore");
  if (!exists(path)) return inherited;
  return [{ folder, rules: newRules().add(textIn(path)) }, ...inherited];
}

function isIgnored(files: IgnoreFiles, path: string, isFolder: boolean): boolean {
  for (const { folder, rules } of files) {
    const verdict = rules.test(slashedRelative(folder, path) + (isFolder ? "/" : ""));
    if (verdict.ignored || verdict.unignored) return verdict.ignored;
  }
  return false;
}

/** A folder that was named outright, or taken back by a nearer file, no longer hides its content. */
function admitFolder(file: IgnoreFile, folder: string): IgnoreFile {
  const way = `${slashedRelative(file.folder, folder)}/`;
  if (!file.rules.ignores(way)) return file;
  const exception = `!/${way.replace(/[\\*?[\]]/g, "\\$&")}`;
  return { folder: file.folder, rules: newRules().add(file.rules).add(exception) };
}

function newRules(): Ignore {
  return load("ignore")({ ignorecase: false, allowRelativePaths: true });
}
