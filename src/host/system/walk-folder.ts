/** Where a search of a folder goes, and what it passes over. */
import type { Dirent } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { memoized } from "../../common/memoized.js";
import { entriesIn, exists } from "./disk.js";
import type { IgnoreRules } from "./gitignore.js";
import { ignoreRulesAround } from "./gitignore.js";
import { isFile, isWithin } from "./paths.js";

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
 * The files below `root`, sorted by name within each folder, less those that are ignored, written
 * from a grammar or in another repository. Links to files count; links to folders are not followed.
 */
export function walkFolder(
  root: string,
  onUnreadable: (folder: string, error: unknown) => void,
): string[] {
  const found: string[] = [];

  function visit(folder: string, outer: IgnoreRules): void {
    let listing: Listing | undefined;
    try {
      listing = list(folder, outer, folder === root);
    } catch (error) {
      onUnreadable(folder, error);
    }
    if (listing === undefined) return;
    for (const entry of listing.entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (entersFolder(listing, entry.name, path)) visit(path, listing.rules);
      } else if (takesFile(listing, entry.name, path) && leadsToFile(entry, path)) found.push(path);
    }
  }

  visit(root, ignoreRulesAround(root));
  return found;
}

/**
 * A test for whether `walkFolder` comes to a file, which need not exist. It reads only the folders
 * on the way there.
 */
export function reachedFrom(root: string): (file: string) => boolean {
  const listingAt = memoized((way: string): Listing | undefined => {
    if (way === ".") return list(root, ignoreRulesAround(root), true);
    const [outer, name, path] = [listingAt(dirname(way)), basename(way), join(root, way)];
    if (outer === undefined || !entersFolder(outer, name, path)) return undefined;
    if (!exists(path)) return { entries: [], rules: outer.rules, generated: new Set() };
    const isLink = outer.entries.some((entry) => entry.name === name && !entry.isDirectory());
    return isLink ? undefined : list(path, outer.rules, false);
  });
  return (file) => {
    if (!isWithin(root, file)) return false;
    const way = relative(root, file);
    try {
      const listing = listingAt(dirname(way));
      return listing !== undefined && takesFile(listing, basename(way), join(root, way));
    } catch {
      // A search reports a folder that it cannot read, so this must not pass for an exclusion.
      return true;
    }
  };
}

interface Listing {
  entries: Dirent[];
  rules: IgnoreRules;
  generated: Set<string>;
}

/** Nothing for another repository. Throws if the folder cannot be read. */
function list(folder: string, outer: IgnoreRules, isRoot: boolean): Listing | undefined {
  const entries = entriesIn(folder);
  if (!isRoot && entries.some(({ name }) => name === ".git")) return undefined;
  return { entries, rules: outer.enter(folder), generated: generatedNames(entries) };
}

function entersFolder({ rules }: Listing, name: string, path: string): boolean {
  return !SKIPPED_FOLDERS.has(name) && !rules.ignores(path, true);
}

function takesFile({ rules, generated }: Listing, name: string, path: string): boolean {
  return !generated.has(name) && !rules.ignores(path, false);
}

/** The modules that yecc and leex write beside their grammars. */
function generatedNames(entries: Dirent[]): Set<string> {
  const grammars = entries.filter(({ name }) => /\.[xy]rl$/.test(name));
  return new Set(grammars.map(({ name }) => `${name.slice(0, -4)}.erl`));
}

function leadsToFile(entry: Dirent, path: string): boolean {
  // A link may lead to nothing, as does the lock that Emacs keeps beside an edited file.
  return entry.isSymbolicLink() ? isFile(path) : entry.isFile();
}
