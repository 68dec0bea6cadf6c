import type { FormatOptions } from "../format/options.js";
import { forgetInstalledProfiles } from "../git/installed-profile.js";
import { isFolder } from "../workspace/find-files.js";
import { type ConfigChoice, ConfigResolver } from "./resolver.js";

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
