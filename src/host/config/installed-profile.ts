/** Where a clone records the profile that its work tree shows. Reading it starts no process. */

import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The file, in the git directory that all work trees of a clone share, that holds the name. */
export const PROFILE_FILE = "platen-profile";

const profilesByFolder = new Map<string, string | undefined>();

/**
 * The profile that `platen git install` set in the clone that holds `path`, which may be a file or
 * a folder and need not exist. Answers are kept until `forgetInstalledProfiles`.
 */
export function installedProfile(path: string): string | undefined {
  const absolute = resolve(path);
  if (profilesByFolder.has(absolute)) return profilesByFolder.get(absolute);
  const gitDirectory = commonGitDirectory(absolute);
  const parent = dirname(absolute);
  let profile: string | undefined;
  if (gitDirectory !== undefined) profile = readLine(join(gitDirectory, PROFILE_FILE));
  else if (parent !== absolute) profile = installedProfile(parent);
  profilesByFolder.set(absolute, profile);
  return profile;
}

/** For a process that outlives an install or an uninstall. */
export function forgetInstalledProfiles(): void {
  profilesByFolder.clear();
}

/** Nothing unless `folder` is the top of a work tree. */
export function commonGitDirectory(folder: string): string | undefined {
  const dotGit = join(folder, ".git");
  try {
    const stats = statSync(dotGit, { throwIfNoEntry: false });
    if (stats === undefined) return undefined;
    if (stats.isDirectory()) return dotGit;
  } catch {
    // `folder` is a file, or is closed to us.
    return undefined;
  }
  // A linked work tree or a submodule has a file that names its git directory.
  const own = resolve(folder, readLine(dotGit)?.replace(/^gitdir: /, "") ?? ".git");
  return resolve(own, readLine(join(own, "commondir")) ?? ".");
}

function readLine(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8").replace(/\r?\n$/, "") || undefined;
  } catch {
    return undefined;
  }
}
