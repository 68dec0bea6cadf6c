/** For a project that the user has only opened to read, and from which nothing may run. */
import { forbidPrograms } from "../host/system/packaging.js";

/** Not even git, which runs what the repository's own `.git/config` names, just to list files. */
export function startNoPrograms(): void {
  forbidPrograms();
}
