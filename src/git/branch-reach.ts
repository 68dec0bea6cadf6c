/** Where a branch can put a file. Git overwrites ignored ones too, such as those in node_modules. */
import { dirname, join, resolve } from "node:path";
import { commonGitDirectory } from "../host/config/installed-profile.js";
import { isWithin, realPathOf } from "../host/system/paths.js";

/** The git directory that the work trees of a clone share. `root` is the top of one of them. */
export function gitDirectoryOf(root: string): string {
  return commonGitDirectory(root) ?? join(root, ".git");
}

/** Whether `path`, or what it links to, lies in any work tree of the clone at `root` or its superproject. */
export function isInReachOfBranches(root: string, path: string): boolean {
  const [top, gitDirectory] = [root, gitDirectoryOf(root)].map(realPathOf);
  function isInWorkTree(place: string): boolean {
    const shared = commonGitDirectory(place);
    // A submodule's git directory lies within its superproject's.
    const isOurs = shared !== undefined && isWithin(realPathOf(shared), gitDirectory);
    if (place === top || isOurs) return true;
    return dirname(place) !== place && isInWorkTree(dirname(place));
  }
  return [resolve(path), realPathOf(path)].some(
    (place) => !isWithin(gitDirectory, place) && isInWorkTree(place),
  );
}
