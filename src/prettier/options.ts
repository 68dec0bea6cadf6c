/** The options that the plugin adds to Prettier's. */

import type { Options, SupportOptions } from "prettier";
import { STYLES, type StyleName } from "../layout/style.js";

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
