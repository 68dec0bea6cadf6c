import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Ignore } from "ignore";
import { load } from "./lazy-modules.js";
import { isWithin, slashedRelative } from "./paths.js";

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

/** The `.gitignore` files in force in one folder, the nearest first. */
export type IgnoreFiles = readonly IgnoreFile[];

/** Those above `folder`: up to the repository's root or, outside one, to the current folder. */
export function ignoreFilesAbove(folder: string): IgnoreFiles {
  const parents: string[] = [];
  for (let at = resolve(folder); !existsSync(join(at, ".git")); at = dirname(at)) {
    if (dirname(at) === at) {
      return parents.filter((parent) => isWithin(".", parent)).reduce(enterFolder, []);
    }
    parents.unshift(dirname(at));
  }
  return parents.reduce(enterFolder, []);
}

/** The files in force inside `folder`, given those in force beside it. */
export function enterFolder(outer: IgnoreFiles, folder: string): IgnoreFiles {
  const inherited = outer.map((file) => admitFolder(file, folder));
  const path = join(folder, ".gitignore");
  if (!existsSync(path)) return inherited;
  return [{ folder, rules: newRules().add(readFileSync(path, "utf8")) }, ...inherited];
}

export function isIgnored(files: IgnoreFiles, path: string, isFolder: boolean): boolean {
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
