import { Locator } from "../syntax/positions.js";
import { isTextTooLarge } from "../syntax/size-limit.js";
import type { Diagnostic } from "./diagnostic.js";
import { BYTE_ORDER_MARK_WARNING, encodingDiagnostic, sizeRefusal } from "./encoding.js";
import { formatWithPragma } from "./format-with-pragma.js";
import type { FormatOptions } from "./options.js";

export interface FormatResult {
  text: string;
  diagnostics: Diagnostic[];
}

const BYTE_ORDER_MARK = "\uFEFF";
const LONE_SURROGATE = /\p{Surrogate}/u;

/**
 * Formats Erlang source. Whatever cannot be formatted is returned as it was, with a diagnostic.
 * Throws an `OptionError` for a bad option.
 */
export function format(text: string, options: FormatOptions = {}): FormatResult {
  if (typeof text !== "string") throw new TypeError("format takes the source as a string");
  if (isTextTooLarge(text)) return { text, diagnostics: [sizeRefusal()] };
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const body = text.slice(mark.length);

  // Encoding would silently turn it into U+FFFD.
  const surrogate = body.search(LONE_SURROGATE);
  if (surrogate >= 0) {
    const code = body.charCodeAt(surrogate).toString(16).toUpperCase();
    const message = `U+${code} is half of a surrogate pair, not a character`;
    const before = new TextEncoder().encode(body.slice(0, surrogate));
    const position = new Locator(before).locate(before.length);
    return { text, diagnostics: [encodingDiagnostic("error", message, position)] };
  }

  const { output, changed, diagnostics } = formatWithPragma(
    new TextEncoder().encode(body),
    options,
  );
  return {
    text: changed ? mark + new TextDecoder("utf-8", { ignoreBOM: true }).decode(output) : text,
    diagnostics: mark ? [{ ...BYTE_ORDER_MARK_WARNING }, ...diagnostics] : diagnostics,
  };
}
