/** The part of the library that needs nothing from Node.js. */

export { equivalent } from "./format/equivalence/equivalent.js";
export { type FormatOptions, type LineRange, OptionError } from "./format/options/options.js";
export type { CommentRule, StyleName } from "./format/options/style.js";
export { type FormatResult, format } from "./format/pipeline/format-file.js";
export type { Diagnostic, DiagnosticCode } from "./syntax/diagnostic.js";
export {
  type SourceToken,
  type TokenCategory,
  type TokenizeOptions,
  tokenize,
} from "./syntax/tokenize.js";
