/** Decides which comments have a blank line above or below. */

import { Byte } from "../../syntax/characters.js";
import { isLineBetween } from "../../syntax/positions.js";
import { Flag, Token } from "../../syntax/token.js";
import type { Comments, Tokens } from "../../syntax/tokens.js";
import type { CommentStyle, Style } from "../options/style.js";
import type { PlacedComment } from "./placement.js";

/**
 * A comment is set apart from its new neighbours if a line lay between them in the source.
 * Where the author's blank lines do not count, those beside code inside a form go.
 */
export function markBlankLines(
  { source, kinds, starts, ends, comments }: Tokens,
  placement: PlacedComment[],
  { movesAbove, padsBlocks }: CommentStyle,
  { lineBreaks, spacing }: Style,
): void {
  const heedsAuthor = lineBreaks !== "ignored";
  placement.forEach((comment, index) => {
    const { anchor } = comment;
    const start = comments.starts[index];
    if (index > 0 && placement[index - 1].anchor === anchor) {
      const wasAfterCode = (comments.flags[index] & Flag.StartsLine) === 0;
      const startsBlock = padsBlocks
        ? anchor === 0 && changesLevel(comments, index)
        : movesAbove && wasAfterCode;
      // Under wide spacing, only a change of level sets comments apart.
      const mayBeSetApart = spacing !== "wide" || !padsBlocks;
      comment.hasBlankAbove =
        startsBlock || (mayBeSetApart && isLineBetween(source, comments.ends[index - 1], start));
    } else if (anchor > 0 && heedsAuthor) {
      const separator = kinds[anchor - 1];
      // A separator on a line of its own leaves that line empty when it moves up.
      const separatorMovesUp =
        lineBreaks === "steer" && (separator === Token.Comma || separator === Token.Semicolon);
      const codeEnd = ends[separatorMovesUp ? anchor - 2 : anchor - 1];
      comment.hasBlankAbove = isLineBetween(source, codeEnd, Math.min(start, starts[anchor]));
    }
    if (placement[index + 1]?.anchor === anchor || (anchor > 0 && !heedsAuthor)) return;
    // One that moved up past a bar was written above the member.
    const isBeforeBar =
      lineBreaks !== "kept" &&
      kinds[anchor] === Token.Bar &&
      comments.nextTokens[index] === anchor + 1;
    comment.hasBlankBelow =
      padsBlocks && anchor === 0
        ? percentSigns(comments, index) !== 1
        : isLineBetween(source, comments.ends[index], starts[isBeforeBar ? anchor + 1 : anchor]);
  });
}

/** Between a `%` and a `%%` comment. The `#!` and `%%!` lines of an escript must not move down. */
function changesLevel(comments: Comments, index: number): boolean {
  const above = percentSigns(comments, index - 1);
  if (above === 0 || comments.source[comments.starts[index] + 2] === Byte.Bang) return false;
  return (above === 1) !== (percentSigns(comments, index) === 1);
}

/** How many a comment starts with. */
export function percentSigns({ source, starts }: Comments, index: number): number {
  let count = 0;
  while (source[starts[index] + count] === Byte.Percent) count++;
  return count;
}
