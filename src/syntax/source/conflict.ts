/** The lines that git leaves round a merge conflict. */

import { byteText } from "../../common/utf8.js";
import { Byte } from "../characters.js";
import { scanForm } from "../scanner.js";
import { Tokens } from "../tokens.js";
import { lineAt } from "./header.js";

const MARKER_LENGTH = 7;
/** A longer run of `<` or `>` can be nested binaries, but its `=` line never is code. */
const MARKER = /^(?:(?:<{7}|>{7}|\|{7,})(?:\s|$)|={7,}\s*$)/;
const MARKER_BYTES = new Uint8Array(256);
for (const [bit, sign] of [..."<=>|"].entries()) MARKER_BYTES[sign.charCodeAt(0)] = 1 << bit;

/** Whether both ends of a conflict are there, be it inside a string or in text that is not Erlang. */
export function hasWholeConflict(source: Uint8Array): boolean {
  const text = byteText(source);
  return /^<{7,}\s/m.test(text) && /^>{7,}(\s|$)/m.test(text);
}

/** The offsets of the marker lines. Looks at two bytes in six, since nearly no file has any. */
export function markerLines(source: Uint8Array): number[] {
  const offsets: number[] = [];
  const signs = MARKER_BYTES;
  for (let probe = 1; probe < source.length; probe += MARKER_LENGTH - 1) {
    const sign = source[probe];
    if ((signs[sign] & signs[source[probe - 1]]) === 0) continue;
    let start = probe;
    while (probe - start < MARKER_LENGTH - 1 && source[start - 1] === sign) start--;
    if (start > 0 && source[start - 1] !== Byte.LineFeed) continue;
    if (MARKER.test(lineAt(source, start))) offsets.push(start);
  }
  return offsets;
}

/**
 * The offset of the first marker in Erlang code, or -1. One inside a literal is its content, and
 * without the rest of a conflict a long line of `=` is a banner that lost its `%`.
 */
export function findMarkerInCode(code: Uint8Array): number {
  const lines = markerLines(code);
  const isWhole = lines.length > 0 && hasWholeConflict(code);
  const markers = new Set(lines.filter((at) => isWhole || code[at + MARKER_LENGTH] !== code[at]));
  if (markers.size === 0) return -1;
  const tokens = new Tokens();
  for (let end = scanForm(code, 0, tokens); tokens.count > 0; end = scanForm(code, end, tokens)) {
    const marker = tokens.starts.subarray(0, tokens.count).find((start) => markers.has(start));
    if (marker !== undefined) return marker;
  }
  return -1;
}
