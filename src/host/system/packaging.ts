/** How the running program reaches its other parts: as files of a package, or inside one executable. */
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";

export interface Packaging {
  /** A dependency, a module of Node.js, or one of our bundles. */
  require(name: string): unknown;
  /** If threads are web workers and not those of Node.js, the script that they all start at. */
  webWorkerEntry: string | undefined;
  /** Starts this program again. Absolute, since an editor may run git with another `PATH`. */
  command(): string[];
  /** Whether the runtime can run an ES module a second time. */
  canReloadModules: boolean;
  runsOnV8: boolean;
}

/** The executable's entry point replaces its members, before anything else runs. */
export const packaging: Packaging = {
  require: (name) => createRequire(import.meta.filename)(name),
  webWorkerEntry: undefined,
  command: () => [process.execPath, realpathSync(process.argv[1])],
  canReloadModules: false,
  runsOnV8: true,
};

/** Modules that cost start-up time. */
interface LazyModules {
  cosmiconfig: typeof import("cosmiconfig");
  diff: typeof import("diff");
  editorconfig: typeof import("editorconfig");
  ignore: typeof import("ignore");
  "node:buffer": typeof import("node:buffer");
  "node:child_process": Pick<typeof import("node:child_process"), "spawn" | "spawnSync">;
  "node:crypto": typeof import("node:crypto");
  "node:os": typeof import("node:os");
  "node:tty": typeof import("node:tty");
  "node:url": typeof import("node:url");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
  "node:zlib": typeof import("node:zlib");
  picocolors: typeof import("picocolors");
  picomatch: typeof import("picomatch");
  "smol-toml": typeof import("smol-toml");
}

const loaded: Partial<LazyModules> = {};

let mayStartPrograms = true;

/** Makes every later attempt on this thread to start a program fail, as if it were not installed. */
export function forbidPrograms(): void {
  mayStartPrograms = false;
}

const REFUSAL = "the project is not trusted";
const NO_PROGRAMS: unknown = {
  spawnSync: () => ({ status: null, error: new Error(REFUSAL) }),
  spawn() {
    throw new Error(REFUSAL);
  },
};

/** Loads a module at the first call that needs it. Whatever starts a program comes through here. */
export function load<Name extends keyof LazyModules>(name: Name): LazyModules[Name] {
  if (name === "node:child_process" && !mayStartPrograms) return NO_PROGRAMS as LazyModules[Name];
  loaded[name] ??= packaging.require(name) as LazyModules[Name];
  return loaded[name] as LazyModules[Name];
}
