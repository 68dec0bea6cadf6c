import { join } from "node:path";
import { equalBytes } from "../common/byte-buffer.js";
import { commonGitDirectory, installedProfile } from "../config/installed-profile.js";
import type { ResolvedConfig } from "../config/resolver.js";
import { ConfigResolver } from "../config/resolver.js";
import { formatFile } from "../format/format-file.js";
import type { FormatOptions } from "../options/options.js";
import { restoreFile } from "../restore/restore-file.js";
import { hasWholeConflict } from "../source/conflict.js";
import { describeError } from "../system/errors.js";
import { isError } from "../workspace/run/result.js";
import { INDEX, versionsIn } from "../workspace/select/revisions.js";
import { earlierVersion, sinceOf } from "../workspace/select/since.js";
import type { Filter } from "./filter-process.js";
import { FormMemory, formsOf } from "./form-memory.js";

export interface FilterSettings {
  /** The top of the work tree. */
  root: string;
  /** False in a clone that shows the profile even in files that the project's `files` leave out. */
  keepsToFiles: boolean;
  onWarning(message: string): void;
}

/**
 * Shows the installed profile in the work tree, and gives git the project's style. Never throws:
 * a file that cannot be converted passes through as it is.
 */
export class ProfileFilter implements Filter {
  private readonly project = new ConfigResolver({ profile: null });
  private readonly personal: ConfigResolver;
  private readonly memory: FormMemory;
  private readonly warnings = new Set<string>();

  constructor(private readonly settings: FilterSettings) {
    const { root } = settings;
    this.personal = new ConfigResolver({ profile: installedProfile(root) ?? null });
    this.memory = new FormMemory(commonGitDirectory(root) ?? join(root, ".git"));
  }

  clean(path: string, content: Uint8Array): Uint8Array {
    const stored = this.storedText(path, content);
    this.memory.remember(path, stored, content);
    return stored;
  }

  /** What git would store for `content`, given the file's versions in the index if they are at hand. */
  storedText(path: string, content: Uint8Array, indexed?: Uint8Array[]): Uint8Array {
    if (hasWholeConflict(content)) return content;
    const { root } = this.settings;
    try {
      const options = this.projectOptions(path, content);
      if (options === undefined) return content;
      let own = indexed ?? versionsIn(root, [path], INDEX)[0];
      if (own.length === 0) [own] = versionsIn(root, [path], "HEAD");
      if (own.some((base) => equalBytes(base, content))) return content;
      const known = this.memory.versionShownAs(content);
      if (known !== undefined && own.some((base) => equalBytes(base, known))) return known;
      const { output } = restoreFile(content, own, options);
      if (own.some((base) => equalBytes(base, output))) return output;
      const bases = known === undefined ? this.basesFor(path, content, own) : [known];
      return bases === own ? output : restoreFile(content, bases, options).output;
    } catch (error) {
      this.warn(`${path} goes to git as it is: ${describeError(error)}`);
      return content;
    }
  }

  smudge(path: string, content: Uint8Array): Uint8Array {
    const shown = this.shownText(path, content);
    this.memory.remember(path, content, shown);
    return shown;
  }

  close(): void {
    this.memory.save();
  }

  private shownText(path: string, content: Uint8Array): Uint8Array {
    if (hasWholeConflict(content)) return content;
    const filepath = join(this.settings.root, path);
    try {
      const project = this.project.resolve(filepath);
      const personal = this.personal.resolve(filepath);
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

  /** Nothing for an ignored file. A broken configuration must not make every file look edited. */
  private projectOptions(path: string, content: Uint8Array): FormatOptions | undefined {
    const filepath = join(this.settings.root, path);
    let config: ResolvedConfig;
    try {
      config = this.project.resolve(filepath);
    } catch (error) {
      this.warn(`edited forms get the default style: ${describeError(error)}`);
      return { filepath };
    }
    if (config.isIgnored || this.isLeftOut(filepath)) return undefined;
    const options = { ...config.options, filepath };
    try {
      return { ...options, earlier: earlierVersion(filepath, sinceOf(config), content) };
    } catch (error) {
      this.warn(describeError(error));
      return options;
    }
  }

  private isLeftOut(filepath: string): boolean {
    return this.settings.keepsToFiles && this.project.isOutsideFiles(filepath);
  }

  private warn(message: string): void {
    if (!this.warnings.has(message)) this.settings.onWarning(message);
    this.warnings.add(message);
  }
}
