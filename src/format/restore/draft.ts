/** A form with chosen line breaks and comment places, and no indentation, for a style to lay out. */

import { ByteBuffer } from "../../common/byte-buffer.js";
import { textWidth } from "../../common/width.js";
import { Byte } from "../../syntax/characters.js";
import { shownColumn } from "../../syntax/positions.js";
import { Flag } from "../../syntax/token.js";
import type { Comments, Tokens } from "../../syntax/tokens.js";
import { continuesPrevious } from "../comments/place.js";

export const BREAKS = Flag.StartsLine | Flag.BlankLineAbove;

export interface DraftToken {
  text: Uint8Array;
  /** The `BREAKS` before it. */
  breaks: number;
  /** Where it starts, if it is part of a table. */
  column?: number;
}

/** Where a comment goes, and the comment whose place on its line it takes. */
export interface CommentPlace {
  nextToken: number;
  model: Comments;
  modelIndex: number;
  column?: number;
}

/**
 * `drafts` has an entry for each token, and `commentPlaces` one for each comment. The draft starts
 * with `lineEnding`, since the first line decides the others', and ends with it.
 */
export function writeDraft(
  { source, starts, ends, comments, count }: Tokens,
  drafts: readonly DraftToken[],
  commentPlaces: readonly CommentPlace[],
  lineEnding: Uint8Array,
): Uint8Array {
  const draft = new ByteBuffer();
  const breakLine = (flags = 0): void => {
    draft.append(lineEnding, 0, lineEnding.length);
    if (flags & Flag.BlankLineAbove) draft.append(lineEnding, 0, lineEnding.length);
  };
  const padTo = (column = 0): void => {
    if (column === 0) return;
    draft.repeat(
      Byte.Space,
      Math.max(0, column - shownColumn(draft.bytes, draft.length, textWidth)),
    );
  };
  let next = 0;

  /** Returns whether there were any. */
  function writeCommentsBefore(token: number): boolean {
    let column = -1;
    for (; next < commentPlaces.length && commentPlaces[next].nextToken <= token; next++) {
      const { model, modelIndex } = commentPlaces[next];
      const flags = model.flags[modelIndex];
      if (column >= 0 || flags & BREAKS) breakLine(flags);
      else draft.push(Byte.Space);
      const isAligned = column > 0 && modelIndex > 0 && continuesPrevious(model, modelIndex);
      padTo(isAligned ? column : commentPlaces[next].column);
      column = shownColumn(draft.bytes, draft.length, textWidth);
      draft.append(source, comments.starts[next], comments.ends[next]);
    }
    return column >= 0;
  }

  breakLine();
  for (const [token, { text, breaks, column }] of drafts.entries()) {
    if (writeCommentsBefore(token) || breaks !== 0) breakLine(breaks);
    else if (starts[token] > ends[token - 1]) draft.push(Byte.Space);
    padTo(column);
    draft.append(text, 0, text.length);
  }
  writeCommentsBefore(count);
  breakLine();
  return draft.view();
}
