import type { StyleName } from "../format/options/style.js";

/** For the table of `platen init`, whose lines should fit a terminal. */
export const STYLE_DESCRIPTIONS: Record<StyleName, string> = {
  default: "erlfmt's layout; keeps comments and tables",
  erlfmt: "just what erlfmt writes",
  classic: "your line breaks, Emacs's indentation",
  otp: "like rebar3_format; ignores your line breaks",
  steamroller: "like Steamroller; ignores your line breaks",
};
