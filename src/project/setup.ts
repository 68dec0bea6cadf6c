/** How the build tool treats the files of one folder. */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Compilation } from "../analysis/compilation.js";
import type { Defines } from "../analysis/preprocessor.js";
import { memoized } from "../common/memoized.js";
import { isWithin } from "../system/paths.js";
import { nameOf, tagged } from "../terms/term.js";
import { applicationNameIn, looksLikeApplication } from "./application.js";
import {
  type BuildFile,
  hasAnyBuild,
  joined,
  readBuildFile,
  type SourceFolder,
} from "./build-file.js";
import type { Erlang } from "./erlang.js";
import { isUmbrellaOf } from "./root.js";
import { namesIn } from "./term-files.js";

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
  ) {}

  readonly buildFileIn = memoized((folder: string) => readBuildFile(folder, this.erlang.release));

  readonly of = memoized((folder: string): FolderFacts => {
    const home = this.homeOf(folder);
    const application = this.nameIn(home);
    const files = this.buildFilesOf(home);
    const base = joined(files.map((file) => file.base));
    const all = joined([base, ...files.flatMap((file) => [...file.profiles.values()])]);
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
    const isListed = this.isMember(home) && !isUmbrellaOf(this.root, dirname(home));
    const isData =
      this.isManaged(this.root) && (HOLDS_SAMPLES.test(name) || /^(priv|tests?)$/.test(name));
    return isListed || (!isData && this.isBuiltApplication(dirname(home)));
  });

  /** The umbrella's, if the application is one of its own, and then the application's. */
  readonly buildFilesOf = memoized((home: string): BuildFile[] => {
    const own = this.buildFileIn(home);
    if (!isWithin(this.root, home) || home === this.root) return [own];
    const root = this.buildFileIn(this.root);
    const overrides = root.overridesFor(this.nameIn(home));
    if (this.isMember(home)) return [root, own, ...overrides];
    // The root's scripts may reach any application below it.
    return [{ ...own, scripts: `${own.scripts}\n${root.scripts}` }, ...overrides];
  });

  private readonly isMember = memoized(
    (home: string) => home === this.root || isUmbrellaOf(this.root, home),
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
    memoized(
      (isTest: boolean): Setup => ({
        includePath: this.includePathOf(home, isTest),
        compilation: this.compilationOf(home, isTest),
      }),
    ),
  );

  private includePathOf(home: string, isTest: boolean): string[] {
    const files = this.buildFilesOf(home);
    // rebar3 reads a relative folder from the build file's, and rebar 2 from the application's.
    const named = files.flatMap(({ folder, base, profiles }) =>
      [base, ...profiles.values()].flatMap(({ includes }) =>
        includes.flatMap((each) => [resolve(home, each), resolve(folder, each)]),
      ),
    );
    const folders = [
      ...this.additions.includes,
      ...named,
      join(home, "include"),
      ...this.sourceFoldersOf(home).flatMap(({ name }) => this.foldersBelow(join(home, name))),
      ...(isTest ? [join(home, "test")] : []),
      home,
      ...(this.isMember(home) ? [join(this.root, "include"), this.root] : []),
      // Build tools let "application/include/a.hrl" be found beside the application.
      ...(home === this.root ? [] : [dirname(home)]),
    ];
    return [...new Set(folders)];
  }

  private compilationOf(home: string, isTest: boolean): Compilation {
    const files = this.buildFilesOf(home);
    const base = joined(files.map((file) => file.base));
    const profiles = files.flatMap((file) => [...file.profiles.values()]);
    const { options } = joined([base, ...profiles]);
    const own = isTest
      ? joined([base, ...files.flatMap((file) => file.profiles.get("test") ?? [])])
      : base;
    const scripts = files.map((file) => file.scripts).join("\n");
    const transforms = [
      ...options.flatMap((option) => tagged(option, "parse_transform")?.map(nameOf) ?? []),
      ...[...scripts.matchAll(/parse_transform\s*,\s*(\w+)/g)].map((match) => match[1]),
    ];
    return {
      release: this.erlang.release,
      oldestRelease: this.erlang.oldest,
      targetRelease: this.erlang.target,
      isUpgrade: this.additions.target !== undefined,
      defines: { ...(isTest && { TEST: "true" }), ...own.defines, ...this.additions.defines },
      profiles: [{ TEST: "true" }, ...profiles.map(({ defines }) => defines)],
      options: own.options,
      platformMacros: options.flatMap(
        (option) => tagged(option, "platform_define")?.slice(1, 2).map(nameOf) ?? [],
      ),
      otherTransforms: transforms,
      harmlessTransforms: this.additions.harmlessTransforms ?? [],
      mayExportAll: options.includes("export_all") || /(?<!warn_)export_all/.test(scripts),
      mayDefineMore: /\s-D|\{:?(d|platform_define)\s*,|ERLC_OPTS.*\$/.test(scripts),
    };
  }
}
