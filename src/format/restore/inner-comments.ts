/** The comments of a form, placed in a way that styles leave alone or change in known ways. */
import { Flag, isClosingBracket, isValue, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";

/** A comment inside a form, or on the line of its dot. */
export interface InnerComment {
  text: string;
  /** How many names and numbers come before it. No style adds or removes one. */
  place: number;
  endsLineOfCode: boolean;
  /** Whether a style may move it up past names and numbers. */
  mayRise: boolean;
  /** Whether a style may give it to the last item of a bracket on its line. */
  followsBracket?: boolean;
}

/** The place of the gap before each token, and of the one after the dot. */
export function placesOf({ kinds, count }: Tokens): number[] {
  const places = [0];
  for (let token = 0; token < count; token++) {
    places.push(places[token] + (isNameOrNumber(kinds[token]) ? 1 : 0));
  }
  return places;
}

export function innerComments(tokens: Tokens, places: readonly number[]): InnerComment[] {
  const { comments, kinds } = tokens;
  return Array.from({ length: comments.count }, (_, index) => {
    const token = comments.nextTokens[index];
    const followsCode = !(comments.flags[index] & Flag.StartsLine);
    return {
      text: comments.text(index),
      place: places[token],
      endsLineOfCode: followsCode && !isLeadingMark(tokens, token - 1),
      followsBracket:
        followsCode && kinds.subarray(tokens.firstOnLine(token - 1), token).some(isClosingBracket),
      mayRise: followsCode || isInFieldAccess(kinds, token),
    };
  });
}

/** To move a comment where no style would is an edit. */
export function isSameComment(original: InnerComment, comment: InnerComment): boolean {
  if (original.text !== comment.text) return false;
  if (original.place === comment.place) return true;
  return (
    original.mayRise &&
    (!comment.endsLineOfCode || original.followsBracket === true) &&
    comment.place < original.place
  );
}

/** A comment that rises to the top of what `||` or a leading comma opens shares the mark's line. */
function isLeadingMark({ kinds, flags }: Tokens, token: number): boolean {
  return (flags[token] & Flag.StartsLine) !== 0 && !isNameOrNumber(kinds[token]);
}

/** Before any token of `#record.field`. */
function isInFieldAccess(kinds: Uint8Array, token: number): boolean {
  return kinds.subarray(Math.max(0, token - 1), token + 3).includes(Token.Period);
}

/** Strings do not count, since a style may split one. */
function isNameOrNumber(kind: Token): boolean {
  if (kind === Token.Maybe || kind === Token.Else) return true;
  return isValue(kind) && kind !== Token.String;
}
