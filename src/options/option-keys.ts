/** The names under which layout options are written down, and the checks on what is written. */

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

export function unknownKeyFault(key: string, validKeys: readonly string[]): string {
  const distances = validKeys.map((valid) => editDistance(key.toLowerCase(), valid.toLowerCase()));
  const nearest = validKeys[distances.indexOf(Math.min(...distances))];
  return `unknown key "${key}"; the nearest valid key is "${nearest}"`;
}

function editDistance(one: string, other: string): number {
  let above = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (let line = 0; line < one.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < other.length; column++) {
      const replacing = above[column] + (one[line] === other[column] ? 0 : 1);
      row.push(Math.min(replacing, above[column + 1] + 1, row[column] + 1));
    }
    above = row;
  }
  return above[other.length];
}
