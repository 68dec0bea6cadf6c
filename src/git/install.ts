/** Sets up the clone of the current folder: a profile, the merge driver, or both. */
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { installedProfile, PROFILE_FILE } from "../host/config/installed-profile.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { UserError } from "../host/system/errors.js";
import { gitAnswer, runGit } from "../host/system/git.js";
import { writeOwnAttributes } from "./attributes-file.js";
import { MEMORY_FILE } from "./form-memory.js";
import { NAME, quoted } from "./other-drivers.js";
import { outOfReach, PROGRAM_FOLDER, reachWarnings } from "./program-copy.js";
import { SCRIPTS_FILE, storeExports } from "./script-store.js";
import {
  filesDroppedBy,
  readConfigurations,
  ScriptRecorder,
  unknownScripts,
} from "./trust-scripts.js";
import { WorkTree } from "./work-tree.js";

const FILTER = `filter.${NAME}`;
const DRIVER = `merge.${NAME}`;
/** A filter that was installed without it shows the profile outside `files` too, and has to go on so. */
export const KEEP_TO_FILES = "keep-to-files";
const MOST_NAMES_SHOWN = 5;

export interface Installed {
  profile?: string;
  hasDriver: boolean;
}

export function whatIsInstalled(): Installed {
  const { root } = openClone();
  return { profile: installedProfile(root), hasDriver: setting(root, `${DRIVER}.driver`) !== "" };
}

/** Each reason to install again. */
export function faultsOfInstall(): string[] {
  const { root } = openClone();
  const commands = [`${FILTER}.process`, `${DRIVER}.driver`].map((key) => setting(root, key));
  if (commands.join("") === "") return [];
  const words = commands.flatMap((command) =>
    [...command.matchAll(/'((?:[^']|'\\'')*)'(?!\\)/g)]
      .slice(0, 2)
      .map(([, word]) => word.replaceAll("'\\''", "'")),
  );
  // The executable's command has one path, and then the word `git`.
  const paths = [...new Set(words)].filter((word) => isAbsolute(word));
  const missing = paths.filter((path) => !existsSync(path));
  const unknown = unknownScripts(new WorkTree(root, []), installedProfile(root));
  return [
    ...missing.map((path) => `${path} is gone: run "platen git install" again`),
    ...reachWarnings(root, paths.filter(existsSync)),
    ...unknown.map(({ message }) => message),
  ];
}

export function filterKeepsToFiles(root: string): boolean {
  return setting(root, `${FILTER}.process`).includes(KEEP_TO_FILES);
}

export interface Trusted {
  /** The scripts that were run, from the top of the work tree. */
  paths: string[];
  /** Of the configurations that could not be read. */
  faults: string[];
}

/**
 * Runs the JavaScript configurations and stores what they export, for git's runs. Those of other
 * work trees are left, since the user may not have looked at them. `profile` is one to be installed.
 */
export function trustScripts(profile: string | undefined, platen: string[]): Trusted {
  const { root } = openClone();
  const recorder = new ScriptRecorder(root);
  if (profile !== undefined) {
    // Throws for an unknown profile or a bad configuration, while nothing has been touched.
    new ConfigResolver({ profile }, recorder).resolve(resolve("rebar.config"));
  }
  const trees = treesAsInstalled(root, platen);
  const installed = installedProfile(root);
  const faults = readConfigurations(trees[0], profile ?? installed, recorder);
  // A file that the scripts now leave out will go to git as it is, so it must not show the profile.
  const dropped = (installed === undefined ? [] : trees).map((tree) => ({
    tree,
    paths: filesDroppedBy(recorder.exports, tree, filterKeepsToFiles(root)),
  }));
  for (const { tree, paths } of dropped) refuseUncommittedChanges(tree, tree.unstagedAmong(paths));
  storeExports(root, recorder.exports);
  for (const { tree, paths } of dropped) tree.checkOutAgain((path) => paths.has(path));
  return {
    paths: recorder.exports.map(({ path }) => path),
    faults: faults.map(({ message }) => message),
  };
}

/** `platen` is Node.js and the script that it runs. Returns how many files were checked out again. */
export function installProfile(profile: string, platen: string[]): number {
  const clone = openClone();
  const { root, gitDirectory } = clone;
  for (const tree of treesAsInstalled(root, platen)) {
    refuseUncommittedChanges(tree);
    // Checking out again what another filter may be encrypting is not ours to do.
    refuseOthers(tree, "filter", ["unset"], "git filter");
  }
  setFilterCommand(root, platen, true);
  writeFileSync(join(gitDirectory, PROFILE_FILE), `${profile}\n`);
  // Otherwise git would stage the personal style whenever the filter failed to start.
  runGit(root, ["config", "--local", `${FILTER}.required`, "true"]);
  writeAttributes(clone, true);
  return checkOutAgain(WorkTree.allOf(root, []));
}

/** Keeps the profile and any edits. Returns how many files of this work tree were checked out again. */
export function renewProfile(platen: string[]): number {
  const { root } = openClone();
  setFilterCommand(root, platen, filterKeepsToFiles(root));
  const tree = new WorkTree(root, []);
  const edited = new Set(tree.uncommittedFiles());
  return tree.checkOutAgain((path) => !edited.has(path));
}

/** Returns how many files were checked out again, or nothing if no profile was installed. */
export function uninstallProfile(platen: string[]): number | undefined {
  const clone = openClone();
  const { root, gitDirectory } = clone;
  if (installedProfile(root) === undefined) return undefined;
  const trees = treesAsInstalled(root, platen);
  for (const tree of trees) refuseUncommittedChanges(tree);
  writeAttributes(clone, false);
  let count: number;
  try {
    count = checkOutAgain(trees);
  } catch (error) {
    // Files in the personal style may remain, and they need the filter.
    writeAttributes(clone, true);
    throw error;
  }
  removeSection(root, FILTER);
  rmSync(join(gitDirectory, PROFILE_FILE));
  rmSync(join(gitDirectory, MEMORY_FILE), { force: true });
  return count;
}

export function installDriver(platen: string[]): void {
  const clone = openClone();
  const { root } = clone;
  refuseOthers(new WorkTree(root, []), "merge", ["set", "text"], "merge driver");
  // Git would take a command that cannot start for a conflict, and show ours without markers.
  const words = outOfReach(root, platen).map((word) => quoted(word).replaceAll("%", "%%"));
  const command =
    `if test -x ${words[0]} && test -f ${words.at(-1)}; then ${words.join(" ")} git merge %O %A %B %L %P; ` +
    "else git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B; fi";
  runGit(root, ["config", "--local", `${DRIVER}.name`, "Platen: format, then merge"]);
  runGit(root, ["config", "--local", `${DRIVER}.driver`, command]);
  writeAttributes(clone);
}

/** Returns whether it was installed. */
export function uninstallDriver(): boolean {
  const clone = openClone();
  if (!removeSection(clone.root, DRIVER)) return false;
  writeAttributes(clone);
  return true;
}

/** Removes what the filter and the driver share, unless one of them is installed. */
export function removeLeftovers(): void {
  const { root, gitDirectory } = openClone();
  if (setting(root, `${FILTER}.process`) || setting(root, `${DRIVER}.driver`)) return;
  for (const name of [SCRIPTS_FILE, PROGRAM_FOLDER]) {
    rmSync(join(gitDirectory, name), { recursive: true, force: true });
  }
}

interface Clone {
  root: string;
  gitDirectory: string;
}

function openClone(): Clone {
  const ask = (cwd: string, flag: string) => `${runGit(cwd, ["rev-parse", flag])}`.slice(0, -1);
  const root = ask(".", "--show-toplevel");
  return { root, gitDirectory: resolve(root, ask(root, "--git-common-dir")) };
}

function setting(root: string, key: string): string {
  return gitAnswer(root, ["config", "--local", key]) ?? "";
}

/** Returns whether it was there. */
function removeSection(root: string, section: string): boolean {
  const keys = gitAnswer(root, ["config", "--local", "--get-regexp", `^${section}\\.`]);
  if (keys !== undefined) runGit(root, ["config", "--local", "--remove-section", section]);
  return keys !== undefined;
}

/** The command in the configuration may name a Node.js or a Platen that has since moved. */
function treesAsInstalled(root: string, platen: string[]): WorkTree[] {
  const command = filterCommand(platen, filterKeepsToFiles(root));
  return WorkTree.allOf(root, ["-c", `${FILTER}.process=${command}`]);
}

function setFilterCommand(root: string, platen: string[], keepsToFiles: boolean): void {
  const command = filterCommand(outOfReach(root, platen), keepsToFiles);
  runGit(root, ["config", "--local", `${FILTER}.process`, command]);
}

function filterCommand(platen: string[], keepsToFiles: boolean): string {
  const flags = keepsToFiles ? [`--${KEEP_TO_FILES}`] : [];
  return [...platen, "git", "filter", ...flags].map(quoted).join(" ");
}

function checkOutAgain(trees: WorkTree[]): number {
  return trees.reduce((count, tree) => count + tree.checkOutAgain(), 0);
}

function refuseUncommittedChanges(tree: WorkTree, changed = tree.uncommittedFiles()): void {
  const names = changed.map((path) => relative(".", join(tree.root, path)));
  if (names.length === 0) return;
  const rest = names.length - MOST_NAMES_SHOWN;
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
  throw new UserError(`there are uncommitted changes in ${shown}: commit or stash them first`);
}

function refuseOthers(tree: WorkTree, attribute: string, harmless: string[], noun: string): void {
  const other = tree.filesWith(attribute).find(({ value }) => ![NAME, ...harmless].includes(value));
  if (other === undefined) return;
  throw new UserError(`${other.path} already goes through the ${noun} "${other.value}"`);
}

function writeAttributes(
  { root, gitDirectory }: Clone,
  hasFilter = existsSync(join(gitDirectory, PROFILE_FILE)),
): void {
  const hasDriver = setting(root, `${DRIVER}.driver`) !== "";
  writeOwnAttributes(gitDirectory, [
    ...(hasFilter ? [`filter=${NAME}`] : []),
    ...(hasDriver ? [`merge=${NAME}`] : []),
  ]);
}
