/** How the build tool treats the files of one folder. */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Compilation } from "../../analysis/module/compilation.js";
import type { Defines } from "../../analysis/preprocess/preprocessor.js";
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { exists } from "../system/disk.js";
import { foldersInRepository, isWithin } from "../system/paths.js";
import { applicationNameIn, looksLikeApplication } from "./application.js";
import { type BuildFile, hasAnyBuild, readBuildFile } from "./build-file.js";
import { compilationOf, profilesOf } from "./compilation-of.js";
import { type Erlang, minimumIn } from "./erlang.js";
import { joined, NOTHING, type Profile, type SourceFolder, without } from "./profile.js";
import { overridesIn } from "./rebar-config.js";
import { isUmbrellaOf } from "./root.js";
import { namesIn, readText } from "./term-files.js";

/** How the files of one folder are compiled. */
export interface Setup {
  compilation: Compilation;
  includePath: string[];
}

/** What flags and our own configuration add to the build's. */
export interface Additions {
  includes: string[];
  defines: Defines;
  harmlessTransforms?: string[];
  otp?: number;
  /** These settings for an application that has settings of its own. */
  at?(home: string): Pick<Additions, "includes" | "defines" | "harmlessTransforms" | "otp">;
  /** The release that an upgrade moves to. */
  target?: number;
}

export interface FolderFacts {
  setup: Setup;
  /** The folder of its application, and that one's name. */
  home: string;
  application: string;
  isPublic: boolean;
  /** Whether the build compiles it. Templates and test data count only for their uses. */
  isBuilt: boolean;
  /** Whether it holds samples, of which not even an escript is meant to run. */
  isData: boolean;
  /** Whether only some profile does, which may bring dependencies of its own. */
  isForProfiles: boolean;
}

/** What lies below a folder of such a name is data, even if it looks like an application. */
const HOLDS_SAMPLES = /^(templates?|fixtures?|test_?data)$/;

export class Setups {
  constructor(
    private readonly root: string,
    private readonly additions: Additions,
    private readonly erlang: Erlang,
    /** The path of each header of the project. */
    private readonly headers: () => readonly string[],
  ) {}

  readonly buildFileIn = memoized((folder: string) => readBuildFile(folder, this.erlang.release));

  readonly of = memoized((folder: string): FolderFacts => {
    const home = this.homeOf(folder);
    const application = this.nameIn(home);
    const files = this.buildFilesOf(home);
    const base = joined(files.map((file) => file.base));
    const all = joined(files.flatMap(profilesOf));
    const holds = ({ name, isRecursive }: SourceFolder) =>
      isRecursive ? isWithin(join(home, name), folder) : join(home, name, ".") === folder;
    const sources = this.sourceFoldersOf(home);
    const isTest = isWithin(join(home, "test"), folder);
    const isPublic = isWithin(join(home, "include"), folder);
    const isSource = sources.some(holds);
    const isExtra = [...all.sourceFolders, ...all.extraFolders].some(holds);
    const isBuilt =
      isSource ||
      isPublic ||
      isExtra ||
      (isTest && this.compilesTestsIn(folder, home)) ||
      base.includes.some((each) => isWithin(resolve(home, each), folder)) ||
      !this.isManaged(this.root);
    const isData = this.isData(folder, home);
    return {
      home,
      application,
      isPublic,
      isBuilt: isBuilt && !isData,
      isData,
      isForProfiles: isTest || (isExtra && !isSource),
      setup: this.setupIn(home)(isTest),
    };
  });

  /** Whether the application in `home` is one that the project builds. */
  readonly isBuiltApplication = memoized((home: string): boolean => {
    if (home === this.root || !isWithin(this.root, home)) return true;
    const name = basename(home);
    if (name.endsWith("_SUITE_data")) return false;
    const isListed = isUmbrellaOf(this.root, home) && !isUmbrellaOf(this.root, dirname(home));
    const isData =
      this.isManaged(this.root) && (HOLDS_SAMPLES.test(name) || /^(priv|tests?)$/.test(name));
    return isListed || (!isData && this.isBuiltApplication(dirname(home)));
  });

  /**
   * The umbrella's, if the application is one of its own, then the application's, the overrides, and
   * what the scripts and makefiles of other folders may add.
   */
  readonly buildFilesOf = memoized((home: string): BuildFile[] => {
    const own = this.buildFileIn(home);
    if (!isWithin(this.root, home)) return [own];
    const umbrella = this.umbrellaOf(home);
    const files = [...new Set([this.buildFileIn(umbrella ?? home), own])];
    const above = foldersInRepository(home);
    const isInRepository = exists(join(above[above.length - 1], ".git"));
    const others = [...above, join(home, "src"), join(home, "test")]
      .filter((folder) => isInRepository || isWithin(this.root, folder))
      .filter((folder) => folder !== home && folder !== umbrella)
      .map((folder) => this.passedDownFrom(folder));
    return [...this.withOverrides(files, home), ...others];
  });

  private withOverrides(files: BuildFile[], home: string): BuildFile[] {
    const umbrella = this.umbrellaOf(home);
    const above = this.buildFileIn(umbrella ?? this.root);
    const overrides = overridesIn(above.terms, this.nameIn(home), this.erlang.release);
    const blank = blankAt(above.folder);
    const added = overrides.flatMap((each) => (each.how === "del" ? [] : { ...blank, ...each }));
    // Not every release of rebar3 applies them to the application at the top.
    if (umbrella === home) return [...files, { ...blank, otherBuilds: added.flatMap(profilesOf) }];
    // An application that is no member can also be built alone, with all its own options.
    if (umbrella === undefined) return [...files, ...added];
    const isReplaced = overrides.some(({ how, hasOptions }) => how === "override" && hasOptions);
    const deleted = joined(overrides.flatMap(({ how, base }) => (how === "del" ? base : [])));
    const kept = files.map((file) => {
      const base = without(file.base, isReplaced ? file.base : deleted);
      // Only rebar3 heeds its overrides.
      const otherBuilds = [...file.otherBuilds, ...(file.isRebarAlone ? [] : [file.base])];
      return isReplaced || deleted.options.length > 0 ? { ...file, base, otherBuilds } : file;
    });
    return [...kept, ...added];
  }

  private readonly passedDownFrom = memoized((folder: string): BuildFile => {
    const { passedDown, choosesMacros, choosesDependencies } = this.buildFileIn(folder);
    if (isWithin(this.root, folder))
      return { ...blankAt(folder), otherBuilds: passedDown, choosesMacros, choosesDependencies };
    // A makefile above the project is mostly about other things, so only what it names counts.
    const named = passedDown.map((each): Profile => ({ ...each, unread: [] }));
    return { ...blankAt(folder), otherBuilds: named };
  });

  /** The folder whose build file lists the application. The root is its own. */
  private readonly umbrellaOf = memoized((home: string): string | undefined =>
    home === this.root
      ? home
      : foldersInRepository(dirname(home))
          .filter((folder) => isWithin(this.root, folder))
          .find((folder) => isUmbrellaOf(folder, home)),
  );

  private readonly isManaged = memoized(hasAnyBuild);
  private readonly nameIn = memoized(applicationNameIn);

  private readonly homeOf = memoized((folder: string): string => {
    const isHome = folder === this.root || looksLikeApplication(folder);
    return isHome || dirname(folder) === folder ? folder : this.homeOf(dirname(folder));
  });

  private isData(folder: string, home: string): boolean {
    const namesOnWay = (from: string, to: string) =>
      isWithin(from, to) ? relative(from, to).split(sep) : [];
    const [part, ...below] = namesOnWay(home, folder);
    return (
      !this.isBuiltApplication(home) ||
      (part !== "src" &&
        this.isManaged(this.root) &&
        below.some((name) => HOLDS_SAMPLES.test(name))) ||
      namesOnWay(this.root, folder).some((name) => name.endsWith("_SUITE_data"))
    );
  }

  /** rebar3 looks only in `test` itself, unless it is pointed at a folder of suites. */
  private compilesTestsIn(folder: string, home: string): boolean {
    return (
      folder === join(home, "test") ||
      !this.buildFilesOf(home).every(({ isRebarAlone }) => isRebarAlone) ||
      namesIn(folder).some((name) => /_(SUITE|tests?)\.erl$/.test(name))
    );
  }

  private sourceFoldersOf(home: string): SourceFolder[] {
    const files = this.buildFilesOf(home);
    const named = files.flatMap(({ base }) => base.sourceFolders);
    const isRecursive = files.every((file) => file.isRecursive);
    // rebar3 finds no application without `src`, so a list that lacks it must be meant as an addition.
    return named.some(({ name }) => join(name, ".") === "src")
      ? named
      : [{ name: "src", isRecursive }, ...named];
  }

  private readonly foldersBelow = memoized((folder: string): string[] => {
    const headers = namesIn(folder, true).filter((name) => name.endsWith(".hrl"));
    return [...new Set([folder, ...headers.map((name) => dirname(join(folder, name)))])];
  });

  private readonly setupIn = memoized((home: string) =>
    memoized((isTest: boolean): Setup => {
      const includePath = this.includePathOf(home, isTest);
      const files = this.buildFilesOf(home);
      const ambiguousHeaders = this.ambiguousHeadersOn(includePath, home);
      const compilation = compilationOf(
        this.root,
        files,
        isTest,
        this.additionsAt(home),
        this.erlangAt(home),
      );
      return { includePath, compilation: { ...compilation, ambiguousHeaders } };
    }),
  );

  private additionsAt(home: string): Additions {
    return isWithin(this.root, home)
      ? { ...this.additions, ...this.additions.at?.(home) }
      : this.additions;
  }

  /** A project within this one may support older releases, and its fixes must keep to those. */
  private erlangAt(home: string): Erlang {
    const { otp = minimumIn(this.umbrellaOf(home) ?? home) } = this.additionsAt(home);
    return { ...this.erlang, oldest: Math.min(this.erlang.oldest, otp ?? Infinity) };
  }

  /** The names of the headers for which one build may take another file than the next. */
  private ambiguousHeadersOn(includePath: readonly string[], home: string): string[] {
    const files = this.buildFilesOf(home);
    const isOpen = files.flatMap(profilesOf).some(({ hasUnknownInclude }) => hasUnknownInclude);
    const named = foldersNamedIn(files, home);
    return this.namesakes().flatMap(([name, folders]) => {
      const isChosen =
        folders.some((folder) => named.includes(folder)) &&
        folders.filter((folder) => includePath.includes(folder)).length > 1;
      return isOpen || isChosen ? name : [];
    });
  }

  /** Each name that several different headers have, with their folders. */
  private readonly namesakes = memoized<void, [string, string[]][]>(() =>
    [...indexBy(this.headers(), (path) => [basename(path)])]
      .filter(([, paths]) => paths.length > 1 && new Set(paths.map(readText)).size > 1)
      .map(([name, paths]) => [name, paths.map((path) => dirname(path))]),
  );

  private includePathOf(home: string, isTest: boolean): string[] {
    const umbrella = this.umbrellaOf(home);
    const folders = [
      ...this.additionsAt(home).includes,
      ...foldersNamedIn(this.buildFilesOf(home), home),
      join(home, "include"),
      ...this.sourceFoldersOf(home).flatMap(({ name }) => this.foldersBelow(join(home, name))),
      ...(isTest ? [join(home, "test")] : []),
      home,
      ...(umbrella === undefined ? [] : [join(umbrella, "include"), umbrella]),
      // Build tools let "application/include/a.hrl" be found beside the application.
      ...(home === this.root ? [] : [dirname(home)]),
    ];
    return [...new Set(folders)];
  }
}

/** rebar3 reads a relative folder for headers from the build file's, and rebar 2 from the application's. */
function foldersNamedIn(files: readonly BuildFile[], home: string): string[] {
  return files.flatMap((file) =>
    profilesOf(file).flatMap(({ includes }) =>
      includes.flatMap((each) => [resolve(home, each), resolve(file.folder, each)]),
    ),
  );
}

function blankAt(folder: string): BuildFile {
  return {
    folder,
    terms: [],
    base: NOTHING,
    profiles: new Map(),
    otherBuilds: [],
    passedDown: [],
    choosesMacros: false,
    choosesDependencies: false,
    isRebarAlone: true,
    isRecursive: true,
  };
}
