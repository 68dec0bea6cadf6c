/** Turns files, folders and globs into a list of files. */
import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, normalize, sep } from "node:path";
import { compileGlob, isGlob } from "../../host/system/globs.js";
import { isFolder } from "../../host/system/paths.js";
import { walkFolder } from "../../host/system/walk-folder.js";
import { isFoundBySearch } from "../../syntax/source/kind.js";
import type { FileResult } from "../result.js";
import { failure, readFailure } from "../result.js";

export interface FoundFile {
  /** As the user would spell it: the argument, then the way down from there. */
  path: string;
  /** Absolute, with every link followed. */
  realPath: string;
  /** The folder in which the search for this file began. */
  root: string;
  size: number;
  /** Whether a pattern is this very file, and not a folder or a glob that has it. */
  isNamed?: boolean;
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

  function add(path: string, root: string, isNamed = false): void {
    if (isExcluded(path)) return;
    try {
      const own = lstatSync(path);
      const stats = own.isSymbolicLink() ? statSync(path) : own;
      if (!stats.isFile()) throw new Error("not a regular file");
      const realPath =
        stats === own ? realFolder(dirname(path)) + basename(path) : realpathSync.native(path);
      const known = files.get(realPath);
      if (known) known.isNamed ||= isNamed;
      else files.set(realPath, { path, realPath, root, size: stats.size, isNamed });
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
      add(pattern && normalize(pattern), dirname(pattern), true);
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
export function planSearch(pattern: string): Search | undefined {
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
