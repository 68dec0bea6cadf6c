/** Finds the file that an include names. */
import { join, resolve } from "node:path";
import type { Include } from "../analysis/source-file.js";
import { memoized } from "../common/memoized.js";
import { isFile, realPathOf } from "../system/paths.js";
import { otpHeader } from "./otp-table.js";

/** Starts the path of a header that our table of OTP stands in for. No file has such a path. */
const STAND_IN = "OTP:";

export class HeaderFinder {
  private readonly realFile = memoized((path: string) =>
    isFile(path) ? realPathOf(path) : undefined,
  );

  /** `applications` has the folder of each, for `-include_lib`. */
  constructor(
    private readonly applications: ReadonlyMap<string, string>,
    private readonly oldestRelease: number,
  ) {}

  /** The text of what `find` gave, if that is no file. */
  readonly standIn = memoized((path: string) =>
    path.startsWith(STAND_IN)
      ? otpHeader(path.slice(STAND_IN.length), this.oldestRelease)
      : undefined,
  );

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
    const file = folder && this.realFile(join(folder, ...rest));
    return (
      file ??
      (isLibrary && this.standIn(STAND_IN + name) !== undefined ? STAND_IN + name : undefined)
    );
  }
}
