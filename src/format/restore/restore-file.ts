import { equalBytes } from "../../common/byte-buffer.js";
import { atTop, stopsFormatting } from "../../source/diagnostic.js";
import { decodeFile, encodeFile } from "../../source/encoding.js";
import type { Source } from "../../source/kind.js";
import { Preamble } from "../../source/preamble.js";
import type { FormattedFile } from "../format-file.js";
import { formatFile } from "../format-file.js";
import { isOptedIn, ownOptions } from "../format-source.js";
import type { FormatOptions } from "../options.js";
import { resolveStyle } from "../options.js";
import { isFileIgnored } from "../reader.js";
import { reasonToLeave } from "../refusal.js";
import { isSameProgram } from "./check.js";
import { withLineEndingsOf } from "./line-endings.js";
import { restoreSource } from "./restore-source.js";

const NOT_RESTORED =
  "the earlier text would change this file's meaning, so the whole file is formatted";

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
  const decode = (content: Uint8Array) => decodeFile(content, options.filepath);
  const file = decode(bytes);
  if ("refusal" in file || (!formatted.changed && isLeftAlone(file, options))) return formatted;
  const styled = decode(formatted.output);
  if ("refusal" in styled) return formatted;

  const preamble = new Preamble(styled.source, file.kind);
  let { code } = preamble;
  // Only the first base steers, since a later one would take restored text for an edit.
  let style = formatted.diagnostics.some(stopsFormatting)
    ? undefined
    : resolveStyle({ ...options, ...ownOptions(preamble).options });
  for (const base of bases.map(decode)) {
    if ("refusal" in base || base.kind === "archive") continue;
    const earlier = new Preamble(withLineEndingsOf(file.source, base.source), file.kind).code;
    code = restoreSource(code, earlier, file.kind, style);
    style = undefined;
  }
  const output = encodeFile(preamble.before(code), file);
  if (equalBytes(bytes, output)) return { ...formatted, output: bytes, changed: false };
  if (isSameProgram(file, decode(output))) return { ...formatted, output, changed: true };
  const warning = atTop("warning", "not-equivalent", NOT_RESTORED);
  return { ...formatted, diagnostics: [warning, ...formatted.diagnostics] };
}

/** No style touches such a file, so every change in it is an edit, white space included. */
function isLeftAlone(file: Source, { requirePragma }: FormatOptions): boolean {
  if (file.kind === "archive") return true;
  const preamble = new Preamble(file.source, file.kind);
  return (
    (requirePragma && !isOptedIn(file.source, preamble)) ||
    [preamble.bytes, preamble.code].some(isFileIgnored) ||
    reasonToLeave(file, preamble) !== undefined
  );
}
