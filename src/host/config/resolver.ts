import { dirname, join, resolve } from "node:path";
import { memoized } from "../../common/memoized.js";
import type { FormatOptions } from "../../format/options/options.js";
import { isFoundBySearch } from "../../syntax/source/kind.js";
import { matchesAny } from "../system/globs.js";
import { isFile, isFolder } from "../system/paths.js";
import { ConfigError } from "./config-file.js";
import { forgetInstalledProfiles, installedProfile } from "./installed-profile.js";
import { REFUSE_SCRIPTS, RUN_SCRIPTS, type Scripts } from "./script-file.js";
import { settingsIn, settingsOf, userFolder, userProfiles } from "./search.js";
import type { LintSettings, Profile, Project, Settings } from "./settings.js";
import { NO_SETTINGS } from "./settings.js";

export interface ConfigChoice {
  /** Read this file instead of searching. */
  configFile?: string;
  /** Read no project's configuration, and pass over the installed profile. */
  noConfig?: boolean;
  /** `null` is the project's own style. By default, the profile installed in the clone, if any. */
  profile?: string | null;
  /** Stronger than the project and the profile. */
  overrides?: FormatOptions;
  /** A configuration that is code is then a fault. */
  isUntrusted?: boolean;
}

export type Layer = "project" | "profile" | "overrides";

export interface FolderConfig {
  /** Only what was set. Plain data, shared by the files of a folder. */
  options: Readonly<FormatOptions>;
  /** The layer that set each of the `options`. */
  origins: Partial<Record<keyof FormatOptions, Layer>>;
  project?: Project;
  profile?: Profile;
}

export interface ResolvedConfig extends FolderConfig {
  /** Whether `project` ignores the file. */
  isIgnored: boolean;
}

/**
 * Finds the options for files. Every configuration file is read once, so a process that outlives
 * an edit to one needs a new resolver. Its methods throw a `ConfigError` for a bad configuration.
 */
export class ConfigResolver {
  constructor(
    private readonly choice: ConfigChoice = {},
    private readonly scripts: Scripts = choice.isUntrusted ? REFUSE_SCRIPTS : RUN_SCRIPTS,
  ) {}

  /** `path` is a file, which need not exist. `isGenerated` is asked only under an installed profile. */
  resolve(path: string, isGenerated = () => false): ResolvedConfig {
    const folder = dirname(resolve(path));
    const ignoring = this.projectThatIgnores(path, folder);
    const config = this.resolveFolder(ignoring ? dirname(ignoring.file) : folder);
    const { project, profile } = config;
    const isIgnored = ignoring !== undefined;
    const isInstalled = profile !== undefined && this.choice.profile === undefined;
    const isFiltered = () => (isFoundBySearch(path) || !isFile(path)) && !this.isOutsideFiles(path);
    if (!isInstalled || (isFiltered() && !isGenerated())) return { ...config, isIgnored };
    // The filter would not take an installed profile out of this file again.
    const layers = {
      project: project?.options,
      profile: undefined,
      overrides: this.choice.overrides,
    };
    return { ...stack(layers), project, isIgnored };
  }

  /** Whether the file's project has `files`, and they do not name it. */
  isOutsideFiles(path: string): boolean {
    const project = this.projectOf(dirname(resolve(path)));
    return project?.files !== undefined && !this.filesTest(project)(path);
  }

  projectOf(folder: string): Project | undefined {
    return this.settingsFor(resolve(folder)).project;
  }

  /** The nearest `lint` section. */
  lintSettingsOf(folder: string): LintSettings | undefined {
    if (this.choice.noConfig || this.choice.configFile) return this.settingsFor(folder).lint;
    const parent = dirname(folder);
    return (
      this.settingsIn(folder).lint ?? (parent === folder ? undefined : this.lintSettingsOf(parent))
    );
  }

  /** What holds for the files directly in `folder`. */
  resolveFolder(folder: string): FolderConfig {
    return this.configFor(resolve(folder));
  }

  private readonly configFor = memoized((folder: string): FolderConfig => {
    const { project, profiles } = this.settingsFor(folder);
    const profile = this.chooseProfile(folder, profiles);
    const { overrides } = this.choice;
    const layers = { project: project?.options, profile: profile?.options, overrides };
    return { ...stack(layers), project, profile };
  });

  private readonly ignoreTest = memoized(({ ignore = [], file }: Project) =>
    matchesAny(ignore, dirname(file)),
  );

  private readonly filesTest = memoized(({ files = [], file }: Project) =>
    matchesAny(files, dirname(file)),
  );

  private readonly settingsIn = memoized((folder: string) => settingsIn(folder, this.scripts));
  private readonly namedSettings = memoized((file: string) => settingsOf(file, this.scripts));
  private readonly userProfiles = memoized<void, Profile[]>(() => userProfiles(this.scripts));

  /** The nearest project, with its profiles and those on the way to it. */
  private readonly searchFrom = memoized((folder: string): Settings => {
    const here = this.settingsIn(folder);
    const isFinal = here.project !== undefined && !here.setsNoStyle;
    if (isFinal || dirname(folder) === folder) return here;
    const above = this.searchFrom(dirname(folder));
    if (here.project !== undefined && above.project?.borrowed === undefined) return here;
    return { project: above.project, profiles: [...here.profiles, ...above.profiles] };
  });

  /** From the outside in: a vendored library is ignored whatever its own configuration says. */
  private projectThatIgnores(path: string, folder: string): Project | undefined {
    const parent = dirname(folder);
    const isSearching = !this.choice.noConfig && this.choice.configFile === undefined;
    const outer = isSearching && parent !== folder && this.projectThatIgnores(path, parent);
    if (outer) return outer;
    const { project } = isSearching ? this.settingsIn(folder) : this.settingsFor(folder);
    return project && this.ignoreTest(project)(path) ? project : undefined;
  }

  private settingsFor(folder: string): Settings {
    const { noConfig, configFile } = this.choice;
    if (noConfig) return NO_SETTINGS;
    return configFile === undefined
      ? this.searchFrom(folder)
      : this.namedSettings(resolve(configFile));
  }

  private chooseProfile(folder: string, ofProject: Profile[]): Profile | undefined {
    const { profile: asked, noConfig } = this.choice;
    const name = asked === undefined && !noConfig ? installedProfile(folder) : asked;
    if (name === undefined || name === null) return undefined;
    const isWanted = (profile: Profile) => profile.name === name;
    const profile = ofProject.find(isWanted) ?? this.userProfiles().find(isWanted);
    if (profile !== undefined) return profile;

    const names = [...new Set([...ofProject, ...this.userProfiles()].map((each) => each.name))];
    const known =
      names.length > 0
        ? `the known profiles are ${names.sort().join(", ")}`
        : `there are none in the project or in ${join(userFolder(), "config")}`;
    const source = asked === undefined ? ', set by "platen git install"' : "";
    throw new ConfigError(`unknown profile "${name}"${source}: ${known}`);
  }
}

/** Later layers win. */
function stack(layers: Record<Layer, FormatOptions | undefined>): FolderConfig {
  const options: FormatOptions = {};
  const origins: FolderConfig["origins"] = {};
  for (const [layer, values] of Object.entries(layers)) {
    // The pragma modes exclude each other, so asking for one turns a weaker layer's off.
    if (values?.insertPragma || values?.deletePragma) {
      delete options.requirePragma;
      delete origins.requirePragma;
    }
    for (const [key, value] of Object.entries(values ?? {})) {
      if (value === undefined) continue;
      Object.assign(options, { [key]: value });
      Object.assign(origins, { [key]: layer });
    }
  }
  return { options, origins };
}

/**
 * The options that `platen fmt` would use for a file or in a folder, ready for `format`.
 * Each call reads the configuration afresh. Throws a `ConfigError` if it is bad.
 */
export function resolveOptions(
  path: string,
  choice: Pick<ConfigChoice, "profile" | "configFile"> = {},
): FormatOptions {
  if (typeof path !== "string") throw new TypeError("resolveOptions takes a path as a string");
  forgetInstalledProfiles();
  const resolver = new ConfigResolver(choice);
  return (isFolder(path) ? resolver.resolveFolder(path) : resolver.resolve(path)).options;
}
