import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PROJECT_ROOT } from "../../project.js";

/** The bundle that users get. The source as tsx runs it is slower. */
export function builtLibrary(): Promise<typeof import("../../../src/index.js")> {
  return import(pathToFileURL(join(PROJECT_ROOT, "dist/index.js")).href);
}

export function builtTreeLibrary(): Promise<typeof import("../../../src/tree/index.js")> {
  return import(pathToFileURL(join(PROJECT_ROOT, "dist/tree.js")).href);
}
