import { Directive } from "../comments/directives.js";
import { placeComments } from "../comments/place.js";
import { Role } from "../comments/placement.js";
import { ByteBuffer } from "../common/byte-buffer.js";
import { textWidth } from "../common/width.js";
import { COMMENT_STYLES } from "../options/style.js";
import { Byte, blanksEnd } from "../syntax/characters.js";
import { lineEnd, lineStart, shownColumn } from "../syntax/positions.js";
import { Tokens } from "../syntax/tokens.js";
import { ChunkKind, ChunkReader } from "./chunk-reader.js";

/**
 * Pads the end-of-line comments of neighbouring lines to one column, from `start` to `end` of a
 * formatted text. Neighbours may be in different forms, so this follows the layout of them all.
 */
export function alignComments(text: Uint8Array, start: number, end: number): Uint8Array {
  const output = new ByteBuffer(text.length + 256);
  const offsets = findEndOfLineComments(text).filter((offset) => offset >= start && offset < end);
  let copied = 0;
  for (let first = 0, next = 1; first < offsets.length; first = next++) {
    while (
      next < offsets.length &&
      lineEnd(text, offsets[next - 1]) + 1 === lineStart(text, offsets[next])
    )
      next++;
    const run = offsets.slice(first, next);
    const columns = run.map((offset) => shownColumn(text, offset, textWidth));
    let widest = columns.reduce((most, column) => Math.max(most, column));
    // A comment of its own in that column, on the next line, would come to continue the last one.
    const below = blanksEnd(text, lineEnd(text, offsets[next - 1]) + 1);
    if (text[below] === Byte.Percent && shownColumn(text, below, textWidth) === widest) widest++;
    run.forEach((offset, index) => {
      output.append(text, copied, offset);
      output.repeat(Byte.Space, widest - columns[index]);
      copied = offset;
    });
  }
  output.append(text, copied, text.length);
  return output.view();
}

/** The offsets of end-of-line comments and their continuations, but not where a form opts out. */
function findEndOfLineComments(text: Uint8Array): number[] {
  const tokens = new Tokens();
  const reader = new ChunkReader(text, tokens, true);
  const offsets: number[] = [];
  while (reader.next()) {
    if (reader.kind !== ChunkKind.Formattable) continue;
    const placement = placeComments(tokens, reader.form, COMMENT_STYLES.keep, true);
    if (placement.some(({ directive }) => directive !== Directive.None)) continue;
    placement.forEach(({ role }, index) => {
      if (role !== Role.OwnLine) offsets.push(tokens.comments.starts[index]);
    });
  }
  return offsets;
}
