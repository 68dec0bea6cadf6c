import type { SpawnSyncReturns } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { textIn } from "./disk.js";
import { describeError, UserError } from "./errors.js";
import { load } from "./packaging.js";
import { isFile, realPathOf } from "./paths.js";

/** Throws a `UserError` only if git cannot be started. */
export function tryGit(
  cwd: string,
  args: string[],
  input = "",
  env = environmentFor(cwd),
): SpawnSyncReturns<Buffer> {
  const run = load("node:child_process").spawnSync("git", args, {
    cwd,
    input,
    env,
    maxBuffer: Infinity,
  });
  if (run.error && run.status === null) {
    throw new UserError(`cannot run git: ${describeError(run.error)}`);
  }
  return run;
}

/** What git prints. Throws a `UserError` with git's own words if it fails. */
export function runGit(cwd: string, args: string[], input = ""): Buffer {
  return outputOf(tryGit(cwd, args, input));
}

/** As `runGit`, whichever repository has started this process. */
export function runGitAfresh(cwd: string, args: string[], input: string): Buffer {
  return outputOf(tryGit(cwd, args, input, withoutRepository()));
}

/** As `runGit`, for a command that exits with 1 to say that there is no such thing. Gives nothing then. */
export function gitAnswer(cwd: string, args: string[]): string | undefined {
  const run = tryGit(cwd, args);
  return run.status === 1 ? undefined : `${outputOf(run)}`.replace(/\n$/, "");
}

export function complaintOf({ stderr }: SpawnSyncReturns<Buffer>): string {
  return `git: ${`${stderr}`.trim().replace(/^fatal: /, "")}`;
}

function outputOf(run: SpawnSyncReturns<Buffer>): Buffer {
  if (run.status === 0) return run.stdout;
  throw new UserError(complaintOf(run));
}

/** The environment without what names a repository, so that git finds one from its folder. */
export function withoutRepository(): NodeJS.ProcessEnv {
  const names = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ATTR_SOURCE)$/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !names.test(name)));
}

/**
 * A hook may get `GIT_DIR` alone, with which git takes any folder for the top of the work tree. It
 * may also get the index of a commit in the making, which must count, but not for another repository.
 */
function environmentFor(cwd: string): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE: index } = process.env;
  const top = (GIT_DIR || index) && !GIT_WORK_TREE && workTreeOf(realPathOf(cwd));
  if (!top) return process.env;
  const { GIT_DIR: _, GIT_INDEX_FILE: __, ...env } = process.env;
  if (index === undefined) return env;
  // A relative one is from the top of the work tree whose hook this is.
  const path = resolve(workTreeOf(realPathOf(".")) ?? top, index);
  const isAnothers =
    existsSync(join(dirname(path), "HEAD")) &&
    realPathOf(dirname(path)) !== realPathOf(ownGitDirectory(top));
  return isAnothers || !existsSync(dirname(path)) ? env : { ...env, GIT_INDEX_FILE: path };
}

/** Where the index of the work tree at `top` lies. */
export function ownGitDirectory(top: string): string {
  const dotGit = join(top, ".git");
  // A linked work tree or a submodule has a file that names its git directory.
  const named = isFile(dotGit) ? /^gitdir: (.*)/.exec(textIn(dotGit))?.[1] : undefined;
  return resolve(top, named ?? ".git");
}

/** Its full hash, or nothing if git knows none. `revision` may end in such as `^{commit}`. */
export function objectNamed(cwd: string, revision: string): string | undefined {
  return gitAnswer(cwd, ["rev-parse", "--quiet", "--verify", "--end-of-options", revision]);
}

export function isShallow(root: string): boolean {
  return gitAnswer(root, ["rev-parse", "--is-shallow-repository"]) === "true";
}

/** Nothing for `HEAD` before the first commit, when every file is new. */
export function treeOf(root: string, revision: string): string | undefined {
  const tree = objectNamed(root, `${revision}^{tree}`);
  if (tree !== undefined) return tree;
  if (revision === "HEAD") return undefined;
  throw new UserError(`git knows no revision named ${JSON.stringify(revision)}`);
}

/** The top of the work tree that an absolute `folder` lies in. Starts no process. */
export function workTreeOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : workTreeOf(dirname(folder));
}
