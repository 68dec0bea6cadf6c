/** What git knows of earlier versions: which files have changed, and what they held. */

import { realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { forFlag, UserError } from "../../host/system/errors.js";
import {
  gitAnswer,
  isShallow,
  objectNamed,
  runGit,
  treeOf,
  workTreeOf,
} from "../../host/system/git.js";
import { slashedRelative } from "../../host/system/paths.js";

/** The index, spelled as git spells it before a path. */
export const INDEX = ":0";
/** In a conflict the index holds their version and ours instead. */
const [THEIRS, OURS] = [":3", ":2"];

/**
 * The versions of each file in `revision`: none for a new file or one outside git, and two for one
 * in conflict. All the blobs of a repository are read by one process.
 */
export function baseVersions(realPaths: readonly string[], revision: string): Uint8Array[][] {
  const versions: Uint8Array[][] = realPaths.map(() => []);
  const filesByRoot = new Map<string, number[]>();
  for (const [index, path] of realPaths.entries()) {
    const root = workTreeOf(dirname(resolve(path)));
    if (root === undefined) continue;
    if (!filesByRoot.has(root)) filesByRoot.set(root, []);
    filesByRoot.get(root)?.push(index);
  }
  for (const [root, files] of filesByRoot) {
    const names = files.map((index) => slashedRelative(root, realPaths[index]));
    const found = versionsIn(root, names, revision);
    for (const [at, index] of files.entries()) versions[index] = found[at];
  }
  return versions;
}

/** As `baseVersions`, for paths as git spells them from the top of the work tree `root`. */
export function versionsIn(root: string, names: string[], revision: string): Uint8Array[][] {
  const trees = treesOf(root, revision);
  // A request is one line, so it cannot name a file that has a line break in its name.
  const requests = names.map((name) =>
    /[\r\n]/.test(name) ? [] : trees.map((tree) => `${tree}:${name}\n`),
  );
  const answers = runGit(root, ["cat-file", "--batch", "--buffer"], requests.flat().join(""));
  let at = 0;
  function nextBlob(): Uint8Array[] {
    const start = answers.indexOf("\n", at) + 1;
    const header = /^[0-9a-f]+ (\w+) (\d+)\n$/.exec(answers.toString("latin1", at, start));
    at = header ? start + Number(header[2]) + 1 : start;
    return header?.[1] === "blob" ? [answers.subarray(start, at - 1)] : [];
  }
  return requests.map((lines) => lines.flatMap(nextBlob));
}

function treesOf(root: string, revision: string): string[] {
  if (revision === INDEX) return [INDEX, THEIRS, OURS];
  const tree = forFlag("--restore", () => treeOf(root, revision));
  return tree === undefined ? [] : [tree];
}

/**
 * The real paths of the files that were edited, staged or added since the current folder's branch
 * left `revision`. For `A...B`, those that changed in `B` since it left `A`.
 */
export function changedFiles(revision: string): Set<string> {
  return forFlag("--changed", () => {
    const root = currentRoot();
    const [from, to = "HEAD"] = revision.split(/\.{2,3}/).map((end) => end || "HEAD");
    const [tree, target] = [from, to].map((end) => treeOf(root, end));
    const fork = tree && (forkOf(root, from, to) ?? tree);
    const changes = fork === undefined ? ["ls-files", "-z"] : [...NAMES_CHANGED, fork];
    if (to !== "HEAD" && target !== undefined) return listedPaths(root, [...changes, target, "--"]);
    const untracked = listedPaths(root, ["ls-files", "-z", "--others", "--exclude-standard"]);
    return new Set([...listedPaths(root, [...changes, "--"]), ...untracked]);
  });
}

/** Nothing for a tree, and for histories that are not related. */
function forkOf(root: string, from: string, to: string): string | undefined {
  const [one, other] = [from, to].map((end) => objectNamed(root, `${end}^{commit}`));
  if (one === undefined || other === undefined) return undefined;
  const fork = gitAnswer(root, ["merge-base", one, other]);
  if (fork !== undefined || !isShallow(root)) return fork;
  throw new UserError(
    `this shallow clone lacks the commit where ${to} left ${from}; fetch it with: git fetch --unshallow`,
  );
}

/** The real paths of the files that the next commit adds or changes. */
export function stagedFiles(): Set<string> {
  return forFlag("--staged", () =>
    listedPaths(currentRoot(), [...NAMES_CHANGED, "--cached", "--diff-filter=AMT"]),
  );
}

/** The real paths of the files that the work tree has otherwise than the index, or that git does not track. */
export function unstagedFiles(): Set<string> {
  return forFlag("--staged", () =>
    listedPaths(currentRoot(), ["ls-files", "-z", "--modified", "--others", "--exclude-standard"]),
  );
}

/** Whether git knows `name`, or both ends of it, in the current folder. */
export function isRevision(name: string): boolean {
  if (workTreeOf(resolve(".")) === undefined) return false;
  return name.split(/\.{2,3}/).every((end) => objectNamed(".", end || "HEAD") !== undefined);
}

const NAMES_CHANGED = ["diff", "-z", "--name-only", "--no-renames"];

function currentRoot(): string {
  const top = runGit(".", ["rev-parse", "--show-toplevel"]).toString();
  return realpathSync.native(top.replace(/\n$/, ""));
}

function listedPaths(root: string, args: string[]): Set<string> {
  const names = `${runGit(root, args)}`.split("\0").slice(0, -1);
  return new Set(names.map((name) => join(root, name)));
}
