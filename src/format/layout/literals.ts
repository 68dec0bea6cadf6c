/** The tokens that are more than a run of ASCII. */

import { Byte, blanksEnd } from "../../syntax/characters.js";
import { lineEnd, lineStart } from "../../syntax/positions.js";
import { isEmptyLine } from "../../syntax/scan-quoted.js";
import { Flag, Token } from "../../syntax/token.js";
import type { Doc } from "../doc/doc.js";
import type { Printer } from "./printer.js";

const SPACE_CHARACTER = new TextEncoder().encode("$\\s");
const LINE_END = new TextEncoder().encode('\\n"');

export function writeLiteral(printer: Printer, index: number): void {
  const { doc, tokens } = printer;
  const { source } = tokens;
  const start = tokens.starts[index];
  const end = tokens.ends[index];
  if (tokens.flags[index] & Flag.TripleQuoted) writeTripleQuoted(printer, start, end);
  else if (isSplitString(printer, index)) {
    printer.isUnsettled = true;
    writeSplitString(printer, start, end);
  } else if (tokens.flags[index] & Flag.SpaceCharacter) {
    doc.text(SPACE_CHARACTER, 0, SPACE_CHARACTER.length);
  } else writeVerbatim(doc, source, start, end);
}

/** Source whose newlines and indentation stay as they are. */
export function writeVerbatim(doc: Doc, source: Uint8Array, start: number, end: number): void {
  let line = start;
  for (let at = start; at < end; at++) {
    if (source[at] !== Byte.LineFeed) continue;
    doc.literalLine(source, line, at + 1);
    line = at + 1;
  }
  doc.text(source, line, end);
}

export function isSplitString({ style, tokens, isSeenByEpp }: Printer, index: number): boolean {
  if (isSeenByEpp) return false;
  const flags = tokens.flags[index] & (Flag.Multiline | Flag.TripleQuoted);
  return style.respells && flags === Flag.Multiline && tokens.kinds[index] === Token.String;
}

/** The margin gives way to the code's indentation. Each line keeps its own ending. */
function writeTripleQuoted({ doc, tokens, style }: Printer, start: number, end: number): void {
  const { source } = tokens;
  const isSigil = source[start] === Byte.Tilde;
  if (isSigil && !style.indentsSigils) {
    writeVerbatim(doc, source, start, end);
    return;
  }
  const lastLine = lineStart(source, end);
  const margin = blanksEnd(source, lastLine) - lastLine;
  let text = start;
  while (text < lastLine) {
    const next = lineEnd(source, text) + 1;
    const following = isEmptyLine(source, next) ? next : next + margin;
    doc.literalLine(
      source,
      text,
      next,
      !isEmptyLine(source, following),
      style.habits.tripleQuotesBreakNothing,
    );
    text = following;
  }
  doc.text(source, text, end);
}

/** A string with raw newlines, as adjacent strings that end in `\\n`. */
function writeSplitString({ doc, tokens }: Printer, start: number, end: number): void {
  const { source } = tokens;
  let piece = start;
  for (let at = start; at < end; at++) {
    let next = at + 1;
    if (source[at] === Byte.Backslash) {
      if (source[next] === Byte.Caret) at = next++;
      if (source[next] !== Byte.LineFeed || source[at] === Byte.Caret) {
        at++;
        continue;
      }
      next++;
    } else if (source[at] !== Byte.LineFeed) continue;
    writeVerbatim(doc, source, piece, at);
    doc.text(LINE_END, 0, LINE_END.length);
    if (next === end - 1) return;
    doc.hardLine();
    doc.text(source, start, start + 1);
    piece = next;
    at = next - 1;
  }
  writeVerbatim(doc, source, piece, end);
}
