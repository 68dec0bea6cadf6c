/** What git says about the files of a folder, and the files that its answers rest on. */
import { dirname, join, resolve } from "node:path";
import { asking, entriesIn, exists, followLinks, hasListener, listTree, mention } from "./disk.js";
import { complaintOf, ownGitDirectory, withoutRepository } from "./git.js";
import { load } from "./packaging.js";
import { foldersInRepository, realPathOf } from "./paths.js";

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
  return join(ownGitDirectory(topOf(realPathOf(folder)) ?? folder), "index");
}

const complaints = new Set<string>();

/** Nothing if git says no or is not installed. If it refuses, that is said once, and the work goes on without it. */
function askGit(cwd: string, ...args: string[]): string | undefined {
  // In a hook the variables name the repository from its top, which `cwd` need not be.
  const options = { cwd, env: withoutRepository(), maxBuffer: Infinity };
  const run = load("node:child_process").spawnSync("git", args, options);
  if (run.status === 0) return run.stdout.toString();
  const complaint = run.status === 128 ? complaintOf(run) : undefined;
  if (complaint && !complaint.includes("not a git repository") && !complaints.has(complaint)) {
    complaints.add(complaint);
    process.stderr.write(`platen: files are chosen by .gitignore alone, since ${complaint}\n`);
  }
  return undefined;
}
