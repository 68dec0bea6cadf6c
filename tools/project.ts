import { devNull } from "node:os";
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

/** For programs that need no network, and must not read the user's git configuration. */
export const PLAIN_ENVIRONMENT: NodeJS.ProcessEnv = {
  ...process.env,
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  // Node.js would load them all at each start.
  NODE_EXTRA_CA_CERTS: undefined,
};
