/** The configuration that held before an unknown script came, so that edits can still go to git. */
import { ConfigError, readBytes } from "../host/config/config-file.js";
import { ConfigResolver, type ResolvedConfig } from "../host/config/resolver.js";
import { type StoredScripts, UnknownScript } from "./stored-scripts.js";

/** An unknown script counts as its last stored version, or as absent if it has none. */
export class StandIn {
  private readonly resolver: ConfigResolver;

  constructor(
    private readonly scripts: StoredScripts,
    private readonly keepsToFiles: boolean,
  ) {
    this.resolver = new ConfigResolver(
      { profile: null },
      {
        exportOf: (file, text, importers) => this.lastExport(file, text, importers),
        isPassedOver: (file) => scripts.versionsOf(file).length === 0 && this.isUnknown(file),
      },
    );
  }

  /**
   * Nothing if the earlier configuration is not known. Nothing either if it left the file out: the
   * script may not, and `platen fmt` may then have put the file into the profile.
   */
  configFor(filepath: string): ResolvedConfig | undefined {
    try {
      const config = this.resolver.resolve(filepath);
      if (config.isIgnored) return undefined;
      if (this.keepsToFiles && this.resolver.isOutsideFiles(filepath)) return undefined;
      const isAdopted = config.project !== undefined && config.project.borrowed === undefined;
      // Without a record, the script may have been the project's only configuration all along.
      return isAdopted || this.scripts.hasRecord ? config : undefined;
    } catch (error) {
      if (error instanceof ConfigError) return undefined;
      throw error;
    }
  }

  private lastExport(file: string, text: string, importers: readonly string[]): unknown {
    try {
      return this.scripts.exportOf(file, text, importers);
    } catch (error) {
      if (!(error instanceof UnknownScript && this.scripts.hasRecord)) throw error;
      return this.scripts.versionsOf(file).at(-1)?.value;
    }
  }

  private isUnknown(file: string): boolean {
    try {
      this.scripts.exportOf(file, new TextDecoder().decode(readBytes(file)), []);
      return false;
    } catch (error) {
      return error instanceof UnknownScript;
    }
  }
}
