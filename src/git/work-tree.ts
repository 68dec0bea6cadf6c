import { existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { runGit } from "../host/system/git.js";
import { isFoundBySearch } from "../syntax/source/kind.js";

/** A regular file that git watches. One that it was told to overlook may hold hidden edits. */
const WATCHED_FILE = /^H 100\d+ \w+ 0\t(.*)$/s;

const PATHS_PER_COMMAND = 100;

/** One work tree of a clone. `settings` are `-c` arguments for every git command. */
export class WorkTree {
  constructor(
    readonly root: string,
    private readonly settings: string[],
  ) {}

  /** The one at `root`, and then the others that share its configuration and attributes. */
  static allOf(root: string, settings: string[]): WorkTree[] {
    const listed = runGit(root, ["worktree", "list", "--porcelain"]).toString();
    const roots = [...listed.matchAll(/^worktree (.*)$/gm)].map((match) => match[1]);
    return [...new Set([root, ...roots])]
      .filter((each) => existsSync(join(each, ".git")))
      .map((each) => new WorkTree(each, settings));
  }

  /** Compares content, since `git status` takes any change of size for an edit. */
  uncommittedFiles(): string[] {
    const diff = ["diff", "-z", "--name-only", "--ignore-submodules"];
    const unstaged = this.list(["-c", "diff.autoRefreshIndex=true", ...diff]);
    return [...new Set([...unstaged, ...this.list([...diff, "--cached"])])];
  }

  /** Those of `paths` that differ from the index or are untracked. The filter sees no other file. */
  unstagedAmong([...paths]: Iterable<string>): string[] {
    const listing = ["ls-files", "-z", "--modified", "--others"];
    const found: string[] = [];
    // The command takes no paths on its input, and a command line is limited.
    for (let at = 0; at < paths.length; at += PATHS_PER_COMMAND) {
      const some = paths.slice(at, at + PATHS_PER_COMMAND);
      found.push(...this.list(["--literal-pathspecs", ...listing, "--", ...some]));
    }
    return found;
  }

  erlangFiles(): string[] {
    const entries = this.list(["ls-files", "-z", "-v", "--stage"]);
    return entries.flatMap((entry) => WATCHED_FILE.exec(entry)?.[1] ?? []).filter(isFoundBySearch);
  }

  /** The Erlang files that git has or would add, whatever their state. */
  possibleSources(): string[] {
    const paths = this.list(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
    return paths.filter(isFoundBySearch);
  }

  /** The Erlang files for which `attribute` is given, each with its value. */
  filesWith(attribute: string): { path: string; value: string }[] {
    const paths = this.erlangFiles();
    const fields = this.list(["check-attr", "-z", "--stdin", attribute], paths);
    return paths
      .map((path, index) => ({ path, value: fields[3 * index + 2] }))
      .filter(({ value }) => value !== "unspecified");
  }

  /** Writes the Erlang files afresh from the index, through whatever filter is in force. */
  checkOutAgain(isWanted: (path: string) => boolean = () => true): number {
    const paths = this.erlangFiles().filter(isWanted);
    // Git skips a file whose time is the one in the index, even when forced.
    for (const path of paths) utimesSync(join(this.root, path), 1, 1);
    this.list(["checkout-index", "--force", "--index", "-z", "--stdin"], paths);
    return paths.length;
  }

  private list(args: string[], paths: string[] = []): string[] {
    const input = paths.map((path) => `${path}\0`).join("");
    const output = runGit(this.root, [...this.settings, ...args], input);
    return output.toString().split("\0").slice(0, -1);
  }
}
