import type { SpawnSyncReturns } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describeError, UserError } from "./errors.js";
import { load } from "./packaging.js";

/** Throws a `UserError` only if git cannot be started. */
export function tryGit(cwd: string, args: string[], input = ""): SpawnSyncReturns<Buffer> {
  const run = load("node:child_process").spawnSync("git", args, {
    cwd,
    input,
    maxBuffer: Infinity,
  });
  if (run.error && run.status === null) {
    throw new UserError(`cannot run git: ${describeError(run.error)}`);
  }
  return run;
}

/** What git prints. Throws a `UserError` with git's own words if it fails. */
export function runGit(cwd: string, args: string[], input = ""): Buffer {
  const { status, stdout, stderr } = tryGit(cwd, args, input);
  if (status === 0) return stdout;
  throw new UserError(`git: ${`${stderr}`.trim().replace(/^fatal: /, "")}`);
}

/** Nothing for `HEAD` before the first commit, when every file is new. */
export function treeOf(root: string, revision: string): string | undefined {
  const verify = ["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{tree}`];
  const tree = tryGit(root, verify).stdout.toString().trim();
  if (tree !== "") return tree;
  if (revision === "HEAD") return undefined;
  throw new UserError(`git knows no revision named ${JSON.stringify(revision)}`);
}

/** The top of the work tree that an absolute `folder` lies in. Starts no process. */
export function workTreeOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : workTreeOf(dirname(folder));
}
