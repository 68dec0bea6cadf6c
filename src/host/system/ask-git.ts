/** What git says about the files of a folder, and the files that its answers rest on. */
import { dirname, join, resolve } from "node:path";
import {
  asking,
  entriesIn,
  exists,
  followLinks,
  hasListener,
  listTree,
  mention,
  textIn,
} from "./disk.js";
import { load } from "./packaging.js";
import { foldersInRepository, isFile, realPathOf } from "./paths.js";

/** The top of the work tree that a folder lies in. Starts no process. */
export function topOf(folder: string): string | undefined {
  return foldersInRepository(folder)
    .slice(-1)
    .find((last) => exists(join(last, ".git")));
}

/** This and the next give paths from the folder, with slashes. */
export const trackedIn = asking({
  answer: (folder) => askGit(folder, "ls-files", "-z")?.split("\0"),
  describe: String,
  changesWith: indexFor,
});

/** A folder has a slash at its end. */
export const ignoredIn = asking({
  answer: (folder) =>
    askGit(
      folder,
      "ls-files",
      "-z",
      "--others",
      "--ignored",
      "--exclude-standard",
      "--directory",
    )?.split("\0"),
  describe: String,
  changesWith: "anyPath",
});

/** Whether a pattern ignores the folder, whatever is tracked in it. */
export const matchesPattern = asking({
  answer: (folder) => askGit(folder, "check-ignore", "--no-index", ".") !== undefined,
  describe: String,
  changesWith: "anyPath",
});

/** Tells the disk's listener what decides the answer `ignored`, beyond the folders that a search enters. */
export function mentionIgnoreInputs(root: string, ignored: readonly string[]): void {
  if (!hasListener()) return;
  const home = load("node:os").homedir();
  const settings = join(process.env.XDG_CONFIG_HOME || join(home, ".config"), "git");
  const named = [
    askGit(root, "rev-parse", "--git-path", "info/exclude", "--git-path", "config"),
    askGit(root, "config", "--path", "core.excludesFile"),
  ].flatMap((lines) => lines?.trimEnd().split("\n") ?? []);
  const files = [
    indexFor(root),
    ...named.map((each) => resolve(root, each)),
    ...foldersInRepository(followLinks(root)).map((folder) => join(folder, ".gitignore")),
    process.env.GIT_CONFIG_GLOBAL || join(home, ".gitconfig"),
    ...["config", "ignore"].map((name) => join(settings, name)),
  ];
  for (const path of files) mention(path);
  // A folder that is listed with its content is ignored only until it gets a file that is not.
  const listed = new Set(ignored);
  for (const way of new Set(ignored.map((name) => `${dirname(name)}/`))) {
    if (!listed.has(way)) continue;
    mention(join(root, way, ".gitignore"));
    try {
      for (const entry of entriesIn(resolve(root, way))) {
        if (entry.isDirectory() && !listed.has(`${way}${entry.name}/`))
          listTree(join(root, way, entry.name));
      }
    } catch {
      // The listener has heard that it cannot be read.
    }
  }
}

function indexFor(folder: string): string {
  const top = topOf(realPathOf(folder)) ?? folder;
  const dotGit = join(top, ".git");
  // A linked work tree or a submodule has a file that names its git directory.
  const named = isFile(dotGit) ? /^gitdir: (.*)/.exec(textIn(dotGit))?.[1] : undefined;
  return resolve(top, named ?? ".git", "index");
}

/** Nothing if git says no, is not installed, or does not trust the repository. */
function askGit(cwd: string, ...args: string[]): string | undefined {
  // In a hook these name the repository from its top, which `cwd` need not be.
  const env = {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
  };
  const run = load("node:child_process").spawnSync("git", args, { cwd, env, maxBuffer: Infinity });
  return run.status === 0 ? run.stdout.toString() : undefined;
}
