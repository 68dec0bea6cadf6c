/** `--force-exclude`: a named file is treated as a run without paths would treat it. */
import { dirname, resolve } from "node:path";
import { memoized } from "../../common/memoized.js";
import { ConfigError } from "../../host/config/config-file.js";
import type { ConfigResolver } from "../../host/config/resolver.js";
import { workTreeOf } from "../../host/system/git.js";
import { isFolder, isWithin, realPathOf } from "../../host/system/paths.js";
import { reachedFrom } from "../../host/system/walk-folder.js";
import { projectSearch } from "./configured-files.js";
import { type FoundFile, planSearch } from "./find-files.js";

type Candidate = Pick<FoundFile, "path" | "realPath" | "isNamed">;

/**
 * Drops the named files that such a run would not come to. The others stay named only if the
 * configuration's `files` name them too. The run is one in the current folder or, for a file outside
 * that, at the top of the file's repository.
 */
export function withExclusionForced<File extends Candidate>(
  files: readonly File[],
  resolver: ConfigResolver,
): File[] {
  const searchIn = memoized((folder: string) => searchTests(resolver, folder));
  return files.flatMap((file) => {
    if (!file.isNamed) return file;
    const { path, realPath } = file;
    const spellings = [resolve(path), realPath];
    const isHere = spellings.some((each) => isWithin(".", each));
    try {
      const { names, finds } = searchIn(isHere ? "." : topAbove(realPath));
      if (names(realPath)) return file;
      return spellings.some(finds) ? { ...file, isNamed: false } : [];
    } catch (error) {
      // It is reported with the files that it holds up.
      if (error instanceof ConfigError) return { ...file, isNamed: false };
      throw error;
    }
  });
}

function searchTests(resolver: ConfigResolver, folder: string) {
  const { patterns, passesOver } = projectSearch(resolver, folder);
  const plans = patterns.map(planSearch);
  const named = new Set(patterns.filter((_, at) => plans[at] === undefined).map(realPathOf));
  const searches = plans.flatMap((plan) => (plan && isFolder(plan.root) ? plan : []));
  const reachOf = memoized(reachedFrom);
  return {
    names: (realPath: string) => named.has(realPath) && !passesOver(realPath),
    finds: (path: string) =>
      !passesOver(path) && searches.some(({ root, wanted }) => wanted(path) && reachOf(root)(path)),
  };
}

/** Outside a repository, the nearest folder that exists. */
function topAbove(path: string): string {
  const folder = dirname(path);
  return isFolder(folder) ? (workTreeOf(folder) ?? folder) : topAbove(folder);
}
