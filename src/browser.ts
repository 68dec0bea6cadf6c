/** The part of the library that needs nothing from Node.js. */

export { equivalent } from "./equivalence/equivalent.js";
export { type FormatResult, format } from "./format/format-file.js";
export { type FormatOptions, type LineRange, OptionError } from "./options/options.js";
export type { CommentRule, StyleName } from "./options/style.js";
export type { Diagnostic, DiagnosticCode } from "./syntax/diagnostic.js";
export {
  type SourceToken,
  type TokenCategory,
  type TokenizeOptions,
  tokenize,
} from "./syntax/tokenize.js";
