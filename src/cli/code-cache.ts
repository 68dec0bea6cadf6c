/** The bytecode that the build saves beside the command's bundle, which spares compiling it. */
import { readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

/** Compiles a CommonJS bundle to a function of `require`, `__filename` and `__dirname`. */
export function compileBundle(path: string, cachedData?: Uint8Array): Script {
  const code = `(function (require, __filename, __dirname) {${readFileSync(path, "utf8")}\n})`;
  return new Script(code, { filename: path, cachedData });
}

export function saveBytecode(bundle: string, script: Script): void {
  writeFileSync(`${bundle}.tmp`, Buffer.concat([stamp(), script.createCachedData()]));
  renameSync(`${bundle}.tmp`, `${bundle}.v8`);
}

/** Nothing unless this very Node.js saved it. */
export function savedBytecode(bundle: string): Uint8Array | undefined {
  try {
    const [saved, own] = [readFileSync(`${bundle}.v8`), stamp()];
    return own.equals(saved.subarray(0, own.length)) ? saved.subarray(own.length) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * V8 takes the bytecode of another Node.js that has the same V8, and then crashes. The size of the
 * executable tells two builds of one release apart.
 */
function stamp(): Buffer {
  const { version, versions, platform, arch, execPath } = process;
  return Buffer.from(`${[version, versions.v8, platform, arch, statSync(execPath).size]}\n`);
}
