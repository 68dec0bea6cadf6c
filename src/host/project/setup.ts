/** How the build tool treats the files of one folder. */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Compilation } from "../../analysis/module/compilation.js";
import type { Defines } from "../../analysis/preprocess/preprocessor.js";
import { indexBy } from "../../common/collections.js";
import { memoized } from "../../common/memoized.js";
import { exists } from "../system/disk.js";
import { foldersInRepository, isWithin } from "../system/paths.js";
import { applicationNameIn, hasDescription, looksLikeApplication } from "./application.js";
import {
  type BuildFile,
  hasAnyBuild,
  hasBuildFile,
  hasBuildScript,
  hasKnownTool,
  makeFolder,
  makeVariable,
  readBuildFile,
} from "./build-file.js";
import { compilationOf, profilesOf } from "./compilation-of.js";
import { type Erlang, minimumIn } from "./erlang.js";
import { wordsOf } from "./make/functions.js";
import { macrosInMakefiles } from "./make/named-macros.js";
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
  /** Whether the user vouches for what cannot be read of this build file. */
  isHarmless?(buildFile: string): boolean;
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
  /** Whether the build compiles it, or may. What else there is counts only for its uses. */
  isBuilt: boolean;
  /** Whether it holds samples, of which not even an escript is meant to run. */
  isData: boolean;
  /** Whether its modules are left out for the name of a folder, and not for what the build says. */
  isSample: boolean;
  /** Whether only some profile does, which may bring dependencies of its own. */
  isForProfiles: boolean;
}

/** What lies below a folder of such a name is data, even if it looks like an application. */
const HOLDS_SAMPLES = /^(templates?|fixtures?|test_?data)$/;
const HOLDS_DOCS = /^(docs?|man)$/;

export class Setups {
  constructor(
    private readonly root: string,
    private readonly additions: Additions,
    private readonly erlang: Erlang,
    /** The path of each file of the project. */
    private readonly paths: () => readonly string[],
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
    const isPublic = isWithin(join(home, "include"), folder);
    const isSource = sources.some(holds);
    const ofTests = joined(files.flatMap(({ profiles }) => profiles.get("test") ?? []));
    const isTest =
      isWithin(join(home, "test"), folder) ||
      (!isSource &&
        (isWithin(this.testFolderOf(home), folder) ||
          [...ofTests.sourceFolders, ...ofTests.extraFolders].some(holds)));
    const isExtra = [...all.sourceFolders, ...all.extraFolders].some(holds);
    const isNamed =
      isSource ||
      isPublic ||
      isExtra ||
      (isTest && this.compilesTestsIn(folder, home)) ||
      base.includes.some((each) => isWithin(resolve(home, each), folder)) ||
      !this.isManaged(this.root);
    const isData = this.isData(folder, home);
    const [part] = relative(home, folder).split(sep);
    const isSample = isData || (!isNamed && (HOLDS_SAMPLES.test(part) || HOLDS_DOCS.test(part)));
    const isAdded = !isNamed && !isSample && this.hasUnreadBuild(folder);
    return {
      home,
      application,
      isPublic,
      isBuilt: (isNamed && !isData) || isAdded,
      isData,
      isSample,
      isForProfiles: isTest || (isExtra && !isSource) || (isAdded && hasKnownTool(this.root)),
      setup: this.setupIn(home)(isTest)(this.nearestScriptIn(home, folder)),
    };
  });

  /** Whether erlang.mk's `ERLC_EXCLUDE` keeps a module from the compiler. */
  isExcluded(path: string): boolean {
    return this.excludedIn(this.of(dirname(path)).home).includes(path);
  }

  private readonly excludedIn = memoized((home: string): string[] =>
    wordsOf(makeVariable(this.buildFileIn(home), "ERLC_EXCLUDE")).map((name) =>
      join(home, "src", `${name}.erl`),
    ),
  );

  private readonly testFolderOf = memoized(
    (home: string): string => makeFolder(this.buildFileIn(home), "TEST_DIR") ?? join(home, "test"),
  );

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
    const { passedDown, choosesMacros, chosenMacros, choosesDependencies } =
      this.buildFileIn(folder);
    const choices = { choosesMacros, chosenMacros, choosesDependencies };
    if (isWithin(this.root, folder))
      return { ...blankAt(folder), otherBuilds: passedDown, ...choices };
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

  /** Whether something that we cannot follow decides if the modules in a folder are compiled. */
  private readonly hasUnreadBuild = memoized((folder: string): boolean => {
    if (!isWithin(this.root, folder)) return false;
    if (this.buildFileIn(folder).choosesSources) return true;
    return folder === this.root ? !hasKnownTool(folder) : this.hasUnreadBuild(dirname(folder));
  });

  /** The folder with a makefile or the like that is nearest above `folder`, or else `home`. */
  private nearestScriptIn(home: string, folder: string): string {
    const isLast = folder === home || !isWithin(home, folder) || hasBuildScript(folder);
    return isLast ? folder : this.nearestScriptIn(home, dirname(folder));
  }

  /** Those of the application, and what the makefiles from there down to `folder` add. */
  private buildFilesAt(home: string, folder: string): BuildFile[] {
    if (folder === home || !isWithin(home, folder)) return this.buildFilesOf(home);
    const above = this.buildFilesAt(home, this.nearestScriptIn(home, dirname(folder)));
    const files = [...new Set([...above, this.passedDownFrom(folder)])];
    if (hasKnownTool(home)) return files;
    // With no other tool, the makefile beside the modules is their usual build.
    const { defines } = this.buildFileIn(folder).base;
    return [...files, { ...blankAt(folder), base: { ...NOTHING, defines } }];
  }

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
    const { terms } = this.buildFileIn(home);
    if (terms.length === 0 && !isWithin(this.testFolderOf(home), folder)) return false;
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
    // rebar3 finds no application whose description lies outside the list, so there the list must be
    // meant as an addition, as it is for rebar 2.
    const isWholeList =
      named.some(({ name }) => join(name, ".") === "src") ||
      (named.length > 0 &&
        files.every(({ erlangMk }) => !erlangMk) &&
        !hasDescription(join(home, "src")));
    return isWholeList ? named : [{ name: "src", isRecursive }, ...named];
  }

  private readonly foldersBelow = memoized((folder: string): string[] => {
    const headers = namesIn(folder, true).filter((name) => name.endsWith(".hrl"));
    return [...new Set([folder, ...headers.map((name) => dirname(join(folder, name)))])];
  });

  private readonly setupIn = memoized((home: string) =>
    memoized((isTest: boolean) =>
      memoized((scriptFolder: string): Setup => {
        const files = this.buildFilesAt(home, scriptFolder);
        const includePath = this.includePathOf(files, home, isTest);
        const ambiguousHeaders = this.ambiguousHeadersOn(includePath, files, home);
        const compilation = compilationOf(
          this.root,
          files,
          isTest,
          this.additionsAt(home),
          this.erlangAt(home),
        );
        const chosenMacros = [...new Set([...compilation.chosenMacros, ...this.madeMacros()])];
        return { includePath, compilation: { ...compilation, ambiguousHeaders, chosenMacros } };
      }),
    ),
  );

  /** A makefile anywhere in the project may compile the modules of any folder. */
  private readonly madeMacros = memoized<void, string[]>(() => macrosInMakefiles(this.paths()));

  private additionsAt(home: string): Additions {
    return isWithin(this.root, home)
      ? { ...this.additions, ...this.additions.at?.(home) }
      : this.additions;
  }

  /** A project within this one may support older releases, and its fixes must keep to those. */
  private erlangAt(home: string): Erlang {
    const { otp = minimumIn(this.umbrellaOf(home) ?? home) } = this.additionsAt(home);
    const { oldest, isGuessed } = this.erlang;
    return {
      ...this.erlang,
      oldest: Math.min(oldest, otp ?? Infinity),
      isGuessed: isGuessed && otp === undefined,
    };
  }

  /** The names of the headers for which one build may take another file than the next. */
  private ambiguousHeadersOn(
    includePath: readonly string[],
    files: readonly BuildFile[],
    home: string,
  ): string[] {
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
    [...indexBy(this.paths(), (path) => (path.endsWith(".hrl") ? [basename(path)] : []))]
      .filter(([, paths]) => paths.length > 1 && new Set(paths.map(readText)).size > 1)
      .map(([name, paths]) => [name, paths.map((path) => dirname(path))]),
  );

  private includePathOf(files: readonly BuildFile[], home: string, isTest: boolean): string[] {
    const umbrella = this.umbrellaOf(home);
    const { sourceFolders, extraFolders } = joined(files.flatMap(profilesOf));
    const folders = [
      ...this.additionsAt(home).includes,
      ...foldersNamedIn(files, home),
      join(home, "include"),
      ...this.sourceFoldersOf(home).flatMap(({ name }) => this.foldersBelow(join(home, name))),
      ...(isTest ? [this.testFolderOf(home)] : []),
      home,
      ...(umbrella === undefined ? [] : [join(umbrella, "include"), umbrella]),
      // Build tools let "application/include/a.hrl" be found beside the application.
      ...(home === this.root ? [] : [dirname(home)]),
      // rebar3 has each folder that a profile compiles on the path of all modules.
      ...[...sourceFolders, ...extraFolders].flatMap(({ name, isRecursive }) =>
        isRecursive ? this.foldersBelow(join(home, name)) : join(home, name),
      ),
      ...(hasBuildFile(umbrella ?? home) ? [join(home, "test")] : []),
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
    chosenMacros: [],
    choosesDependencies: false,
    choosesSources: false,
    isRebarAlone: true,
    isRecursive: true,
  };
}
