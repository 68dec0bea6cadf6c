/** Joins Prettier's options with Platen's configuration. */

import { type ParserOptions, resolveConfig } from "prettier";
import { ConfigResolver } from "../config/resolver.js";
import type { FormatOptions } from "../format/options.js";
import { forgetInstalledProfiles } from "../git/installed-profile.js";
import type { PlatenOptions } from "./options.js";

/** Prettier's types promise a `filepath`, but its API does not ask for one. */
export type HostOptions = PlatenOptions &
  Pick<ParserOptions, "printWidth" | "tabWidth" | "endOfLine" | "parentParser"> &
  Partial<Pick<ParserOptions, "filepath" | "insertPragma" | "requirePragma">>;

const PRETTIER_DEFAULTS = { printWidth: 80, tabWidth: 2 };

/** Reads the configuration afresh, since an editor keeps the plugin loaded. */
export async function configure(
  host: HostOptions,
): Promise<{ options: FormatOptions; isIgnored: boolean }> {
  forgetInstalledProfiles();
  const insertsPragma = host.insertPragma && !host.requirePragma && !host.parentParser;
  const resolver = new ConfigResolver({
    profile: host.platenProfile,
    overrides: {
      ribbon: host.platenRibbon,
      style: host.platenStyle,
      insertPragma: insertsPragma || undefined,
    },
  });
  const { project, profile, isIgnored, ...config } = host.filepath
    ? resolver.resolve(host.filepath)
    : { ...resolver.resolveFolder("."), isIgnored: false };
  // A code block has the name of its Markdown file.
  const options = { ...config.options, filepath: host.parentParser ? undefined : host.filepath };
  // `platen fmt --check` knows nothing of Prettier's widths.
  if (project !== undefined || profile !== undefined) return { options, isIgnored };
  const paper = await chosenWidth(host, "printWidth");
  const indent = await chosenWidth(host, "tabWidth");
  return { options: { ...options, paper, indent }, isIgnored };
}

/** A code block inherits Prettier's defaults; only Prettier's configuration tells them from a choice. */
async function chosenWidth(
  host: HostOptions,
  name: keyof typeof PRETTIER_DEFAULTS,
): Promise<number | undefined> {
  const width = host[name];
  if (width === 0) return undefined;
  // What .editorconfig's `max_line_length = off` becomes.
  if (width === Number.POSITIVE_INFINITY) return undefined;
  if (!host.parentParser || width !== PRETTIER_DEFAULTS[name]) return width;
  const config = host.filepath ? await resolveConfig(host.filepath, { editorconfig: true }) : null;
  return config?.[name] === width ? width : undefined;
}
