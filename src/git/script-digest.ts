/** Tells one version of a JavaScript configuration from another, without running it. */
import { dirname, extname, resolve } from "node:path";
import { readBytes } from "../host/config/config-file.js";
import { isScript } from "../host/config/data-file.js";
import { isFile, realPathOf } from "../host/system/paths.js";
import { digestOf } from "../run/cache/entries.js";

/** Each quote may open one, so that an apostrophe in a comment hides nothing. */
const QUOTED_PATH = /["'`]([\w@./ -]+)(?=["'`])/g;
/** What `require` tries after a relative path. */
const ENDINGS = ["", ".js", ".json", "/index.js", "/index.json"];
const DATA = [".json", ".yaml", ".yml"];

/**
 * Covers the script, and the scripts and data files whose paths it has in quotes, and so on from
 * those. It misses a package and a computed path: their change leaves old options, but runs nothing.
 */
export function scriptDigest(file: string): string {
  const files = new Set([realPathOf(file)]);
  const digests: string[] = [];
  // The loop also visits what it adds.
  for (const each of files) {
    const bytes = readBytes(each);
    digests.push(digestOf(bytes));
    if (!isScript(each)) continue;
    for (const [, name] of new TextDecoder().decode(bytes).matchAll(QUOTED_PATH)) {
      const named = fileNamed(name, dirname(each));
      if (named !== undefined) files.add(realPathOf(named));
    }
  }
  return digestOf(digests.join());
}

function fileNamed(name: string, folder: string): string | undefined {
  return (name.startsWith(".") ? ENDINGS : [""])
    .map((ending) => resolve(folder, name + ending))
    .find((path) => (isScript(path) || DATA.includes(extname(path))) && isFile(path));
}
