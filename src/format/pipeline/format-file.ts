/** The two ways into the formatter: the bytes of a file, and text. */

import { equalBytes } from "../../common/byte-buffer.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { isTextTooLarge } from "../../syntax/diagnostic.js";
import { Locator } from "../../syntax/positions.js";
import {
  BYTE_ORDER_MARK_WARNING,
  decodeFile,
  encodeFile,
  encodingDiagnostic,
  sizeRefusal,
} from "../../syntax/source/encoding.js";
import { sourceOf } from "../../syntax/source/kind.js";
import type { FormatOptions } from "../options/options.js";
import { checkFilepath } from "../options/options.js";
import { formatSource } from "./format-source.js";
import type { Formatted } from "./pass.js";
import { untouched } from "./pass.js";

export interface FormattedFile extends Formatted {
  /** The UTF-8 text that the diagnostics point into. Absent when the bytes were refused. */
  source?: Uint8Array;
}

export interface FormatResult {
  text: string;
  diagnostics: Diagnostic[];
}

const BYTE_ORDER_MARK = "\uFEFF";
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The output is in the file's own encoding. Throws an `OptionError` for a bad option. */
export function formatFile(bytes: Uint8Array, options: FormatOptions): FormattedFile {
  const { earlier, insertPragma, deletePragma } = options;
  const isOld = earlier instanceof Uint8Array && equalBytes(earlier, bytes);
  if (isOld && !insertPragma && !deletePragma) return untouched(bytes);
  const file = decodeFile(bytes, options.filepath);
  if ("refusal" in file) return untouched(bytes, file.refusal);
  const { source, warnings } = file;
  const result = formatSource(file, options);
  const output = result.changed ? encodeFile(result.output, file) : bytes;
  if (file.isEncodingGuessed && countNonAscii(output) !== countNonAscii(bytes)) {
    // Part of a UTF-8 character looked like Latin-1's white space.
    const message = "the file mixes UTF-8 with another encoding; save it as UTF-8";
    return { ...untouched(bytes, { ...warnings[0], severity: "error", message }), source };
  }
  const isErlang = result.diagnostics[0]?.code !== "not-erlang";
  const diagnostics = isErlang ? warnings.concat(result.diagnostics) : result.diagnostics;
  return { ...result, output, diagnostics, source };
}

/**
 * Formats Erlang source. Whatever cannot be formatted is returned as it was, with a diagnostic.
 * Throws an `OptionError` for a bad option.
 */
export function format(text: string, options: FormatOptions = {}): FormatResult {
  if (typeof text !== "string") throw new TypeError("format takes the source as a string");
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const body = text.slice(mark.length);
  const refusal = textRefusal(body);
  if (refusal !== undefined) return { text, diagnostics: [refusal] };

  checkFilepath(options.filepath);
  const { output, changed, diagnostics } = formatSource(sourceOf(body, options.filepath), options);
  return {
    text: changed ? mark + new TextDecoder("utf-8", { ignoreBOM: true }).decode(output) : text,
    diagnostics: mark ? [{ ...BYTE_ORDER_MARK_WARNING }, ...diagnostics] : diagnostics,
  };
}

/** Why a string cannot be read as source, if it cannot. */
export function textRefusal(text: string): Diagnostic | undefined {
  if (isTextTooLarge(text)) return sizeRefusal();
  // Encoding would silently turn it into U+FFFD.
  const surrogate = text.search(LONE_SURROGATE);
  if (surrogate < 0) return undefined;
  const code = text.charCodeAt(surrogate).toString(16).toUpperCase();
  const message = `U+${code} is half of a surrogate pair, not a character`;
  const before = new TextEncoder().encode(text.slice(0, surrogate));
  return encodingDiagnostic("error", message, new Locator(before).locate(before.length));
}

function countNonAscii(bytes: Uint8Array): number {
  return bytes.reduce((count, byte) => count + (byte >> 7), 0);
}
