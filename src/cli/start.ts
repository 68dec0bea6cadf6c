/**
 * Runs the command's bundle from the bytecode that the build saved, which spares compiling it.
 * V8 compiles as usual if another version of it made the bytecode.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { codeCachePath, compileBundle } from "./code-cache.js";

const bundle = join(import.meta.dirname, "cli.cjs");
const cache = codeCachePath(bundle);
const script = compileBundle(bundle, existsSync(cache) ? readFileSync(cache) : undefined);
script.runInThisContext()(require, bundle, import.meta.dirname);
