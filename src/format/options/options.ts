import {
  BRACKETS,
  COMMENT_RULES,
  type CommentRule,
  NO_HABITS,
  NO_OVERRUNS,
  type PersonalOptions,
  STYLES,
  type Style,
  type StyleName,
} from "./style.js";

/** Lines counted from 1, both ends included. */
export interface LineRange {
  from: number;
  to: number;
}

export interface FormatOptions extends Partial<PersonalOptions> {
  style?: StyleName;
  paper?: number;
  ribbon?: number;
  indent?: number;
  comments?: CommentRule;
  /** The file's name, which tells a module from a grammar, an escript or a file of terms. */
  filepath?: string;
  /** Format only the top-level forms that touch these lines. */
  range?: LineRange;
  /** The same for several ranges. They add to `range`. */
  ranges?: readonly LineRange[];
  /** An earlier version of the file, as text or as its bytes. The forms that it has are left alone. */
  earlier?: string | Uint8Array;
  /** Format only a source that has the `@format` comment. */
  requirePragma?: boolean;
  /** Add the `@format` comment if it is missing. */
  insertPragma?: boolean;
  /** Format only a source that has the `@format` comment, and remove it. */
  deletePragma?: boolean;
}

const PRAGMA_MODES = ["requirePragma", "insertPragma", "deletePragma"] as const;
type PragmaMode = (typeof PRAGMA_MODES)[number];

/** An option has a value that it cannot take. */
export class OptionError extends Error {
  override name = "OptionError";
}

const MAX_WIDTH = 1_000_000;
const MAX_INDENT = 16;

/** These say where lines break, so they cannot go with keeping every break of the author's. */
const BREAKING_OPTIONS = ["brackets", "commaFirst", "inlineItems", "inlineClauseBodies"] as const;

/** The named style with the other options laid over it. Throws an `OptionError` for a bad value. */
export function resolveStyle(options: FormatOptions): Style {
  const names = Object.keys(STYLES) as StyleName[];
  const base = STYLES[oneOf("style", options.style, names) ?? "default"];
  for (const range of rangesOf(options) ?? []) checkRange(range);
  const paper = wholeNumber("paper", options.paper, MAX_WIDTH) ?? base.paper;
  const ribbon = Math.min(paper, wholeNumber("ribbon", options.ribbon, MAX_WIDTH) ?? base.ribbon);
  const brackets = oneOf("brackets", options.brackets, BRACKETS) ?? base.brackets;
  const flag = (name: Switch): boolean => oneOf(name, options[name], [true, false]) ?? base[name];
  const style: Style = {
    ...base,
    paper,
    ribbon,
    overruns: ribbon === paper && brackets === "block" ? base.overruns : NO_OVERRUNS,
    habits: brackets === "block" ? base.habits : NO_HABITS,
    // An aligned bracket closes on the last item's line, so the comment is there already.
    commentsLastItem: base.commentsLastItem && brackets === "block",
    brackets,
    commaFirst: flag("commaFirst"),
    inlineItems: inlineItems(options.inlineItems) ?? base.inlineItems,
    inlineClauseBodies: flag("inlineClauseBodies"),
    spacesInsideBrackets: flag("spacesInsideBrackets"),
    alignComments: flag("alignComments"),
    indent: wholeNumber("indent", options.indent, MAX_INDENT) ?? base.indent,
    comments: oneOf("comments", options.comments, COMMENT_RULES) ?? base.comments,
  };
  const choosesBreaks = BREAKING_OPTIONS.some((name) => style[name] !== base[name]);
  return base.lineBreaks === "kept" && choosesBreaks ? { ...style, lineBreaks: "steer" } : style;
}

/** The pragma option that is on, if any. Throws an `OptionError` for a bad value, or for two. */
export function resolvePragmaMode(options: FormatOptions): PragmaMode | undefined {
  const modes = PRAGMA_MODES.filter((mode) => oneOf(mode, options[mode], [true, false]));
  if (modes.length > 1) throw new OptionError(`${modes[0]} cannot go with ${modes[1]}`);
  return modes.at(0);
}

/** Nothing if every line counts. */
export function rangesOf({ range, ranges }: FormatOptions): readonly LineRange[] | undefined {
  if (ranges !== undefined && !Array.isArray(ranges)) {
    throw new OptionError(`ranges must be a list, not ${show(ranges)}`);
  }
  return range === undefined ? ranges : [range, ...(ranges ?? [])];
}

type Switch = Exclude<keyof PersonalOptions, "brackets" | "inlineItems">;

function inlineItems(value: Style["inlineItems"]): Style["inlineItems"] {
  const isCount = typeof value === "number" && Number.isInteger(value) && value >= 0;
  if (value === undefined || value === "all" || value === "none" || isCount) return value;
  throw new OptionError(`inlineItems must be all, none or a whole number, not ${show(value)}`);
}

function oneOf<T>(name: string, value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new OptionError(`${name} must be one of ${choices.join(", ")}, not ${show(value)}`);
}

function wholeNumber(name: string, value: number | undefined, most: number): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) return value;
  throw new OptionError(`${name} must be a whole number from 1 to ${most}, not ${show(value)}`);
}

export function checkFilepath(filepath: string | undefined): void {
  if (filepath === undefined || typeof filepath === "string") return;
  throw new OptionError(`filepath must be a string, not ${show(filepath)}`);
}

function checkRange({ from, to }: LineRange): void {
  if (Number.isInteger(from) && Number.isInteger(to) && from >= 1 && to >= from) return;
  throw new OptionError(`range must run forwards from line 1 or later, not ${from}-${to}`);
}

function show(value: unknown): string {
  return typeof value === "number" ? String(value) : JSON.stringify(value);
}
