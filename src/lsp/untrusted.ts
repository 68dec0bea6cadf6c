/** For a project that the user has only opened to read, and from which nothing may run. */
import { packaging } from "../host/system/packaging.js";

/**
 * Makes every later attempt to start a program fail, as if it were not installed. The server starts
 * only git, but git runs what the repository's own `.git/config` names, even to list files.
 */
export function startNoPrograms(): void {
  const { require: original } = packaging;
  const spawnSync = () => ({ status: null, error: new Error("the project is not trusted") });
  packaging.require = (name) => (name === "node:child_process" ? { spawnSync } : original(name));
}
