/** A project as its build tool sees it: which files there are, and how each is compiled. */
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import type { Compilation } from "../analysis/compilation.js";
import type { Defines } from "../analysis/preprocessor.js";
import { memoized } from "../common/memoized.js";
import { matchesAny } from "../system/globs.js";
import { isFile, isFolder, isWithin, realPathOf } from "../system/paths.js";
import { nameOf, tagged } from "../terms/term.js";
import { walkFolder } from "../workspace/select/find-files.js";
import { type BuildFile, hasBuildFile, joined, readBuildFile } from "./build-file.js";
import { findErlang, Library, namesIn, withoutVersion } from "./library.js";
import { consult, keyOf, listed, readText } from "./term-files.js";

/** How the files of one folder are compiled. */
export interface Setup {
  compilation: Compilation;
  includePath: string[];
}

/** A module, a header, an escript or a grammar. All paths are absolute and real. */
export interface Unit {
  path: string;
  size: number;
  setup: Setup;
  application: string;
  isPublic: boolean;
  /** Whether the build compiles it. Templates, examples and test data count only for their uses. */
  isBuilt: boolean;
}

export interface Additions {
  includes: string[];
  defines: Defines;
}

export const SOURCE = /\.([ehxy]rl|escript)$/;
/** Sources of modules that are generated, or written in another language. */
const FOREIGN = /\.(asn1?|proto|dtl|lfe|mib|peg|core|dia|thrift|gleam|erl\.(src|in))$/;

/** The folder of the project that a file or a folder belongs to. */
export function projectRootOf(path: string): string {
  const start = isFolder(path) ? realPathOf(path) : dirname(realPathOf(path));
  const above = foldersFrom(start);
  const top = above.findIndex((folder) => existsSync(join(folder, ".git")));
  const candidates = top < 0 ? above : above.slice(0, top + 1);
  const part = candidates.find((folder) => /^(src|include|test)$/.test(basename(folder)));
  // A folder of applications, such as `src/project`, is not part of one.
  const isPart =
    part !== undefined &&
    ["src", "include"].some((name) =>
      namesIn(join(part, "..", name)).some((each) => SOURCE.test(each)),
    );
  const root = candidates.find(hasBuildFile) ?? (isPart ? dirname(part) : start);
  return candidates.find((folder) => folder !== root && isUmbrellaOf(folder, root)) ?? root;
}

function isUmbrellaOf(folder: string, application: string): boolean {
  if (!isWithin(folder, application) || !hasBuildFile(folder)) return false;
  const named = listed(consult(join(folder, "rebar.config")), "project_app_dirs").map(keyOf);
  const patterns = (named.length > 0 ? named : ["apps/*", "lib/*"]).filter((each) => each !== ".");
  return matchesAny(patterns, folder)(application);
}

/** `folder`, and each above it. */
function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}

interface FolderFacts extends Omit<Unit, "path" | "size"> {
  /** Those of the application and of its umbrella. Unknown where a script may add some. */
  dependencies: string[] | undefined;
}

export class Layout {
  readonly units: Unit[];
  /** Every file, of whatever kind. */
  readonly paths: string[];
  readonly library: Library;
  readonly unreadable: [folder: string, error: unknown][] = [];
  private readonly erlang = findErlang();
  private readonly foreignNames: string[];

  /** `named` are files to take although a search would not find them. */
  constructor(
    readonly root: string,
    private readonly additions: Additions,
    named: readonly string[] = [],
  ) {
    const isDependency = memoized(
      (folder: string): boolean =>
        folder !== root &&
        ((basename(folder) === "deps" && hasBuildFile(dirname(folder))) ||
          isDependency(dirname(folder))),
    );
    this.paths = walkFolder(root, (...problem) => this.unreadable.push(problem)).filter(
      (path) => !isDependency(dirname(path)),
    );
    this.foreignNames = this.paths
      .filter((path) => FOREIGN.test(path))
      .map((path) => basename(path).replace(FOREIGN, ""));
    const found = new Set(
      [...this.paths.filter((path) => SOURCE.test(path)), ...named].map(realPathOf),
    );
    const folders = [...new Set([...found].map((path) => dirname(path)))];
    // What git ignores is generated, and is compiled all the same.
    const generated = folders
      .filter((folder) => isWithin(root, folder))
      .flatMap((folder) => namesIn(folder).map((name) => join(folder, name)))
      .filter(
        (path) =>
          path.endsWith(".erl") && !found.has(path) && isFile(path) && !found.has(realPathOf(path)),
      )
      .filter((path) => !["xrl", "yrl"].some((ending) => found.has(path.slice(0, -3) + ending)));
    this.units = [...found, ...generated].map((path) => {
      const { dependencies: _, isBuilt, ...facts } = this.factsOfFolder(dirname(path));
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      return {
        ...facts,
        path,
        size,
        isBuilt: found.has(path) && (isBuilt || path.endsWith(".escript")),
      };
    });
    const homes = [...new Set(folders.map(this.homeOf))];
    const extraFolders = [
      ...listed(this.build.terms, "xref_extra_paths"),
      ...listed(listed(this.xrefConfig, "config"), "extra_paths"),
    ].map((each) => resolve(root, keyOf(each)));
    const own = homes.map((home): [string, string] => [this.applicationIn(home), home]);
    this.library = new Library([...new Set([root, ...homes])], own, extraFolders, this.erlang);
  }

  get build(): BuildFile {
    return this.buildFileIn(this.root);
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
    return this.factsOfFolder(dirname(path)).setup;
  }

  /** Whether all the code that a file may call is on disk, as far as `module` goes. */
  isComplete(path: string, module: string): boolean {
    const isForeign =
      module.startsWith("Elixir.") || this.foreignNames.some((name) => module.startsWith(name));
    return !isForeign && this.hasDependencies(dirname(path)) && this.library.hasOtpFor(module);
  }

  private readonly hasDependencies = memoized((folder: string): boolean => {
    const { dependencies, isBuilt } = this.factsOfFolder(folder);
    return isBuilt && !!dependencies?.every((name) => this.library.applications.has(name));
  });

  private readonly buildFileIn = memoized((folder: string) =>
    readBuildFile(folder, this.erlang.release),
  );
  private readonly isBuildFolder = memoized(hasBuildFile);

  /** The folder of the application. */
  private readonly homeOf = memoized((folder: string): string => {
    const isHome =
      folder === this.root ||
      this.isBuildFolder(folder) ||
      (isFolder(join(folder, "src")) && basename(folder) !== "src");
    return isHome || dirname(folder) === folder ? folder : this.homeOf(dirname(folder));
  });

  private readonly applicationIn = memoized((home: string): string => {
    const described = [...namesIn(join(home, "src")), ...namesIn(join(home, "ebin"))].map(
      (name) => /^(.+)\.app(\.src(\.script)?)?$/.exec(name)?.[1],
    );
    return (
      described.find(Boolean) ??
      /^PROJECT\s*:?=\s*(\w+)/m.exec(readText(join(home, "Makefile")))?.[1] ??
      withoutVersion(home)
    );
  });

  private readonly foldersBelow = memoized((folder: string): string[] => {
    const headers = namesIn(folder, true).filter((name) => name.endsWith(".hrl"));
    return [...new Set([folder, ...headers.map((name) => dirname(join(folder, name)))])];
  });

  private readonly factsOfFolder = memoized((folder: string): FolderFacts => {
    const home = this.homeOf(folder);
    const isMember = home === this.root || isUmbrellaOf(this.root, home);
    const files = [...new Set(isMember ? [this.root, home] : [home])].map(this.buildFileIn);
    const base = joined(files.map((file) => file.base));
    const profiles = files.flatMap((file) => [...file.profiles.values()]);
    const all = joined([base, ...profiles]);
    const isBelow = (folders: string[]) => folders.some((each) => isWithin(each, folder));
    const sources = [join(home, "src"), ...base.sourceFolders];
    const isTest = isBelow([join(home, "test")]);
    const isExtra = !isBelow(sources) && isBelow([...all.sourceFolders, ...all.extraFolders]);
    const own = isTest
      ? joined([base, ...files.flatMap((file) => file.profiles.get("test") ?? [])])
      : base;
    const scripts = files.map((file) => file.scripts).join("\n");
    const transforms = [
      ...all.options.flatMap((option) => tagged(option, "parse_transform") ?? []),
      ...[...scripts.matchAll(/parse_transform\s*,\s*(\w+)/g)].map((match) => match[1]),
    ];
    const isPublic = isBelow([join(home, "include")]);
    const isData = folder.split(sep).some((name) => name.endsWith("_SUITE_data"));
    const isManaged = this.isBuildFolder(this.root);
    return {
      application: this.applicationIn(home),
      isPublic,
      isBuilt:
        !isData &&
        (!isManaged ||
          (isMember && (isPublic || isTest || isExtra || isBelow([...sources, ...base.includes])))),
      dependencies:
        /\bdeps\b.*[,:]|^\s*\w*DEPS\s*[+:?]?=/m.test(scripts) && !this.isFetched(home)
          ? undefined
          : (isExtra ? all : own).dependencies,
      setup: {
        includePath: [
          ...new Set([
            ...this.additions.includes,
            ...all.includes,
            join(home, "include"),
            ...sources.flatMap(this.foldersBelow),
            home,
            ...(isMember ? [join(this.root, "include"), this.root] : []),
          ]),
        ],
        compilation: {
          release: this.erlang.release,
          defines: { ...(isTest && { TEST: "true" }), ...own.defines, ...this.additions.defines },
          profiles: [{ TEST: "true" }, ...profiles.map(({ defines }) => defines)],
          options: own.options,
          platformMacros: all.options.flatMap(
            (option) => tagged(option, "platform_define")?.slice(1, 2).map(nameOf) ?? [],
          ),
          otherTransforms: transforms.map(nameOf),
          mayExportAll: all.options.includes("export_all") || /(?<!warn_)export_all/.test(scripts),
          mayDefineMore: /\s-D|\{:?(d|platform_define)\s*,|ERLC_OPTS.*\$/.test(scripts),
        },
      },
    };
  });

  /** Whether a build tool has fetched dependencies, whichever a script has chosen. */
  private isFetched(home: string): boolean {
    return [this.root, home].some((folder) =>
      ["_build", "deps"].some((name) => existsSync(join(folder, name))),
    );
  }
}
