import { sameBytes } from "../../common/byte-buffer.js";
import type { Style } from "../../layout/style.js";
import { type Diagnostic, stopsFormatting } from "../diagnostic.js";
import { decodeFile, encodeFile } from "../encoding.js";
import { readFileOptions } from "../file-options.js";
import { type FormattedFile, formatFile } from "../format-file.js";
import { type FormatOptions, resolveStyle } from "../options.js";
import { hasPragma } from "../pragma.js";
import { isFileIgnored } from "../reader.js";
import { isSameProgram } from "./check.js";
import { withLineEndingsOf } from "./line-endings.js";
import { restoreSource } from "./restore-source.js";

const NOT_RESTORED: Diagnostic = {
  severity: "warning",
  code: "not-equivalent",
  message: "the earlier text would change this file's meaning, so the whole file is formatted",
  line: 1,
  column: 1,
};

/**
 * Formats the raw bytes of a file, then gives each unedited form its text from `bases`, which are
 * earlier versions of the file, and each edited one its line breaks. Where two bases have a form,
 * the later one wins.
 */
export function restoreFile(
  bytes: Uint8Array,
  bases: readonly Uint8Array[],
  options: FormatOptions,
): FormattedFile {
  const formatted = formatFile(bytes, options);
  if (bases.length === 0) return formatted;
  const file = decodeFile(bytes);
  if ("refusal" in file || (!formatted.changed && optsOut(file.source, options))) return formatted;
  const styled = decodeFile(formatted.output);
  if ("refusal" in styled) return formatted;

  let { source } = styled;
  // Only the first base steers, since a later one would take restored text for an edit.
  let style = formatted.diagnostics.some(stopsFormatting) ? undefined : styleOf(source, options);
  for (const base of bases.map(decodeFile)) {
    if ("refusal" in base) continue;
    source = restoreSource(source, withLineEndingsOf(file.source, base.source), style);
    style = undefined;
  }
  const output = encodeFile(source, file);
  if (sameBytes(bytes, 0, bytes.length, output, 0, output.length)) {
    return { ...formatted, output: bytes, changed: false };
  }
  if (isSameProgram(file.source, output)) return { ...formatted, output, changed: true };
  return { ...formatted, diagnostics: [{ ...NOT_RESTORED }, ...formatted.diagnostics] };
}

/** No style touches such a file, so every change in it is an edit, white space included. */
function optsOut(source: Uint8Array, { requirePragma }: FormatOptions): boolean {
  return (requirePragma && !hasPragma(source)) || isFileIgnored(source);
}

function styleOf(source: Uint8Array, options: FormatOptions): Style {
  return resolveStyle({ ...options, ...readFileOptions(source).options });
}
