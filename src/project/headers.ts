/** Finds the file that an include names. */
import { join, resolve } from "node:path";
import type { Include } from "../analysis/source-file.js";
import { memoized } from "../common/memoized.js";
import { isFile, realPathOf } from "../system/paths.js";

export class HeaderFinder {
  private readonly realFile = memoized((path: string) =>
    isFile(path) ? realPathOf(path) : undefined,
  );

  /** `applications` has the folder of each, for `-include_lib`. */
  constructor(private readonly applications: ReadonlyMap<string, string>) {}

  /** As epp does: `$VAR` first, then the path, and for `-include_lib` the application. */
  find(
    { name: written, isLibrary }: Include,
    from: string,
    includePath: readonly string[],
  ): string | undefined {
    const name = written.replace(
      /^\$(\w+)(?=\/)/,
      (whole, variable) => process.env[variable] ?? whole,
    );
    for (const folder of [from, ...includePath]) {
      const path = this.realFile(resolve(folder, name));
      if (path !== undefined) return path;
    }
    const [application, ...rest] = name.split("/");
    const folder = isLibrary ? this.applications.get(application) : undefined;
    return folder && this.realFile(join(folder, ...rest));
  }
}
