/** Turns files, folders and globs into a list of files. */
import { type Dirent, existsSync, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, normalize, sep } from "node:path";
import { isFoundBySearch } from "../../source/kind.js";
import { compileGlob, isGlob } from "../../system/globs.js";
import { isFolder } from "../../system/paths.js";
import type { FileResult } from "../run/result.js";
import { failure, readFailure } from "../run/result.js";
import type { IgnoreRules } from "./gitignore.js";
import { ignoreRulesAround } from "./gitignore.js";

export interface FoundFile {
  /** As the user would spell it: the argument, then the way down from there. */
  path: string;
  /** Absolute, with every link followed. */
  realPath: string;
  /** The folder in which the search for this file began. */
  root: string;
  size: number;
}

export interface FoundFiles {
  files: FoundFile[];
  /** Arguments that matched nothing, and places that could not be read. */
  failures: FileResult[];
}

/** Expands files, folders and globs, in the order given. A file reached twice is listed once. */
export function findFiles(
  patterns: readonly string[],
  isExcluded: (path: string) => boolean = () => false,
): FoundFiles {
  const files = new Map<string, FoundFile>();
  const failures: FileResult[] = [];
  const realFolders = new Map<string, string>();

  function unreadable(path: string, error: unknown): void {
    if (!isExcluded(path)) failures.push(readFailure(path, error));
  }

  /** With a separator at its end. Resolving every file's path would cost more than finding it. */
  function realFolder(folder: string): string {
    const real = realFolders.get(folder) ?? join(realpathSync.native(folder), sep);
    realFolders.set(folder, real);
    return real;
  }

  function add(path: string, root: string): void {
    if (isExcluded(path)) return;
    try {
      const own = lstatSync(path);
      const stats = own.isSymbolicLink() ? statSync(path) : own;
      if (!stats.isFile()) throw new Error("not a regular file");
      const realPath =
        stats === own ? realFolder(dirname(path)) + basename(path) : realpathSync.native(path);
      if (!files.has(realPath)) files.set(realPath, { path, realPath, root, size: stats.size });
    } catch (error) {
      unreadable(path, error);
    }
  }

  /** Several globs often start in one folder, and asking git about it takes a process. */
  const listings = new Map<string, string[]>();
  function filesBelow(root: string): string[] {
    const paths = listings.get(root) ?? (isFolder(root) ? walkFolder(root, unreadable) : []);
    listings.set(root, paths);
    return paths;
  }

  for (const pattern of patterns) {
    const search = planSearch(pattern);
    if (search === undefined) {
      add(pattern && normalize(pattern), dirname(pattern));
      continue;
    }
    const { root, wanted } = search;
    const paths = filesBelow(root).filter(wanted);
    if (paths.length === 0) failures.push(failure(pattern, "no-match", "no Erlang files found"));
    for (const path of paths) add(path, root);
  }
  return { files: [...files.values()], failures };
}

interface Search {
  root: string;
  wanted(path: string): boolean;
}

/** Nothing for a single file. A path that exists is never taken for a glob. */
function planSearch(pattern: string): Search | undefined {
  if (isFolder(pattern)) return { root: pattern, wanted: isFoundBySearch };
  if (existsSync(pattern) || !isGlob(pattern)) return undefined;
  const { base, matches, matchesFolderOf } = compileGlob(pattern);
  // `*.config` asks for those files whatever they are, but `src/*` does not ask for a README.
  const spellsEnding = !/\*[\\/]*$/.test(pattern);
  return {
    root: base,
    wanted: (path) =>
      isFoundBySearch(path)
        ? matches(path) || matchesFolderOf(path)
        : spellsEnding && matches(path),
  };
}

/** What build tools fill with copies, or with other people's code. */
const SKIPPED_FOLDERS = new Set([
  ".git",
  "_build",
  "_checkouts",
  "_rel",
  ".erlang.mk",
  "node_modules",
]);

/**
 * The files below `root`, sorted by name within each folder, less those that
 * are ignored, generated or in another repository. Links to files count; links to folders are not followed.
 */
export function walkFolder(
  root: string,
  onUnreadable: (folder: string, error: unknown) => void,
): string[] {
  const found: string[] = [];

  function visit(folder: string, outer: IgnoreRules): void {
    let entries: Dirent[];
    let rules: IgnoreRules;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      if (folder !== root && entries.some(({ name }) => name === ".git")) return;
      rules = outer.enter(folder);
    } catch (error) {
      onUnreadable(folder, error);
      return;
    }
    const generated = generatedNames(entries);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (SKIPPED_FOLDERS.has(entry.name) || rules.ignores(path, true)) continue;
        visit(path, rules);
      } else if (!generated.has(entry.name)) {
        if (leadsToFile(entry, path) && !rules.ignores(path, false)) found.push(path);
      }
    }
  }

  visit(root, ignoreRulesAround(root));
  return found;
}

/** The modules that yecc and leex write beside their grammars. */
function generatedNames(entries: Dirent[]): Set<string> {
  const grammars = entries.filter(({ name }) => /\.[xy]rl$/.test(name));
  return new Set(grammars.map(({ name }) => `${name.slice(0, -4)}.erl`));
}

function leadsToFile(entry: Dirent, path: string): boolean {
  if (!entry.isSymbolicLink()) return entry.isFile();
  try {
    return statSync(path).isFile();
  } catch {
    // A link to nothing, such as the lock that Emacs keeps beside an edited file.
    return false;
  }
}
