import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PROJECT_ROOT = fileURLToPath(new URL("..", import.meta.url));

export const EXECUTABLE = join(
  PROJECT_ROOT,
  process.platform === "win32" ? "out/platen.exe" : "out/platen",
);

/** The package's command, as a program and its first argument. */
export const NODE_COMMAND = [process.execPath, join(PROJECT_ROOT, "bin/platen.js")];

export const isExecutable = !!process.env.PLATEN_TEST_EXECUTABLE;

/** The command that tests and tools run. */
export const PLATEN = isExecutable ? [EXECUTABLE] : NODE_COMMAND;
