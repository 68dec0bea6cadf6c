import { hasSameHeader } from "../syntax/header.js";
import type { Diagnostic } from "./diagnostic.js";
import { type FormatOptions, resolveStyle } from "./options.js";
import { Pass } from "./pass.js";

export interface Formatted {
  output: Uint8Array;
  changed: boolean;
  diagnostics: Diagnostic[];
  /** How many forms could not be parsed, and were kept as written. */
  keptForms: number;
}

/** Erlang reads a `coding:` or `%%!` comment only this near the top. */
const HEADER_LINES = 3;

/**
 * Formats valid UTF-8 without a byte-order mark. Each form that changes is checked against the
 * original; if one fails, or a limit is passed, the output is the source.
 */
export function formatSource(source: Uint8Array, options: FormatOptions): Formatted {
  const style = resolveStyle(options);
  const result = new Pass(source, style, options.range, 0).run();
  if (!result.changed || hasSameHeader(source, result.output)) return result;
  // A comment moved into or out of the lines where it has a meaning. Leave those lines alone.
  return new Pass(source, style, options.range, HEADER_LINES).run();
}
