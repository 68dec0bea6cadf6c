import { type Dirent, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { IgnoreRules } from "./gitignore.js";
import { ignoreRulesAround } from "./gitignore.js";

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
