import { Byte, NAME_BYTES } from "../syntax/characters.js";
import { scanForm } from "../syntax/scanner.js";
import { Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { compareForms } from "./compare-forms.js";
import { commentsMatchAt } from "./identical.js";

const after = new Tokens();

/**
 * Whether `output`, read afresh to its end, holds the code and the comments of `before` and nothing
 * else. Either may have comments after the dot.
 */
export function checkForm(before: Tokens, output: Uint8Array): boolean {
  const end = scanForm(output, 0, after);
  if (!commentsMatchAt(before.comments, 0, after.comments)) return false;
  if (compareForms(before, after) !== undefined) return false;
  const touching = countTouchingLiterals(after);
  if (touching > 0 && touching > countTouchingLiterals(before)) return false;
  const matched = after.comments.count;
  scanForm(output, end, after);
  return (
    after.count === 0 &&
    matched + after.comments.count === before.comments.count &&
    commentsMatchAt(before.comments, matched, after.comments)
  );
}

/**
 * The scanner splits `"" "a"` and `1 div` alike with and without the space, as old releases of
 * Erlang do. New ones need the space, so an output must not lose it.
 */
function countTouchingLiterals({ kinds, ends, source, count }: Tokens): number {
  let touching = 0;
  for (let i = 0; i < count - 1; i++) {
    const kind = kinds[i];
    if (kind === Token.String) {
      if (source[ends[i]] === Byte.Quote) touching++;
    } else if (kind === Token.Integer || kind === Token.Float) {
      touching += NAME_BYTES[source[ends[i]]];
    }
  }
  return touching;
}
