import { realpathSync } from "node:fs";
import { join } from "node:path";
import { forFlag } from "./errors.js";
import { runGit, treeOf } from "./run-git.js";

/**
 * The real paths of the files that differ from `revision` in the repository of the current folder:
 * edited, staged, or new and not ignored.
 */
export function changedFiles(revision: string): Set<string> {
  return forFlag("--changed", () => {
    const top = runGit(".", ["rev-parse", "--show-toplevel"]).toString();
    const root = realpathSync.native(top.replace(/\n$/, ""));
    const untracked = runGit(root, ["ls-files", "-z", "--others", "--exclude-standard"]);
    const names = `${changedTrackedFiles(root, revision)}${untracked}`.split("\0").slice(0, -1);
    return new Set(names.map((name) => join(root, name)));
  });
}

function changedTrackedFiles(root: string, revision: string): Buffer {
  const tree = treeOf(root, revision);
  if (tree === undefined) return runGit(root, ["ls-files", "-z"]);
  return runGit(root, ["diff", "-z", "--name-only", "--no-renames", tree, "--"]);
}
