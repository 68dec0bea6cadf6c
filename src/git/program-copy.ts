/** A Platen or a Node.js that lies in the work tree could be replaced by a branch, so git runs a copy. */
import { cpSync, existsSync, readFileSync, realpathSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { UserError } from "../host/system/errors.js";
import { gitDirectoryOf, isInReachOfBranches } from "./branch-reach.js";

export const PROGRAM_FOLDER = "platen-program";

interface Manifest {
  files?: string[];
  dependencies?: Record<string, string>;
}

/** `platen` is the executable, or Node.js and the package's script. So is the result. */
export function outOfReach(root: string, [program, script]: string[]): string[] {
  const folder = join(gitDirectoryOf(root), PROGRAM_FOLDER);
  const command = [program];
  if (isInReachOfBranches(root, program)) {
    command[0] = join(folder, basename(program));
    replace(command[0], (copy) => cpSync(program, copy, { dereference: true }));
  }
  if (script === undefined) return command;
  if (!isInReachOfBranches(root, script)) return [...command, script];
  const [source, target] = [dirname(dirname(script)), join(folder, "package")];
  replace(target, (copy) => copyPlaten(source, copy));
  return [...command, join(target, relative(source, script))];
}

/** What is to be said of an installed command, or of the running one, that a branch could replace. */
export function reachWarnings(root: string, platen: string[]): string[] {
  return platen
    .filter((path) => isInReachOfBranches(root, path))
    .map((path) => `git runs ${path}, which a branch could replace: run "platen git install"`);
}

/** The old copy stays until the new one is whole. */
function replace(target: string, write: (copy: string) => void): void {
  const copy = `${target}.new`;
  rmSync(copy, { recursive: true, force: true });
  write(copy);
  rmSync(target, { recursive: true, force: true });
  renameSync(copy, target);
}

function copyPlaten(source: string, target: string): void {
  for (const name of ["package.json", ...(manifestOf(source).files ?? [])]) {
    cpSync(join(source, name), join(target, name), { recursive: true, dereference: true });
  }
  copyDependencies(source, target, []);
}

/** All of them, since Node.js would look for a missing one in the work tree above. */
function copyDependencies(source: string, target: string, dependents: string[]): void {
  for (const name of Object.keys(manifestOf(source).dependencies ?? {})) {
    const from = packageNamed(name, source);
    if (dependents.includes(from)) continue;
    const to = join(target, "node_modules", name);
    const filter = (path: string) => path !== join(from, "node_modules");
    cpSync(from, to, { recursive: true, dereference: true, filter });
    copyDependencies(from, to, [...dependents, from]);
  }
}

/** As Node.js finds it. `require.resolve` would heed `exports`, which may hide the package's folder. */
function packageNamed(name: string, folder: string): string {
  const place = join(folder, "node_modules", name);
  if (existsSync(join(place, "package.json"))) return realpathSync(place);
  if (dirname(folder) !== folder) return packageNamed(name, dirname(folder));
  throw new UserError(`cannot copy Platen out of the work tree: its dependency ${name} is missing`);
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}
