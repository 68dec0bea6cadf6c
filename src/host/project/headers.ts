/** Finds the file that an include names. */
import { dirname, join, resolve } from "node:path";
import type { Include } from "../../analysis/preprocess/source-file.js";
import { memoized } from "../../common/memoized.js";
import { otpHeader } from "../otp/otp-table.js";
import { isFile, realPathOf } from "../system/paths.js";

/** Starts the path of a header that our table of OTP stands in for. No file has such a path. */
const STAND_IN = "OTP:";

export class HeaderFinder {
  private readonly at = memoized((path: string) =>
    isFile(path) ? { path: realPathOf(path), folder: realPathOf(dirname(path)) } : undefined,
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

  /** The real path. */
  find(
    { name, isLibrary }: Include,
    from: string,
    includePath: readonly string[],
  ): string | undefined {
    return this.pathsOn(includePath)(from)(isLibrary)(name);
  }

  /** The modules of a folder mostly include the same headers. */
  private readonly pathsOn = memoized((includePath: readonly string[]) =>
    memoized((from: string) =>
      memoized((isLibrary: boolean) =>
        memoized((name: string) => this.locate({ name, isLibrary }, from, includePath)?.path),
      ),
    ),
  );

  /**
   * As epp does: `$VAR` first, then the path, and for `-include_lib` the application. `folder` is
   * where the header's own includes are looked for: that of the link, if it is one.
   */
  locate(
    { name: written, isLibrary }: Include,
    from: string,
    includePath: readonly string[],
  ): { path: string; folder: string } | undefined {
    const name = written.replace(
      /^\$(\w+)(?=\/)/,
      (whole, variable) => process.env[variable] ?? whole,
    );
    for (const folder of [from, ...includePath]) {
      const found = this.at(resolve(folder, name));
      if (found !== undefined) return found;
    }
    if (!isLibrary) return undefined;
    const [application, ...rest] = name.split("/");
    const folder = this.applications.get(application);
    const found = folder === undefined ? undefined : this.at(join(folder, ...rest));
    if (found !== undefined) return found;
    const path = STAND_IN + name;
    return this.standIn(path) === undefined ? undefined : { path, folder: dirname(path) };
  }
}
