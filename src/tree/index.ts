/** `platen/tree`. It needs nothing from Node.js. */

export { OptionError } from "../format/options/options.js";
export type { Diagnostic } from "../syntax/diagnostic.js";
export { TreeError } from "./check.js";
export type { Decoration } from "./decorate.js";
export type * from "./nodes.js";
export { type ParseOptions, type ParseResult, parse } from "./parse.js";
export { type PrintOptions, print } from "./print.js";
export { type Visitor, walk } from "./walk.js";
