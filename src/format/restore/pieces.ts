/** Cuts a source into the units that are restored one by one: forms, and comments between them. */

import { textWidth } from "../../common/width.js";
import { Byte, blanksEnd } from "../../syntax/characters.js";
import { isLineBetween, lineStart, shownColumn } from "../../syntax/positions.js";
import { scanForm } from "../../syntax/scanner.js";
import { Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { Directive, directiveOf } from "../comments/directives.js";
import { ChunkKind, ChunkReader } from "../pipeline/chunk-reader.js";
import { codeKey, nameKey } from "./code-key.js";
import { type InnerComment, innerComments, placesOf } from "./inner-comments.js";

export interface Piece {
  /** `kept` is text that no style touches: it opts out, or cannot be parsed. */
  kind: "comment" | "attribute" | "function" | "kept";
  /** Takes in the blanks at both ends of its lines, unless it shares a line with another piece. */
  start: number;
  end: number;
  /** Equal for equal comments, and for forms with the same code. */
  key: string;
  /** Equal for a form and its edited self, as a rule. */
  name: string;
  comments: InnerComment[];
  /** The place of the dot. */
  lastPlace: number;
  /** A comment that is aligned under the one after the dot above it. */
  isContinuation: boolean;
}

const NO_FORM = { name: "", comments: [], lastPlace: 0, isContinuation: false };

export function cutIntoPieces(source: Uint8Array): Piece[] {
  const tokens = new Tokens();
  const { comments } = tokens;
  const reader = new ChunkReader(source, tokens, false);
  const pieces: Piece[] = [];
  /** The start of the comment that the next one may continue. */
  let continued = -1;
  for (let from = 0; reader.next(); from = reader.end) {
    const { form } = reader;
    const isKept = reader.kind !== ChunkKind.Formattable;
    // For such a chunk the reader may have gone on to later forms.
    if (isKept) scanForm(source, from, tokens);
    let index = 0;
    for (; index < comments.count && comments.nextTokens[index] === 0; index++) {
      const start = comments.starts[index];
      if (start >= reader.end || (isKept && directiveOf(comments, index) !== Directive.None)) break;
      const isContinuation = continued >= 0 && isAlignedUnder(source, continued, start);
      continued = isContinuation ? start : -1;
      const span = wholeLines(source, start, comments.ends[index]);
      pieces.push({
        ...NO_FORM,
        ...span,
        kind: "comment",
        key: comments.text(index),
        isContinuation,
      });
    }
    continued = -1;
    const startsWithComment = index < comments.count && comments.nextTokens[index] === 0;
    const start = startsWithComment ? comments.starts[index] : tokens.starts[0];
    const span = wholeLines(source, start, reader.end);
    if (isKept) {
      const key = new TextDecoder().decode(source.subarray(start, reader.end)).trimEnd();
      pieces.push({
        ...NO_FORM,
        ...span,
        kind: "kept",
        key: `kept ${key}`,
        name: key.split("\n")[0],
      });
    } else if (form !== undefined) {
      const places = placesOf(tokens);
      pieces.push({
        ...span,
        comments: innerComments(tokens, places).slice(index),
        lastPlace: places[tokens.count],
        kind: tokens.kinds[0] === Token.Minus ? "attribute" : "function",
        key: codeKey(form, tokens),
        name: nameKey(tokens),
        isContinuation: false,
      });
      const last = comments.count - 1;
      if (last >= 0 && comments.nextTokens[last] === tokens.count)
        continued = comments.starts[last];
    }
  }
  return pieces;
}

function isAlignedUnder(source: Uint8Array, above: number, start: number): boolean {
  if (isLineBetween(source, above, start)) return false;
  return shownColumn(source, above, textWidth) === shownColumn(source, start, textWidth);
}

function wholeLines(source: Uint8Array, start: number, end: number): Pick<Piece, "start" | "end"> {
  const margin = lineStart(source, start);
  const after = blanksEnd(source, end);
  const endsLine = after >= source.length || source[after] === Byte.LineFeed;
  return {
    start: blanksEnd(source, margin) >= start ? margin : start,
    end: endsLine ? Math.max(end, source[after - 1] === Byte.Return ? after - 1 : after) : end,
  };
}
