/** A project as its build tool sees it: which files there are, and how each is compiled. */
import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { reachable } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { isOtpApplication } from "../otp/otp-table.js";
import { trackedFiles } from "../system/gitignore.js";
import { isFile, isWithin, realPathOf, slashedRelative } from "../system/paths.js";
import { walkFolder } from "../system/walk-folder.js";
import { dependenciesIn } from "./application.js";
import { type BuildFile, hasBuildFile, makeFolder } from "./build-file.js";
import { type Erlang, erlangFor } from "./erlang.js";
import { Library, shelvesOf } from "./library.js";
import { placesOfSources } from "./links.js";
import { type Additions, type FolderFacts, type Setup, Setups } from "./setup.js";
import { consult, keyOf, listed, namesIn } from "./term-files.js";

/** A module, a header, an escript or a grammar. All paths are absolute and real. */
export interface Unit {
  path: string;
  /** The folder in which the build sees it, where that is through a link. Each such folder has a unit. */
  linkedInto?: string;
  size: number;
  setup: Setup;
  application: string;
  isPublic: boolean;
  /** Whether the build compiles it, or may. What else there is counts only for its uses. */
  isBuilt: boolean;
  isGitIgnored: boolean;
}

/** Sources of modules that are generated, or written in another language. */
const FOREIGN = /\.(asn1?|proto|dtl|lfe|mib|peg|core|dia|thrift|gleam|erl\.(src|in))$/;

export class ProjectFiles {
  readonly units: Unit[];
  /** Every file, of whatever kind. */
  readonly paths: string[];
  /** The named files that a search does not find. */
  readonly added: string[];
  readonly erlang: Erlang;
  readonly library: Library;
  readonly unreadable: [folder: string, error: unknown][] = [];
  private readonly setups: Setups;
  /** The folders of the applications that it builds. */
  private readonly homes: string[];
  private readonly foreignNames: string[];

  /** `named` are files to take although a search would not find them. */
  constructor(
    readonly root: string,
    additions: Additions,
    named: readonly string[] = [],
  ) {
    this.erlang = erlangFor(root, additions.otp, additions.target);
    this.setups = new Setups(root, additions, this.erlang, () => this.paths);
    this.paths = walkFolder(root, (...problem) => this.unreadable.push(problem)).filter(
      (path) => !this.isInDependency(dirname(path)),
    );
    this.foreignNames = this.paths
      .filter((path) => FOREIGN.test(path))
      .map((path) => basename(path).replace(FOREIGN, ""));
    const places = placesOfSources(root, this.paths);
    this.added = named.map(realPathOf).filter((path) => !places.has(path));
    for (const path of this.added) places.set(path, [dirname(path)]);
    const found = new Set(places.keys());
    const folders = [...new Set([...places.values()].flat())];
    const generated = generatedModules(
      folders.filter((folder) => isWithin(root, folder)),
      found,
    );
    const sightings = [...found, ...generated].flatMap((path) =>
      this.compiledAmong(places.get(path) ?? [dirname(path)], path).map((folder) => [path, folder]),
    );
    this.units = sightings.map(([path, folder]) => {
      const { setup, application, isPublic, isBuilt, isData } = this.setups.of(folder);
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      const isGitIgnored = !found.has(path);
      const isRun = path.endsWith(".escript") && !isData;
      return {
        path,
        linkedInto: folder === dirname(path) ? undefined : folder,
        size,
        setup,
        application,
        isPublic,
        isGitIgnored,
        isBuilt: !isGitIgnored && (isBuilt || isRun) && !this.setups.isExcluded(path),
      };
    });
    const homes = new Map(
      folders.map(this.setups.of).map(({ home, application }) => [home, application]),
    );
    const isBuilt = (home: string) => this.setups.isBuiltApplication(home);
    this.homes = [...new Set([root, ...homes.keys()])].filter(isBuilt);
    const extraFolders = [
      ...listed(this.build.terms, "xref_extra_paths"),
      ...listed(listed(this.xrefConfig, "config"), "extra_paths"),
    ].map((each) => resolve(root, keyOf(each)));
    // A sample among the test data must not hide the application of the same name.
    const own = [...homes].sort(([one], [other]) => Number(isBuilt(other)) - Number(isBuilt(one)));
    this.library = new Library(
      [...new Set([root, ...homes.keys()])].flatMap((home) => shelvesOf(this.buildIn(home))),
      own.map(([folder, name]) => ({
        name,
        folder,
        isAside: !isBuilt(folder) || this.isExample(folder),
      })),
      extraFolders,
      this.erlang,
    );
  }

  get build(): BuildFile {
    return this.buildIn(this.root);
  }

  buildIn(folder: string): BuildFile {
    return this.setups.buildFileIn(folder);
  }

  /** The entries of xref_runner's configuration. */
  get xrefConfig(): BuildFile["terms"] {
    return listed(
      consult(join(this.root, "xref.config")).flatMap(({ parts }) => parts),
      "xref",
    );
  }

  /** For a file of the project, or of a dependency. */
  setupOf(path: string): Setup {
    return this.factsAt(path).setup;
  }

  /** Whether all the code that a file may call is on disk, as far as `module` goes. */
  isComplete(path: string, module: string): boolean {
    const isForeign =
      module.startsWith("Elixir.") || this.foreignNames.some((name) => module.startsWith(name));
    const { isBuilt, isForProfiles } = this.factsAt(path);
    return !isForeign && isBuilt && this.hasAllDependencies(isForProfiles);
  }

  /** Whether code beside OTP has the module. A dependency that is not on disk may have its namesake. */
  hasLibraryModule(module: string): boolean {
    const { library, erlang } = this;
    const file = library.fileOf(module);
    if (file !== undefined) return erlang.folder === undefined || !isWithin(erlang.folder, file);
    const files = this.homes.flatMap((home) => this.setups.buildFilesOf(home));
    return (
      !isOtpApplication(module) &&
      !library.applications.has(module) &&
      files.some((each) => dependenciesIn(each).includes(module))
    );
  }

  /** The applications that its own name as dependencies, and those that these name in turn, OTP's among them. */
  dependencies(withProfiles: boolean): Set<string> {
    const files = new Set(this.homes.flatMap((home) => this.setups.buildFilesOf(home)));
    const direct = [...files].flatMap((file) => [
      ...dependenciesIn(file),
      ...(withProfiles
        ? [...file.profiles.values()].flatMap(({ dependencies }) => dependencies)
        : []),
    ]);
    return reachable(direct, (name) => {
      const folder = isOtpApplication(name) ? undefined : this.library.applications.get(name);
      return folder === undefined ? [] : dependenciesIn(this.setups.buildFileIn(folder));
    });
  }

  isExample(home: string): boolean {
    return /(^|\/)(examples?|samples?|demos?)(\/|$)/.test(slashedRelative(this.root, home));
  }

  /** Whether a file is a module of the usual build, and no test, script or sample. */
  isInProgram(path: string): boolean {
    const { isBuilt, isForProfiles, home } = this.factsAt(path);
    const isLeftOut = isForProfiles || this.isExample(home) || this.setups.isExcluded(path);
    return isBuilt && !isLeftOut && /\.[exy]rl$/.test(path);
  }

  /** Of the folder that a file of the project lies in. */
  factsAt(path: string): FolderFacts {
    return this.setups.of(dirname(path));
  }

  /** Of the folders in which a file is seen, those to read it in. A header is read in its includers. */
  private compiledAmong(folders: readonly string[], path: string): readonly string[] {
    const built = folders.filter((folder) => this.setups.of(folder).isBuilt);
    const chosen = built.length > 0 ? built : folders;
    if (!path.endsWith(".hrl")) return chosen;
    return [chosen.find((folder) => this.setups.of(folder).isPublic) ?? chosen[0]];
  }

  /** Build tools put the dependencies of all applications on one path, so any may call any. */
  private readonly hasAllDependencies = memoized((withProfiles: boolean): boolean => {
    const { applications, hasDependencies } = this.library;
    const files = this.homes.flatMap((home) => this.setups.buildFilesOf(home));
    // Once a build tool has fetched dependencies, it has fetched whichever a script chose.
    if (!hasDependencies && files.some(({ choosesDependencies }) => choosesDependencies))
      return false;
    return [...this.dependencies(withProfiles)].every(
      (name) => applications.has(name) || isOtpApplication(name),
    );
  });

  /** What lies in a build tool's `deps` is another project's, unless git tracks it. */
  private readonly isInDependency = memoized((folder: string): boolean => {
    const parent = dirname(folder);
    if (folder === this.root || parent === folder) return false;
    const isShelf =
      parent !== this.root &&
      (parent === this.namedShelf() ||
        (basename(parent) === "deps" && hasBuildFile(dirname(parent))));
    return isShelf ? !this.trackedOn(parent).has(basename(folder)) : this.isInDependency(parent);
  });

  private readonly namedShelf = memoized<void, string | undefined>(() =>
    makeFolder(this.build, "DEPS_DIR"),
  );

  /** The names in a folder below which git tracks something. */
  private readonly trackedOn = memoized(
    (shelf: string) => new Set(Array.from(trackedFiles(shelf) ?? [], (name) => name.split("/")[0])),
  );
}

/** What git ignores in these folders is generated, and is compiled all the same. */
function generatedModules(folders: readonly string[], found: ReadonlySet<string>): string[] {
  return folders
    .flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
    .filter(
      (path) =>
        path.endsWith(".erl") && !found.has(path) && isFile(path) && !found.has(realPathOf(path)),
    )
    .filter((path) => !["xrl", "yrl"].some((ending) => found.has(path.slice(0, -3) + ending)));
}
