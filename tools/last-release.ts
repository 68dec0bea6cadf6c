/** The last release, built from git history: what today's build is held against. */

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { EXECUTABLE, PROJECT_ROOT } from "./project.js";

export const LAST_RELEASE = "b5db300";

/**
 * Builds the release's package in `folder`, and returns its command as a program and its first
 * argument. It uses today's build tools, which spares installing its own.
 */
export function buildRelease(folder: string, commit = LAST_RELEASE): string[] {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync("git", ["archive", commit], {
    cwd: PROJECT_ROOT,
    maxBuffer: Infinity,
  });
  execFileSync("tar", ["x"], { cwd: folder, input });
  symlinkSync(join(PROJECT_ROOT, "node_modules"), join(folder, "node_modules"));
  runFirstStep("build", folder);
  return [process.execPath, join(folder, "bin/platen.js")];
}

/** Builds the release's executable where `buildRelease` has built its package, and returns its command. */
export function buildReleaseExecutable(folder: string): string[] {
  runFirstStep("build:executable", folder);
  return [join(folder, relative(PROJECT_ROOT, EXECUTABLE))];
}

/** Of one of the release's own npm scripts. The further steps of a build only write the types. */
function runFirstStep(script: string, folder: string): void {
  const { scripts } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  execFileSync("npx", scripts[script].split(" && ")[0].split(" "), { cwd: folder });
}
