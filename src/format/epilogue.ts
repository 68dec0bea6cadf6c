import type { ByteBuffer } from "../common/byte-buffer.js";
import { newline, type Page } from "../doc/render.js";
import { Byte } from "../syntax/characters.js";
import { lineStart } from "../syntax/positions.js";
import type { Comments } from "../syntax/tokens.js";

/**
 * Writes the comments after the last form with their indentation and blank lines, as erlfmt does.
 * `copied` also keeps the blanks at the ends of lines.
 */
export function writeEpilogue(
  { source, starts, ends, count }: Comments,
  mode: "trimmed" | "copied",
  page: Page,
  output: ByteBuffer,
): void {
  let end = mode === "copied" ? source.length : ends[count - 1];
  while (source[end - 1] === Byte.LineFeed || source[end - 1] === Byte.Return) end--;
  for (let index = 0; index < count; index++) {
    output.append(source, starts[index], ends[index]);
    const next = index + 1 < count ? starts[index + 1] : end;
    const indentation = mode === "copied" ? 0 : lineStart(source, next);
    for (let at = ends[index]; at < next; at++) {
      if (source[at] === Byte.LineFeed) newline(page, output);
      else if (at >= indentation && source[at] !== Byte.Return) output.push(source[at]);
    }
  }
}
