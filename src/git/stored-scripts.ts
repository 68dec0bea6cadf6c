/** How the filter and the merge driver read JavaScript configurations: they run none of a branch's. */
import { dirname } from "node:path";
import { ConfigError } from "../host/config/config-file.js";
import { literalExport } from "../host/config/literal-script.js";
import { RUN_SCRIPTS, type Scripts } from "../host/config/script-file.js";
import { userFolder } from "../host/config/search.js";
import { isInReachOfBranches } from "./branch-reach.js";
import { scriptDigest } from "./script-digest.js";
import { type StoredExport, storedExports, storedPath } from "./script-store.js";

/** A script that `platen git install` has not run as it now is. */
export class UnknownScript extends ConfigError {
  constructor(file: string) {
    super(
      'this script is new or has changed, and git does not run it; if you trust it, run "platen git install"',
      file,
    );
  }
}

export class StoredScripts implements Scripts {
  /** `root` is the top of the work tree. Nothing is `stored` in a clone that an earlier release set up. */
  constructor(
    private readonly root: string,
    private readonly stored = storedExports(root),
  ) {}

  /** Whether a script with no stored version is known to have come since the install. */
  get hasRecord(): boolean {
    return this.stored !== undefined;
  }

  /** Throws an `UnknownScript` if only running it could tell. */
  exportOf(file: string, text: string, importers: readonly string[]): unknown {
    if (this.isUsersOwn([...importers, file])) return RUN_SCRIPTS.exportOf(file, text, importers);
    const literal = literalExport(file, text);
    if (literal !== undefined) return literal;
    const digest = scriptDigest(file);
    const found = this.versionsOf(file).findLast((version) => version.digest === digest);
    if (found === undefined) throw new UnknownScript(file);
    return found.value;
  }

  isPassedOver(): boolean {
    return false;
  }

  /** The oldest first. */
  versionsOf(file: string): StoredExport[] {
    const path = storedPath(this.root, file);
    return this.stored?.filter((version) => version.path === path) ?? [];
  }

  /** Lying outside the work tree is not enough: a branch may import or link to any file. */
  private isUsersOwn(chain: string[]): boolean {
    return (
      dirname(chain[0]) === userFolder() &&
      !chain.some((file) => isInReachOfBranches(this.root, file))
    );
  }
}
