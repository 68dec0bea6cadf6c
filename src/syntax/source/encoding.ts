/** Turns the bytes of a file into the UTF-8 that the formatter reads, and back. */

import { concatBytes } from "../../common/byte-buffer.js";
import { firstInvalidUtf8, latin1ToUtf8, utf8ToLatin1 } from "../../common/utf8.js";
import { Byte } from "../characters.js";
import type { Diagnostic } from "../diagnostic.js";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../diagnostic.js";
import { Locator, type Position } from "../positions.js";
import { declaredEncoding, type Encoding } from "./header.js";
import type { Source } from "./kind.js";
import { identify } from "./kind.js";

/** `source` is a view of the file's bytes, unless they are Latin-1. */
export interface DecodedFile extends Source {
  encoding: Encoding;
  /** Whether the bytes are taken for Latin-1 only because they are not UTF-8. */
  isEncodingGuessed: boolean;
  hasByteOrderMark: boolean;
  warnings: Diagnostic[];
}

/** Bytes that cannot be read as Erlang source. */
export interface RefusedFile {
  refusal: Diagnostic;
}

export const BYTE_ORDER_MARK_WARNING = encodingDiagnostic(
  "warning",
  "the file starts with a byte-order mark, which erlc rejects; save it as UTF-8 without one",
);

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** UTF-32 comes first: its little-endian mark starts with that of UTF-16. */
const WIDE_ENCODINGS = [
  { name: "UTF-32LE", mark: [0xff, 0xfe, 0, 0], asciiAt: 0 },
  { name: "UTF-32BE", mark: [0, 0, 0xfe, 0xff], asciiAt: 3 },
  { name: "UTF-16LE", mark: [0xff, 0xfe], asciiAt: 0 },
  { name: "UTF-16BE", mark: [0xfe, 0xff], asciiAt: 1 },
];

/** As much as git reads to tell a binary file from text. */
const SAMPLE_BYTES = 8000;

/** `path` helps to tell the file's kind. An archive comes back as it is, not as UTF-8. */
export function decodeFile(bytes: Uint8Array, path?: string): DecodedFile | RefusedFile {
  if (bytes.length > MAX_SOURCE_BYTES) return { refusal: sizeRefusal() };
  const source = withoutByteOrderMark(bytes);
  const hasByteOrderMark = source.length < bytes.length;
  const file: DecodedFile = {
    ...identify(source, path),
    source,
    encoding: "utf-8",
    isEncodingGuessed: false,
    hasByteOrderMark,
    warnings: hasByteOrderMark ? [{ ...BYTE_ORDER_MARK_WARNING }] : [],
  };
  if (file.kind === "archive") return file;
  const foreign = describeForeignContent(bytes.subarray(0, SAMPLE_BYTES));
  if (foreign !== undefined) return { refusal: encodingDiagnostic("error", foreign) };

  if (!source.includes(Byte.LineFeed) && source.includes(Byte.Return)) {
    const message = "lines end in CR alone, which does not end an Erlang comment; use LF or CRLF";
    file.warnings.push(encodingDiagnostic("warning", message));
  }

  const declared = declaredEncoding(source, file.kind);
  if (declared !== "latin-1") {
    const invalid = firstInvalidUtf8(source);
    if (invalid < 0) return file;

    const position = new Locator(source).locate(invalid);
    const fault = `byte 0x${source[invalid].toString(16).toUpperCase()} is not valid UTF-8`;
    if (declared === "utf-8" || hasByteOrderMark) {
      const claim = declared ? "coding comment" : "byte-order mark";
      const message = `${fault}, which the file's ${claim} declares`;
      return { refusal: encodingDiagnostic("error", message, position) };
    }
    const message = `${fault}, so the file is read as Latin-1; declare it with "%% coding: latin-1"`;
    file.warnings.push(encodingDiagnostic("warning", message, position));
  }
  const isEncodingGuessed = declared === undefined;
  return { ...file, source: latin1ToUtf8(source), encoding: "latin-1", isEncodingGuessed };
}

/** A plain view even of a Buffer, so that the hot loops meet one kind of array. */
export function withoutByteOrderMark(bytes: Uint8Array): Uint8Array {
  const skipped = startsWith(bytes, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + skipped, bytes.length - skipped);
}

/** The bytes of a file that holds `source` and is saved as `original` was. */
export function encodeFile(source: Uint8Array, original: DecodedFile): Uint8Array {
  const body = original.encoding === "latin-1" ? utf8ToLatin1(source) : source;
  return original.hasByteOrderMark ? concatBytes(Uint8Array.from(BYTE_ORDER_MARK), body) : body;
}

export function sizeRefusal(): Diagnostic {
  return { severity: "error", code: "limit", message: TOO_LARGE, line: 1, column: 1 };
}

export function encodingDiagnostic(
  severity: Diagnostic["severity"],
  message: string,
  position: Position = { line: 1, column: 1 },
): Diagnostic {
  return { severity, code: "encoding", message, ...position };
}

function describeForeignContent(sample: Uint8Array): string | undefined {
  const hasZero = sample.includes(0);
  const wide = WIDE_ENCODINGS.find(
    ({ mark, asciiAt }) =>
      startsWith(sample, mark) || (hasZero && isMostlyWideAscii(sample, mark.length, asciiAt)),
  );
  if (wide) return `the file is encoded as ${wide.name}, which erlc cannot read; save it as UTF-8`;
  return hasZero ? "the file is binary (it holds NUL bytes), not Erlang source" : undefined;
}

/** Whether most units of `width` bytes hold one byte of text, at `asciiAt`, among zeros. */
function isMostlyWideAscii(sample: Uint8Array, width: number, asciiAt: number): boolean {
  let matches = 0;
  for (let start = 0; start + width <= sample.length; start += width) {
    const unit = sample.subarray(start, start + width);
    if (unit.every((byte, at) => (at === asciiAt ? byte >= 9 : byte === 0))) matches++;
  }
  return matches * width * 2 > sample.length;
}

function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}
