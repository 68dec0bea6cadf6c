/** The names under which layout options are written down, and the checks on what is written. */

import { nearest } from "../../common/spelling.js";
import { type FormatOptions, OptionError, resolveStyle } from "./options.js";
import type { PersonalOptions } from "./style.js";

/** What a project, a profile and a source file may all choose. */
export const SHARED_KEYS = ["style", "paper", "ribbon", "indent", "comments"] as const;

export const PERSONAL_KEYS = [
  "brackets",
  "commaFirst",
  "inlineItems",
  "inlineClauseBodies",
  "spacesInsideBrackets",
  "alignComments",
] as const satisfies readonly (keyof PersonalOptions)[];

export const LAYOUT_KEYS = [...SHARED_KEYS, ...PERSONAL_KEYS] as const;
export type LayoutKey = (typeof LAYOUT_KEYS)[number];

/** How a key is spelled in Erlang terms. */
export function snakeCase(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** Why `key` cannot take `value`, if it cannot. The sentence calls the key `written`. */
export function valueFault(key: LayoutKey, value: unknown, written: string): string | undefined {
  try {
    resolveStyle({ [key]: value } as FormatOptions);
    return undefined;
  } catch (error) {
    if (error instanceof OptionError) return error.message.replace(key, written);
    throw error;
  }
}

/** What other tools call our keys, in lower case and without separators. */
const OTHER_WORDS: Record<string, string | undefined> = {
  printwidth: "paper",
  linelength: "paper",
  linewidth: "paper",
  maxlinelength: "paper",
  maxwidth: "paper",
  width: "paper",
  tabwidth: "indent",
  indentwidth: "indent",
  indentsize: "indent",
  breakindent: "indent",
  exclude: "ignore",
  excludes: "ignore",
  excludefiles: "ignore",
  include: "files",
  inputs: "files",
  formatter: "style",
  ratchetfrom: "since",
};

export function unknownKeyFault(key: string, validKeys: readonly string[]): string {
  const ours = OTHER_WORDS[key.toLowerCase().replace(/[_-]/g, "")];
  if (ours !== undefined && validKeys.includes(ours)) {
    return `unknown key "${key}"; Platen calls it "${ours}"`;
  }
  return `unknown key "${key}"; the nearest valid key is "${nearest(key, validKeys)}"`;
}
