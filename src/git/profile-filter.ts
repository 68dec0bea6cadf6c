import { ConfigResolver } from "../config/resolver.js";
import { formatFile } from "../format/format-file.js";
import type { FormatOptions } from "../options/options.js";
import { restoreFile } from "../restore/restore-file.js";
import { hasWholeConflict } from "../source/conflict.js";
import { describeError } from "../system/errors.js";
import { isError } from "../workspace/run/result.js";
import { INDEX, versionsIn } from "../workspace/select/revisions.js";
import type { Filter } from "./filter-process.js";

/**
 * Shows the installed profile in the work tree, which is the current folder, and gives git the
 * project's style. Never throws: a file that cannot be converted passes through as it is.
 */
export class ProfileFilter implements Filter {
  private readonly project = new ConfigResolver({ profile: null });
  private readonly personal = new ConfigResolver({});
  private readonly warnings = new Set<string>();

  constructor(private readonly onWarning: (message: string) => void) {}

  clean(path: string, content: Uint8Array): Uint8Array {
    if (hasWholeConflict(content)) return content;
    try {
      const options = this.projectOptions(path);
      if (options === undefined) return content;
      let [bases] = versionsIn(".", [path], INDEX);
      if (bases.length === 0) [bases] = versionsIn(".", [path], "HEAD");
      if (bases.some((base) => Buffer.compare(base, content) === 0)) return content;
      return restoreFile(content, bases, { ...options, filepath: path }).output;
    } catch (error) {
      this.warn(`${path} goes to git as it is: ${describeError(error)}`);
      return content;
    }
  }

  smudge(path: string, content: Uint8Array): Uint8Array {
    if (hasWholeConflict(content)) return content;
    try {
      const project = this.project.resolve(path);
      const personal = this.personal.resolve(path);
      if (project.isIgnored || personal.isIgnored) return content;
      const { output, changed, diagnostics } = formatFile(content, {
        ...personal.options,
        filepath: path,
      });
      if (!changed || diagnostics.some(isError)) return content;
      // A file that would not come back exactly would show as modified for ever.
      const back = restoreFile(output, [content], { ...project.options, filepath: path }).output;
      return Buffer.compare(back, content) === 0 ? output : content;
    } catch (error) {
      this.warn(`files are checked out in the project's style: ${describeError(error)}`);
      return content;
    }
  }

  /** Nothing for an ignored file. A broken configuration must not make every file look edited. */
  private projectOptions(path: string): FormatOptions | undefined {
    try {
      const { options, isIgnored } = this.project.resolve(path);
      return isIgnored ? undefined : options;
    } catch (error) {
      this.warn(`edited forms get the default style: ${describeError(error)}`);
      return {};
    }
  }

  private warn(message: string): void {
    if (!this.warnings.has(message)) this.onWarning(message);
    this.warnings.add(message);
  }
}
