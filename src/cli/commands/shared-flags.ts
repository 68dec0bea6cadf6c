/** The flags that several commands take. A command may describe one in its own words. */
import { COMMENT_RULES, STYLES } from "../../format/options/style.js";
import type { Flag, Flags } from "./declaration.js";

export function described<const Shared extends Flag>(flag: Shared, description: string) {
  return { ...flag, description };
}

export const HELP = { type: "boolean", short: "h" } as const satisfies Flag;

export const CONFIG_FLAGS = {
  profile: { type: "string", placeholder: "NAME", description: "Use a personal style" },
  config: {
    type: "string",
    placeholder: "FILE",
    description: "Read this configuration instead of searching for one",
  },
  "no-config": { type: "boolean", description: "Read no project's configuration" },
} as const satisfies Flags;

export const LAYOUT_FLAGS = {
  style: { type: "string", placeholder: "NAME", choices: Object.keys(STYLES) },
  paper: {
    type: "string",
    placeholder: "N",
    description: `The widest line (default ${STYLES.default.paper})`,
  },
  "print-width": { type: "string", placeholder: "N", aliasOf: "paper" },
  ribbon: {
    type: "string",
    placeholder: "N",
    description: "The widest line without its indentation (default: the paper)",
  },
  indent: {
    type: "string",
    placeholder: "N",
    description: `Spaces for each level (default ${STYLES.default.indent})`,
  },
  comments: { type: "string", placeholder: "RULE", choices: COMMENT_RULES },
} as const satisfies Flags;

export const CACHE_DIR = {
  type: "string",
  placeholder: "DIR",
  description: "Where it is (default: $PLATEN_CACHE_DIR, or the user's cache folder)",
} as const satisfies Flag;

export const JOBS = {
  type: "string",
  short: "j",
  placeholder: "N",
  description: "The most threads to use (default: one for each core)",
} as const satisfies Flag;

export const SINCE = {
  type: "string",
  placeholder: "REV",
  description: "Leave alone the forms that REV has",
} as const satisfies Flag;

export const CHANGED = {
  type: "string",
  placeholder: "REF",
  isValueOptional: true,
} as const satisfies Flag;
export const INCLUDE = {
  type: "string",
  short: "I",
  placeholder: "DIR",
  multiple: true,
} as const satisfies Flag;
export const DEFINE = {
  type: "string",
  short: "D",
  placeholder: "NAME[=TERM]",
  multiple: true,
} as const satisfies Flag;
export const QUIET = { type: "boolean", short: "q" } as const satisfies Flag;
export const STDIN_FILEPATH = { type: "string", placeholder: "PATH" } as const satisfies Flag;

export const REPORTER = {
  type: "string",
  placeholder: "NAME",
  choices: ["text", "json", "github", "gitlab"],
} as const satisfies Flag;
