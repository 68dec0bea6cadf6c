/** Switches the clone of the current folder to a profile, and back. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { installedProfile, PROFILE_FILE } from "../config/installed-profile.js";
import { ConfigResolver } from "../config/resolver.js";
import { ERLANG_EXTENSIONS, ERLANG_FILE_NAMES } from "../source/kind.js";
import { UserError } from "../system/errors.js";
import { runGit, tryGit } from "../system/git.js";
import { WorkTree } from "./work-tree.js";

const FILTER_NAME = "platen";
const SECTION = `filter.${FILTER_NAME}`;
const MOST_NAMES_SHOWN = 5;

/** `command` starts the filter. Returns how many files were checked out again. */
export function install(profile: string, command: string[]): number {
  const { root, gitDirectory, trees } = openClone(command);
  // Throws for an unknown profile or a bad configuration, while nothing has been touched.
  new ConfigResolver({ profile }).resolve(resolve("rebar.config"));
  for (const tree of trees) {
    refuseUncommittedChanges(tree);
    refuseOtherFilters(tree);
  }
  writeFileSync(join(gitDirectory, PROFILE_FILE), `${profile}\n`);
  runGit(root, ["config", "--local", `${SECTION}.process`, shellCommand(command)]);
  // Otherwise git would stage the personal style whenever the filter failed to start.
  runGit(root, ["config", "--local", `${SECTION}.required`, "true"]);
  addAttributes(gitDirectory);
  return checkOutAgain(trees);
}

/** Returns how many files were checked out again, or nothing if no profile was installed. */
export function uninstall(command: string[]): number | undefined {
  const { root, gitDirectory, trees } = openClone(command);
  if (installedProfile(root) === undefined) return undefined;
  for (const tree of trees) refuseUncommittedChanges(tree);
  removeAttributes(gitDirectory);
  let count: number;
  try {
    count = checkOutAgain(trees);
  } catch (error) {
    // Files in the personal style may remain, and they need the filter.
    addAttributes(gitDirectory);
    throw error;
  }
  tryGit(root, ["config", "--local", "--remove-section", SECTION]);
  rmSync(join(gitDirectory, PROFILE_FILE));
  return count;
}

function openClone(command: string[]) {
  const ask = (cwd: string, flag: string) => `${runGit(cwd, ["rev-parse", flag])}`.slice(0, -1);
  const root = ask(".", "--show-toplevel");
  // The command in the configuration may name a Node.js or a Platen that has since moved.
  const trees = WorkTree.allOf(root, ["-c", `${SECTION}.process=${shellCommand(command)}`]);
  return { root, gitDirectory: resolve(root, ask(root, "--git-common-dir")), trees };
}

function checkOutAgain(trees: WorkTree[]): number {
  return trees.reduce((count, tree) => count + tree.checkOutAgain(), 0);
}

function refuseUncommittedChanges(tree: WorkTree): void {
  const names = tree.uncommittedFiles().map((path) => relative(".", join(tree.root, path)));
  if (names.length === 0) return;
  const rest = names.length - MOST_NAMES_SHOWN;
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
  throw new UserError(`there are uncommitted changes in ${shown}: commit or stash them first`);
}

/** A file has only one filter, and the one that ours would displace may be encrypting it. */
function refuseOtherFilters(tree: WorkTree): void {
  const other = tree.filteredFiles().find(({ filter }) => filter !== FILTER_NAME);
  if (other === undefined) return;
  throw new UserError(`${other.path} already goes through the git filter "${other.filter}"`);
}

function shellCommand(words: string[]): string {
  return words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}

/** The lines of `.git/info/attributes` that send Erlang files through the filter. */
const PATTERNS = [...ERLANG_EXTENSIONS.map((extension) => `*${extension}`), ...ERLANG_FILE_NAMES];
const BLOCK = /^# platen: begin\r?\n.*?^# platen: end\r?\n/ms;

/** The block goes first, so that the user's own lines overrule it. */
function addAttributes(gitDirectory: string): void {
  const lines = PATTERNS.map((pattern) => `${pattern} filter=${FILTER_NAME}\n`);
  replaceBlock(gitDirectory, `# platen: begin\n${lines.join("")}# platen: end\n`);
}

function removeAttributes(gitDirectory: string): void {
  replaceBlock(gitDirectory, "");
}

function replaceBlock(gitDirectory: string, block: string): void {
  const path = join(gitDirectory, "info", "attributes");
  const text = block + (existsSync(path) ? readFileSync(path, "latin1").replace(BLOCK, "") : "");
  mkdirSync(dirname(path), { recursive: true });
  if (text === "") rmSync(path, { force: true });
  else writeFileSync(path, text, "latin1");
}
