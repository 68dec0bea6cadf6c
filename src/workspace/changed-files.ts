import { realpathSync } from "node:fs";
import { join } from "node:path";
import { describeError, UserError } from "./errors.js";
import { load } from "./lazy-modules.js";

/**
 * The real paths of the files that differ from `revision` in the repository of the current folder:
 * edited, staged, or new and not ignored.
 */
export function changedFiles(revision: string): Set<string> {
  const root = realpathSync.native(git(".", ["rev-parse", "--show-toplevel"]).replace(/\n$/, ""));
  const untracked = git(root, ["ls-files", "-z", "--others", "--exclude-standard"]);
  const names = (changedTrackedFiles(root, revision) + untracked).split("\0").slice(0, -1);
  return new Set(names.map((name) => join(root, name)));
}

function changedTrackedFiles(root: string, revision: string): string {
  const verify = ["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{tree}`];
  const tree = runGit(root, verify).stdout.trim();
  if (tree !== "") return git(root, ["diff", "-z", "--name-only", "--no-renames", tree, "--"]);
  // Before the first commit every file is new.
  if (revision === "HEAD") return git(root, ["ls-files", "-z"]);
  throw new UserError(`--changed: git knows no revision named ${JSON.stringify(revision)}`);
}

function git(folder: string, args: string[]): string {
  const { status, stdout, stderr } = runGit(folder, args);
  if (status !== 0) throw new UserError(`--changed: git: ${stderr.trim().replace(/^fatal: /, "")}`);
  return stdout;
}

function runGit(cwd: string, args: string[]) {
  const { spawnSync } = load("node:child_process");
  const run = spawnSync("git", args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  if (run.error) throw new UserError(`--changed: cannot run git: ${describeError(run.error)}`);
  return run;
}
