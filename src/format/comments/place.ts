/** Decides where each comment of a form belongs. */
import { textWidth } from "../../common/width.js";
import type { Form } from "../../syntax/parse-tree.js";
import { shownColumn } from "../../syntax/positions.js";
import { Flag, isClosingBracket, isOpeningBracket, Token } from "../../syntax/token.js";
import type { Comments, Tokens } from "../../syntax/tokens.js";
import type { CommentStyle, Style } from "../options/style.js";
import { COMMENT_STYLES } from "../options/style.js";
import { moveAboveCode, moveAboveLines } from "./above.js";
import { markBlankLines } from "./blank-lines.js";
import { Directive, depthAfter, directiveOf } from "./directives.js";
import { moveToLastItems } from "./last-item.js";
import { isOptOut, PlacedComment, type Placement, Role } from "./placement.js";

const NONE: Placement = [];

export function placeComments(tokens: Tokens, form: Form | undefined, style: Style): Placement {
  if (tokens.comments.count === 0) return NONE;
  const rule = COMMENT_STYLES[style.comments];
  const placement = placeAsWritten(tokens);
  markIgnoredRegions(placement);
  // Most forms have comments only above them, and nothing moves those.
  if (placement[placement.length - 1].anchor > 0) {
    if (style.lineBreaks !== "kept") moveComments(tokens, form, placement, style);
    else if (rule.movesAbove) moveAboveLines(tokens, placement);
    else keepBesideBrackets(tokens, placement);
  }
  markBlankLines(tokens, placement, rule, style);
  return placement;
}

function moveComments(
  tokens: Tokens,
  form: Form | undefined,
  placement: PlacedComment[],
  style: Style,
): void {
  const rule = COMMENT_STYLES[style.comments];
  if (form !== undefined && rule.movesAbove)
    moveAboveCode(tokens, form, placement, style.commentsEnterBodies);
  else if (form !== undefined && style.commentsLastItem && !placement.some(isOptOut)) {
    moveToLastItems(tokens, form, placement);
  }
  moveAfterSeparators(tokens, placement);
  moveBeforeBars(tokens, placement);
  if (style.brackets === "aligned" && !rule.movesAbove) moveBesideBrackets(tokens, placement);
}

/**
 *     a, % end of line
 *        % continuation
 *     % own line
 *     b
 */
function placeAsWritten({ comments }: Tokens): PlacedComment[] {
  const placement: PlacedComment[] = [];
  for (let index = 0; index < comments.count; index++) {
    const anchor = comments.nextTokens[index];
    const directive = directiveOf(comments, index);
    let role = Role.OwnLine;
    if (anchor > 0 && (comments.flags[index] & Flag.StartsLine) === 0) role = Role.EndOfLine;
    else if (index > 0 && placement[index - 1].role !== Role.OwnLine) {
      if (directive === Directive.None && continuesPrevious(comments, index))
        role = Role.Continuation;
    }
    placement.push(new PlacedComment(anchor, role, directive));
  }
  return placement;
}

/** Whether a comment stands directly under the one before it. */
export function continuesPrevious(comments: Comments, index: number): boolean {
  const { source, starts, nextTokens } = comments;
  if (nextTokens[index] !== nextTokens[index - 1]) return false;
  if (comments.flags[index] & Flag.BlankLineAbove) return false;
  const column = shownColumn(source, starts[index], textWidth);
  return column === shownColumn(source, starts[index - 1], textWidth);
}

/**
 *     % platen:ignore-begin
 *     [1,  0,
 *      0,  1],
 *     % platen:ignore-end
 */
function markIgnoredRegions(placement: PlacedComment[]): void {
  let depth = 0;
  let first = 0;
  placement.forEach(({ directive }, index) => {
    const before = depth;
    depth = depthAfter(directive, depth);
    if (before === 0) first = index;
    else if (depth === 0) placement[first].regionEnd = index;
  });
}

/**
 *     a % note      becomes      a, % note
 *     , b                        b
 *
 * Only the first comment of a gap can stay after the code. The dot has nothing after it to take
 * the others, so they hold it back.
 */
function moveAfterSeparators(tokens: Tokens, placement: PlacedComment[]): void {
  for (let index = 0; index < placement.length; index++) {
    const comment = placement[index];
    if (comment.regionEnd >= 0) {
      index = comment.regionEnd;
      continue;
    }
    const kind = tokens.kinds[comment.anchor];
    if (kind === Token.Comma || kind === Token.Semicolon) {
      if (!isFollowedByRegion(placement, index)) comment.anchor++;
    } else if (kind === Token.Dot && isLastAfterCode(placement, index)) comment.anchor++;
  }
  giveLateCommentsOwnLines(placement);
}

function isFollowedByRegion(placement: Placement, index: number): boolean {
  const { anchor } = placement[index];
  for (let at = index; placement[at]?.anchor === anchor; at++) {
    if (placement[at].regionEnd >= 0) return true;
  }
  return false;
}

/** Whether a comment is after code, and only its continuation follows. */
function isLastAfterCode(placement: Placement, index: number): boolean {
  if (placement[index].role === Role.OwnLine) return false;
  let at = index + 1;
  while (placement[at]?.role === Role.Continuation) at++;
  return at === placement.length;
}

function giveLateCommentsOwnLines(placement: PlacedComment[]): void {
  for (let index = 1; index < placement.length; index++) {
    const comment = placement[index];
    const previous = placement[index - 1];
    if (comment.anchor !== previous.anchor) continue;
    if (comment.role === Role.EndOfLine || previous.role === Role.OwnLine) {
      comment.role = Role.OwnLine;
    }
  }
}

/**
 *     a |           becomes      a
 *     % note                     % note
 *     b                          | b
 */
function moveBeforeBars({ kinds }: Tokens, placement: PlacedComment[]): void {
  let heldAt = -1;
  for (let index = 0; index < placement.length; index++) {
    const comment = placement[index];
    if (comment.anchor === 0 || comment.anchor === heldAt) continue;
    const before = kinds[comment.anchor - 1];
    if (before !== Token.Bar) continue;
    const speaksOfNext = comment.directive !== Directive.None;
    if (comment.role !== Role.OwnLine || speaksOfNext) heldAt = comment.anchor;
    else comment.anchor--;
  }
}

/**
 * An aligned bracket has its first comment beside it, where the first item would be.
 *
 *     {                becomes      {%% note
 *       %% note                      a}
 *       a}
 */
function moveBesideBrackets({ kinds }: Tokens, placement: PlacedComment[]): void {
  if (placement.some(isOptOut)) return;
  for (const comment of placement) {
    const { anchor } = comment;
    if (isOpeningBracket(kinds[anchor - 1]) && !isClosingBracket(kinds[anchor]))
      comment.role = Role.OwnLine;
  }
}

/** Where the lines are the author's, only a comment that was written against its bracket stands there. */
function keepBesideBrackets({ kinds, ends, comments }: Tokens, placement: PlacedComment[]): void {
  for (let index = 0; index < placement.length; index++) {
    const { anchor, directive } = placement[index];
    const touches =
      isOpeningBracket(kinds[anchor - 1]) && ends[anchor - 1] === comments.starts[index];
    if (!touches || directive !== Directive.None) continue;
    do placement[index++].role = Role.OwnLine;
    while (placement[index]?.role === Role.Continuation);
    index--;
  }
}

/** Whether a comment, once printed where it was placed, might be placed differently. */
export function mayMoveAgain(
  { comments, count }: Tokens,
  placement: Placement,
  rule: CommentStyle,
): boolean {
  if (rule.padsBlocks) return true;
  if (placement[placement.length - 1].anchor === 0) return false;
  return placement.some(({ anchor, role, directive }, index) => {
    if (anchor === 0) return false;
    if (anchor !== comments.nextTokens[index] || directive !== Directive.None) return true;
    if (anchor < count && (rule.movesAbove || rule.column > 0)) return true;
    // It could come to stand under the comment before it, and so continue that.
    const previous = placement[index - 1];
    return role === Role.OwnLine && previous?.anchor === anchor && previous.role !== Role.OwnLine;
  });
}
