import { fileURLToPath } from "node:url";
import { type ConfigChoice, ConfigResolver } from "../config/resolver.js";
import type { FormatOptions } from "../format/options.js";
import { forgetInstalledProfiles } from "../git/installed-profile.js";

/**
 * The options for a document, or nothing if it is ignored. One that is no file is configured as if
 * it were in `root`. Reads everything afresh, as not every editor watches files, and none watches
 * the user's own configuration. Throws a `ConfigError`.
 */
export function documentOptions(
  uri: string,
  choice: ConfigChoice,
  root: string,
): FormatOptions | undefined {
  forgetInstalledProfiles();
  const resolver = new ConfigResolver(choice);
  const path = filePath(uri);
  if (path === undefined) return resolver.resolveFolder(root).options;
  const { options, isIgnored } = resolver.resolve(path);
  return isIgnored ? undefined : { ...options, filepath: path };
}

/** Nothing for another scheme or host, or for the bare `file://` of a Neovim buffer with no name. */
export function filePath(uri: string): string | undefined {
  if (uri === "file://") return undefined;
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
