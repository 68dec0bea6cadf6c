import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/** Compiles a CommonJS bundle to a function of `require`, `__filename` and `__dirname`. */
export function compileBundle(path: string, cachedData?: Uint8Array): Script {
  const code = `(function (require, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
  return new Script(code, { filename: path, cachedData });
}

export function codeCachePath(bundle: string): string {
  return `${bundle}.v8`;
}
