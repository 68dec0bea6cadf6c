import { basename, join } from "node:path";
import { equalBytes } from "../common/byte-buffer.js";
import type { FormatOptions } from "../format/options/options.js";
import { formatFile } from "../format/pipeline/format-file.js";
import { restoreFile } from "../format/restore/restore-file.js";
import { installedProfile } from "../host/config/installed-profile.js";
import type { ResolvedConfig } from "../host/config/resolver.js";
import { ConfigResolver } from "../host/config/resolver.js";
import type { Scripts } from "../host/config/script-file.js";
import { describeError } from "../host/system/errors.js";
import { isError } from "../run/result.js";
import { INDEX, versionsIn } from "../run/select/revisions.js";
import { earlierVersion, sinceOf } from "../run/select/since.js";
import { hasWholeConflict } from "../syntax/source/conflict.js";
import { isGenerated } from "../syntax/source/generated.js";
import { gitDirectoryOf } from "./branch-reach.js";
import { FormMemory, formsOf } from "./form-memory.js";
import type { StandIn } from "./stand-in.js";
import { UnknownScript } from "./stored-scripts.js";

export interface FilterSettings {
  /** The top of the work tree. */
  root: string;
  /** False in a clone that shows the profile even in files that the project's `files` leave out. */
  keepsToFiles: boolean;
  scripts: Scripts;
  /** For files whose configuration is an `UnknownScript`. */
  standIn?: StandIn;
  onWarning(message: string): void;
}

/** What the configuration says of a file on its way to git. */
type Treatment =
  | { kind: "left out" }
  | { kind: "unknown style"; cause: UnknownScript }
  | { kind: "styled" | "guessed"; options: FormatOptions };

/**
 * Shows the installed profile in the work tree, and gives git the project's style. Never throws:
 * a file that cannot be converted passes through as it is, and an edit whose style only an unknown
 * script could tell is refused.
 */
export class ProfileFilter {
  private resolvers: Resolvers;
  private readonly memory: FormMemory;
  private readonly warnings = new Set<string>();

  constructor(private readonly settings: FilterSettings) {
    this.resolvers = resolversFor(settings);
    this.memory = new FormMemory(gitDirectoryOf(settings.root));
  }

  /** From the work tree to git. Paths are from its top. Nothing refuses the file. */
  clean(path: string, content: Uint8Array): Uint8Array | undefined {
    const treatment = this.treatmentOf(path, content);
    const stored = this.treated(path, content, treatment);
    // A guess that was remembered would outlast the mending of the configuration.
    const isSure = treatment.kind === "styled" || treatment.kind === "left out";
    if (stored !== undefined && isSure) this.memory.remember(path, stored, content);
    return stored;
  }

  /** What git would store for `content`, given the file's versions in the index. */
  storedText(path: string, content: Uint8Array, indexed: Uint8Array[]): Uint8Array | undefined {
    return this.treated(path, content, this.treatmentOf(path, content), indexed);
  }

  /** For a file that is another filter's, and may still show the profile. Its text is not remembered. */
  withoutProfile(path: string, content: Uint8Array): Uint8Array {
    return this.treated(path, content, { kind: "left out" }) ?? content;
  }

  /** From git to the work tree. */
  smudge(path: string, content: Uint8Array): Uint8Array {
    const shown = this.shownText(path, content);
    this.memory.remember(path, content, shown);
    // Git removes a file before it asks for the new text, so the configuration was read without it.
    if (basename(path) === "rebar.config") this.resolvers = resolversFor(this.settings);
    return shown;
  }

  close(): void {
    this.memory.save();
  }

  private treated(
    path: string,
    content: Uint8Array,
    treatment: Treatment,
    indexed?: Uint8Array[],
  ): Uint8Array | undefined {
    if (hasWholeConflict(content)) return content;
    const ownVersions = () => {
      const { root } = this.settings;
      const own = indexed ?? versionsIn(root, [path], INDEX)[0];
      return own.length > 0 ? own : versionsIn(root, [path], "HEAD")[0];
    };
    try {
      if (treatment.kind === "left out") {
        // It may have been checked out under a configuration that did not leave it out.
        const known = this.memory.versionShownAs(content);
        const isRestyled = known !== undefined && !equalBytes(known, content);
        return isRestyled && isAmong(ownVersions(), known) ? known : content;
      }
      const own = ownVersions();
      if (isAmong(own, content)) return content;
      if (treatment.kind !== "unknown style") {
        return this.restored(path, content, own, treatment.options);
      }
      const unedited = this.uneditedVersion(path, content, own);
      if (unedited === undefined) {
        this.warn(`the project's style for ${path} is not known: ${treatment.cause.message}`);
      }
      return unedited;
    } catch (error) {
      const isRefused = treatment.kind === "unknown style";
      this.warn(
        `${path} ${isRefused ? "is refused" : "goes to git as it is"}: ${describeError(error)}`,
      );
      return isRefused ? undefined : content;
    }
  }

  private restored(
    path: string,
    content: Uint8Array,
    own: Uint8Array[],
    options: FormatOptions,
  ): Uint8Array {
    const known = this.memory.versionShownAs(content);
    if (known !== undefined && isAmong(own, known)) return known;
    const { output } = restoreFile(content, own, options);
    if (isAmong(own, output)) return output;
    const bases = known === undefined ? this.basesFor(path, content, own) : [known];
    return bases === own ? output : restoreFile(content, bases, options).output;
  }

  /** The version that `content` only shows, which can be found without the project's style. */
  private uneditedVersion(
    path: string,
    content: Uint8Array,
    own: Uint8Array[],
  ): Uint8Array | undefined {
    const known = this.memory.versionShownAs(content);
    if (known !== undefined) return known;
    const { output } = restoreFile(content, own, { filepath: join(this.settings.root, path) });
    // The script may ignore a file that was shown as committed, and its layout is then an edit.
    const wasShownAsCommitted = this.memory.versionShownAs(output) !== undefined;
    return isAmong(own, output) && !wasShownAsCommitted ? output : undefined;
  }

  private shownText(path: string, content: Uint8Array): Uint8Array {
    if (hasWholeConflict(content) || isGenerated(content)) return content;
    const filepath = join(this.settings.root, path);
    try {
      const project = this.resolvers.project.resolve(filepath);
      const personal = this.resolvers.personal.resolve(filepath);
      if (project.isIgnored || this.isLeftOut(filepath)) return content;
      const { output, changed, diagnostics } = formatFile(content, {
        ...personal.options,
        filepath,
      });
      if (!changed || diagnostics.some(isError)) return content;
      // A file that would not come back exactly would show as modified for ever.
      const back = restoreFile(output, [content], { ...project.options, filepath }).output;
      return equalBytes(back, content) ? output : content;
    } catch (error) {
      this.warn(`files are checked out in the project's style: ${describeError(error)}`);
      return content;
    }
  }

  /**
   * The version that is closest to the content steers and has the last word. Others lend the forms
   * that it lacks. `own` itself if the memory adds nothing.
   */
  private basesFor(path: string, content: Uint8Array, own: Uint8Array[]): Uint8Array[] {
    const forms = formsOf(content, path);
    const describe = (versions: Uint8Array[]) => {
      const held = new Map(versions.flatMap((version) => [...formsOf(version, path)]));
      const names = new Set(held.values());
      const lacks = [...forms.keys()].filter((form) => !held.has(form));
      const strangers = [...forms.values()].filter((name) => !names.has(name)).length;
      return { versions, lacks, strangers, size: held.size };
    };
    const indexed = describe(own);
    if (indexed.lacks.length === 0) return own;
    const near = this.memory.versionsNear(path, indexed.lacks).map((each) => describe([each]));
    const [main, ...others] = [indexed, ...near].sort(
      (a, b) => a.lacks.length - b.lacks.length || a.strangers - b.strangers || a.size - b.size,
    );
    let { lacks } = main;
    const lent = others.flatMap((other) => {
      const before = lacks.length;
      lacks = lacks.filter((form) => other.lacks.includes(form));
      return lacks.length < before ? other.versions : [];
    });
    return lent.length === 0 ? main.versions : [...main.versions, ...lent, ...main.versions];
  }

  /** A broken or unknown configuration must not make every file look edited. */
  private treatmentOf(path: string, content: Uint8Array): Treatment {
    if (isGenerated(content)) return { kind: "left out" };
    const filepath = join(this.settings.root, path);
    try {
      const config = this.resolvers.project.resolve(filepath);
      if (config.isIgnored || this.isLeftOut(filepath)) return { kind: "left out" };
      return { kind: "styled", options: this.optionsFor(filepath, content, config) };
    } catch (error) {
      if (!(error instanceof UnknownScript)) {
        this.warn(`edited forms get the default style: ${describeError(error)}`);
        return { kind: "guessed", options: { filepath } };
      }
      const config = this.settings.standIn?.configFor(filepath);
      if (config === undefined) return { kind: "unknown style", cause: error };
      this.warn(`edited forms get the project's earlier style: ${error.message}`);
      return { kind: "guessed", options: this.optionsFor(filepath, content, config) };
    }
  }

  private optionsFor(filepath: string, content: Uint8Array, config: ResolvedConfig): FormatOptions {
    const options = { ...config.options, filepath };
    try {
      return { ...options, earlier: earlierVersion(filepath, sinceOf(config), content) };
    } catch (error) {
      this.warn(describeError(error));
      return options;
    }
  }

  private isLeftOut(filepath: string): boolean {
    return this.settings.keepsToFiles && this.resolvers.project.isOutsideFiles(filepath);
  }

  private warn(message: string): void {
    if (!this.warnings.has(message)) this.settings.onWarning(message);
    this.warnings.add(message);
  }
}

interface Resolvers {
  project: ConfigResolver;
  personal: ConfigResolver;
}

function resolversFor({ root, scripts }: FilterSettings): Resolvers {
  return {
    project: new ConfigResolver({ profile: null }, scripts),
    personal: new ConfigResolver({ profile: installedProfile(root) ?? null }, scripts),
  };
}

function isAmong(versions: Uint8Array[], text: Uint8Array): boolean {
  return versions.some((version) => equalBytes(version, text));
}
