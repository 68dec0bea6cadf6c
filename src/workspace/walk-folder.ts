import { type Dirent, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { enterFolder, type IgnoreFiles, ignoreFilesAbove, isIgnored } from "./gitignore.js";

const SKIPPED_FOLDERS = new Set([".git", "_build", "node_modules"]);

/**
 * The files below `root` that `wanted` accepts, sorted by name within each folder, less those that
 * are ignored or generated. Links to files count; links to folders are not followed.
 */
export function walkFolder(
  root: string,
  wanted: (path: string) => boolean,
  onUnreadable: (folder: string, error: unknown) => void,
): string[] {
  const found: string[] = [];

  function visit(folder: string, outer: IgnoreFiles): void {
    let entries: Dirent[];
    let ignoreFiles: IgnoreFiles;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      ignoreFiles = enterFolder(outer, folder);
    } catch (error) {
      onUnreadable(folder, error);
      return;
    }
    const generated = generatedNames(entries);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (SKIPPED_FOLDERS.has(entry.name) || isIgnored(ignoreFiles, path, true)) continue;
        visit(path, ignoreFiles);
      } else if (wanted(path) && !generated.has(entry.name)) {
        if (leadsToFile(entry, path) && !isIgnored(ignoreFiles, path, false)) found.push(path);
      }
    }
  }

  visit(root, ignoreFilesAbove(root));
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
