/** From OTP 29, `#_` is one token, so a space between the two changes what a form means. */
import { Byte } from "./characters.js";
import { Token } from "./token.js";
import type { Tokens } from "./tokens.js";

/** Whether the token is a `#` that OTP 29 reads together with the underscore after it. */
export function touchesUnderscore({ kinds, source, ends }: Tokens, token: number): boolean {
  return kinds[token] === Token.Hash && source[ends[token]] === Byte.Underscore;
}

/** Whether the token is the `#` of `#_{…}` or `Value#_.field`, which take any native record. */
export function startsAnyRecord(tokens: Tokens, token: number): boolean {
  return touchesUnderscore(tokens, token) && tokens.is(token + 1, "_");
}

/** Whether the token is a `#` that only white space keeps from an underscore, as in `# _Name{}`. */
export function standsOffUnderscore(tokens: Tokens, token: number): boolean {
  const { kinds, source, starts } = tokens;
  return (
    kinds[token] === Token.Hash &&
    source[starts[token + 1]] === Byte.Underscore &&
    !touchesUnderscore(tokens, token)
  );
}
