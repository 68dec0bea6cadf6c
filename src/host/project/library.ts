/** The code round a project: its dependencies on disk, and OTP. */
import { basename, delimiter, dirname, join } from "node:path";
import { memoized } from "../../common/memoized.js";
import { OTP_RELEASES, otpApplicationOf } from "../otp/otp-table.js";
import { exists } from "../system/disk.js";
import { isWithin } from "../system/paths.js";
import { withoutVersion } from "./application.js";
import { type BuildFile, makeFolder } from "./build-file.js";
import type { Erlang } from "./erlang.js";
import { namesIn } from "./term-files.js";

export interface OwnApplication {
  name: string;
  folder: string;
  /** Whether it is a sample or an example, whose modules take the place of no others. */
  isAside: boolean;
}

/** The folders into which the tools of one build fetch dependencies. */
export function shelvesOf(build: BuildFile): string[] {
  const { folder } = build;
  const profiles = ["default", ...namesIn(join(folder, "_build"))];
  return [
    join(folder, "_checkouts"),
    ...profiles.map((profile) => join(folder, "_build", profile, "lib")),
    ...new Set([makeFolder(build, "DEPS_DIR") ?? join(folder, "deps"), join(folder, "deps")]),
  ];
}

export class Library {
  /** The folder of each. */
  readonly applications = new Map<string, string>();
  /** Whether a build tool has fetched any. */
  readonly hasDependencies: boolean;
  private modules: Map<string, string> | undefined;
  /** Those of `modules` that the project's own applications have. */
  private readonly ownModules = new Set<string>();

  /** `own` are the project's applications, whose generated modules are only in `ebin`. */
  constructor(
    fetchedInto: readonly string[],
    private readonly own: readonly OwnApplication[],
    private readonly extraFolders: readonly string[],
    private readonly erlang: Erlang,
  ) {
    const shelves = [...fetchedInto];
    const isOwn = (name: string) => own.some((each) => each.name === name);
    this.hasDependencies = shelves.some((shelf) =>
      namesIn(shelf).some((name) => !isOwn(name) && hasCode(join(shelf, name))),
    );
    shelves.push(
      ...(process.env.ERL_LIBS ?? "").split(delimiter).filter(Boolean),
      ...(erlang.folder ? [erlang.folder] : []),
    );
    const folders = shelves.flatMap((shelf) =>
      namesIn(shelf)
        .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
        .map((name) => join(shelf, name)),
    );
    const found = folders.map((folder) => ({ name: withoutVersion(folder), folder }));
    for (const { name, folder } of [...own, ...found]) {
      if (!this.applications.has(name) && hasCode(folder)) this.applications.set(name, folder);
    }
  }

  /**
   * A `.beam`, or else a source. Nothing for a module of OTP that our table has: that is the same on
   * every machine. Only an Erlang newer than the table knows better.
   */
  fileOf(module: string): string | undefined {
    this.modules ??= this.index();
    const file = this.modules.get(module);
    const { folder, release } = this.erlang;
    const isInstalled = file !== undefined && folder !== undefined && isWithin(folder, file);
    return isInstalled && OTP_RELEASES.includes(release) && otpApplicationOf(module)
      ? undefined
      : file;
  }

  /** Whether OTP or a dependency has the module, and no application that the project builds. */
  hasForeign(module: string): boolean {
    if (this.fileOf(module) === undefined) return otpApplicationOf(module) !== undefined;
    return !this.ownModules.has(module);
  }

  /** The files that may hold a module's code, OTP's too: its `.beam`, and then its source. */
  codeOf(module: string): string[] {
    this.modules ??= this.index();
    const file = this.modules.get(module);
    if (!file?.endsWith(".beam")) return file ? [file] : [];
    const sources = join(dirname(file), "..", "src");
    const source = this.namesBelow(sources).find((name) => basename(name) === `${module}.erl`);
    return source ? [file, join(sources, source)] : [file];
  }

  /** Those that are on disk, in the folder of an application. */
  modulesIn(folder: string): string[] {
    this.modules ??= this.index();
    return [...this.modules].flatMap(([module, file]) => (isWithin(folder, file) ? module : []));
  }

  private readonly namesBelow = memoized((folder: string) => namesIn(folder, true));

  applicationOf(module: string): string | undefined {
    const file = this.fileOf(module);
    if (file === undefined) return otpApplicationOf(module);
    return [...this.applications].find(([, folder]) => file.startsWith(join(folder, "/")))?.[0];
  }

  private index(): Map<string, string> {
    const modules = new Map<string, string>();
    const add = (folder: string, pattern: RegExp, own?: OwnApplication) => {
      const names = namesIn(folder, basename(folder) === "src").filter((name) =>
        pattern.test(name),
      );
      for (const name of names) {
        const module = basename(name).replace(pattern, "");
        if (modules.has(module) || (own?.isAside && otpApplicationOf(module))) continue;
        modules.set(module, join(folder, name));
        if (own) this.ownModules.add(module);
      }
      return names.length > 0;
    };
    for (const folder of this.extraFolders) add(folder, /\.beam$/);
    const ownIn = new Map(this.own.map((each) => [each.folder, each]));
    const rank = (folder: string) => Number(!!ownIn.get(folder)?.isAside);
    for (const folder of [...this.applications.values()].sort((a, b) => rank(a) - rank(b))) {
      const own = ownIn.get(folder);
      if (!add(join(folder, "ebin"), /\.beam$/, own)) add(join(folder, "src"), /\.[exy]rl$/, own);
    }
    return modules;
  }
}

function hasCode(folder: string): boolean {
  return ["ebin", "src", "include"].some((part) => exists(join(folder, part)));
}
