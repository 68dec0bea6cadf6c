import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/** Compiles a CommonJS bundle to a function of `require`, `__filename` and `__dirname`. */
export function compileBundle(path: string, cachedData?: Uint8Array): Script {
  const code = `(function (require, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
  return new Script(code, { filename: path, cachedData });
}

/** V8 checks the bytecode against its own version, but not against the machine. */
export function codeCachePath(bundle: string): string {
  return `${bundle}.${process.platform}-${process.arch}.v8`;
}
