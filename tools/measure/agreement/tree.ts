import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Texts by relative path. Read as Latin-1, so that every byte survives whatever the encoding. */
export type Tree = Map<string, string>;

/** The `.erl` and `.hrl` files under `root`. Links are not followed. */
export function readTree(root: string, isLeftOut?: (path: string) => boolean): Tree {
  const paths = sourcePaths(root, "").filter((path) => !isLeftOut?.(path));
  return new Map(paths.map((path) => [path, readFileSync(join(root, path), "latin1")]));
}

export function writeTree(root: string, tree: Tree): void {
  for (const [path, text] of tree) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, "latin1");
  }
}

function sourcePaths(root: string, below: string): string[] {
  return readdirSync(join(root, below), { withFileTypes: true }).flatMap((entry) => {
    const path = join(below, entry.name);
    if (entry.isDirectory()) return sourcePaths(root, path);
    return entry.isFile() && /\.[eh]rl$/.test(path) ? [path] : [];
  });
}
