/** Modules that cost start-up time, each loaded by the first call that needs it. */

import { createRequire } from "node:module";

interface LazyModules {
  cosmiconfig: typeof import("cosmiconfig");
  diff: typeof import("diff");
  ignore: typeof import("ignore");
  "node:child_process": typeof import("node:child_process");
  "node:crypto": typeof import("node:crypto");
  "node:os": typeof import("node:os");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
  picocolors: typeof import("picocolors");
  picomatch: typeof import("picomatch");
}

const requireModule = createRequire(import.meta.filename);

export function load<Name extends keyof LazyModules>(name: Name): LazyModules[Name] {
  return requireModule(name);
}
