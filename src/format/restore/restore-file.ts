import { ByteBuffer, equalBytes } from "../../common/byte-buffer.js";
import { Byte } from "../../syntax/characters.js";
import { atTop, stopsFormatting } from "../../syntax/diagnostic.js";
import { usesCrlf } from "../../syntax/positions.js";
import type { DecodedFile, RefusedFile } from "../../syntax/source/encoding.js";
import { decodeFile, encodeFile } from "../../syntax/source/encoding.js";
import { hasSameHeader } from "../../syntax/source/header.js";
import type { Source } from "../../syntax/source/kind.js";
import { Preamble } from "../../syntax/source/preamble.js";
import {
  differenceBetween,
  differenceOutsideCode,
  firstDifference,
} from "../equivalence/equivalent.js";
import type { FormatOptions } from "../options/options.js";
import { resolveStyle } from "../options/options.js";
import { isFileIgnored } from "../pipeline/chunk-reader.js";
import type { FormattedFile } from "../pipeline/format-file.js";
import { formatFile } from "../pipeline/format-file.js";
import { isOptedIn, ownOptions } from "../pipeline/format-source.js";
import { reasonToLeave } from "../pipeline/refusal.js";
import { cutIntoPieces } from "./pieces.js";
import { restoreSource } from "./restore-source.js";

const NOT_RESTORED =
  "the earlier text would change this file's meaning, so the whole file is formatted";

/**
 * Formats the raw bytes of a file, then gives each unedited form its text from `bases`, which are
 * earlier versions of the file, and each edited one its line breaks. Where two bases have a form,
 * the later one wins. If the first and the last base are formatted, so is the result.
 */
export function restoreFile(
  bytes: Uint8Array,
  bases: readonly Uint8Array[],
  options: FormatOptions,
): FormattedFile {
  if (bases.length === 0) return formatFile(bytes, options);
  const restored = withTextOf(bases, bytes, { ...options, earlier: undefined });
  if (bases.some((base) => equalBytes(base, restored.output))) return restored;
  // Text from several places may meet with blank lines that the style would not choose.
  const { output, changed } = formatFile(restored.output, options);
  if (!changed) return restored;
  const ends = new Set([bases[0], bases[bases.length - 1]]);
  if ([...ends].some((base) => formatFile(base, options).changed)) return restored;
  return { ...restored, output, changed: !equalBytes(bytes, output) };
}

function withTextOf(
  bases: readonly Uint8Array[],
  bytes: Uint8Array,
  options: FormatOptions,
): FormattedFile {
  const formatted = formatFile(bytes, options);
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

/** `result` is decoded afresh, since its text may come from a base in another encoding. */
function isSameProgram(file: Source, result: DecodedFile | RefusedFile): boolean {
  if ("refusal" in result || !hasSameHeader(file.source, result.source, file.kind)) return false;
  if (differenceBetween(file, result) === undefined) return true;
  if (differenceOutsideCode(file, result) !== undefined) return false;
  const [left, right] = [file, result].map(({ source }) => new Preamble(source, file.kind).code);
  return isSameAroundKeptText(left, right);
}

/**
 * An unclosed quote turns the code after it into a string. As when formatting, the broken form
 * must then be the same text, and the code round it the same program.
 */
function isSameAroundKeptText(left: Uint8Array, right: Uint8Array): boolean {
  const [lefts, rights] = [left, right].map(sectionsOf);
  return (
    lefts.length === rights.length &&
    lefts.every(
      ({ code, keptBelow }, at) =>
        keptBelow === rights[at].keptBelow && firstDifference(code, rights[at].code) === undefined,
    )
  );
}

function sectionsOf(source: Uint8Array): { code: Uint8Array; keptBelow?: string }[] {
  const kept = cutIntoPieces(source).filter(({ kind }) => kind === "kept");
  return [...kept, undefined].map((below, at) => ({
    code: source.subarray(kept[at - 1]?.end ?? 0, below?.start),
    keptBelow: below?.key,
  }));
}

/** `text` converted, as git converts on checkout, if its first line ends unlike that of `model`. */
function withLineEndingsOf(model: Uint8Array, text: Uint8Array): Uint8Array {
  const wantsCrlf = usesCrlf(model);
  if (wantsCrlf === usesCrlf(text) || !model.includes(Byte.LineFeed)) return text;
  const output = new ByteBuffer(text.length + 64);
  for (let at = 0; at < text.length; at++) {
    if (text[at] === Byte.Return && text[at + 1] === Byte.LineFeed) continue;
    if (text[at] === Byte.LineFeed && wantsCrlf) output.push(Byte.Return);
    output.push(text[at]);
  }
  return output.view();
}
