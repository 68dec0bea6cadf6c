/** The options that the plugin adds to Prettier's, and how they join Platen's configuration. */
import { type Options, type ParserOptions, resolveConfig, type SupportOptions } from "prettier";
import type { FormatOptions } from "../format/options/options.js";
import type { StyleName } from "../format/options/style.js";
import { STYLES } from "../format/options/style.js";
import { forgetInstalledProfiles } from "../host/config/installed-profile.js";
import { ConfigResolver } from "../host/config/resolver.js";
import { earlierVersion, sinceOf } from "../run/select/since.js";

/** Each acts as the flag of `platen fmt` that it is named after. */
export interface PlatenOptions {
  platenRibbon?: number;
  platenStyle?: StyleName;
  platenProfile?: string;
}

export const options: SupportOptions = {
  platenRibbon: {
    category: "Erlang",
    type: "int",
    range: { start: 1, end: Number.POSITIVE_INFINITY, step: 1 },
    description: "The widest line, not counting its indentation.",
  },
  platenStyle: {
    category: "Erlang",
    type: "choice",
    choices: Object.keys(STYLES).map((value) => ({ value, description: `The ${value} style.` })),
    description: "The style that the other options are laid over.",
  },
  platenProfile: {
    category: "Erlang",
    type: "string",
    description: "The name of a personal style.",
  },
};

/** No layout can have these widths, so any other value is one that the user set. */
export const defaultOptions: Options = { printWidth: 0, tabWidth: 0 };

/** Prettier's types promise a `filepath`, but its API does not ask for one. */
export type HostOptions = PlatenOptions &
  Pick<ParserOptions, "printWidth" | "tabWidth" | "endOfLine" | "parentParser"> &
  Partial<Pick<ParserOptions, "filepath" | "insertPragma" | "requirePragma">>;

const PRETTIER_DEFAULTS = { printWidth: 80, tabWidth: 2 };

/** Reads the configuration afresh, since an editor keeps the plugin loaded. */
export async function configure(
  host: HostOptions,
  text: string,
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
  const filepath = host.parentParser ? undefined : host.filepath;
  const since = isIgnored ? undefined : sinceOf({ ...config, project, profile });
  const earlier = filepath === undefined ? undefined : earlierVersion(filepath, since, text);
  const options = { ...config.options, filepath, earlier };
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
