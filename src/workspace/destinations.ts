import { existsSync, realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { UserError } from "./errors.js";
import type { FoundFile } from "./find-files.js";
import { isWithin } from "./paths.js";

/**
 * Where each file goes under `out`: it keeps its path from the current folder or, if it lies
 * elsewhere, from the folder in which it was found. No result may replace another result, or
 * another source.
 */
export function destinationsUnder(out: string, files: readonly FoundFile[]): string[] {
  const owners = new Map(files.map(({ path, realPath }) => [realPath, path]));
  return files.map(({ path, root }) => {
    const destination = join(out, relative(isWithin(".", root) ? "." : root, path));
    const place = existsSync(destination) ? realpathSync.native(destination) : destination;
    const owner = owners.get(place) ?? path;
    if (owner !== path) {
      throw new UserError(`--out: both ${owner} and ${path} would end up as ${destination}`);
    }
    owners.set(place, path);
    return destination;
  });
}
