import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT_ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The built command, as a program and its first argument. */
export const PLATEN = [process.execPath, join(PROJECT_ROOT, "bin/platen.js")];
