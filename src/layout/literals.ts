/** The tokens that are more than a run of ASCII. */
import { Byte, blanksEnd } from "../syntax/characters.js";
import { lineEnd, lineStart } from "../syntax/positions.js";
import { isEmptyLine } from "../syntax/scan-quoted.js";
import { Flag } from "../syntax/token.js";
import type { Printer } from "./printer.js";

const SPACE_CHARACTER = new TextEncoder().encode("$\\s");

export function writeLiteral(printer: Printer, index: number): void {
  const { doc, tokens } = printer;
  const { source } = tokens;
  const start = tokens.starts[index];
  const end = tokens.ends[index];
  if (tokens.flags[index] & Flag.TripleQuoted) writeTripleQuoted(printer, start, end);
  else if (source[start] === Byte.Dollar && source[start + 1] === Byte.Space) {
    doc.ascii(SPACE_CHARACTER, 0, SPACE_CHARACTER.length);
  } else doc.verbatim(source, start, end);
}

/** The margin gives way to the code's indentation. Each line keeps its own ending. */
function writeTripleQuoted({ doc, tokens }: Printer, start: number, end: number): void {
  const { source } = tokens;
  const lastLine = lineStart(source, end);
  const margin = blanksEnd(source, lastLine) - lastLine;
  let text = start;
  while (text < lastLine) {
    const next = lineEnd(source, text) + 1;
    const following = isEmptyLine(source, next) ? next : next + margin;
    doc.literalLine(source, text, next, !isEmptyLine(source, following));
    text = following;
  }
  doc.text(source, text, end);
}
