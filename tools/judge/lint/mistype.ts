/** Makes one typing slip in a text. */
import { createHash } from "node:crypto";

/** Gives an integer from 0 up to, but without, `bound`. */
export type Dice = (bound: number) => number;

/** The same throws for the same key. It has sixteen. */
export function diceFor(key: string): Dice {
  const bytes = createHash("sha512").update(key).digest();
  let used = 0;
  return (bound) => bytes.readUInt32BE(4 * used++) % bound;
}

/** Good enough to find a token to mistype. */
const TOKEN = /%.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\$\\?.|[\w@]+|=[:/]=|[-=>:<|+]{2}|\S/g;

const OTHER_TOKENS =
  `, ; . : :: | || -> => := = == <= <- + ++ ! # ? / - () [] {} _ X x 1 1.5 "s" when
  andalso catch fun end`.split(/\s+/);

/** The text with one token dropped, doubled, changed or replaced. */
export function mistyped(text: string, below: Dice): string {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => token[0] !== "%");
  const { 0: token, index } = tokens[below(tokens.length)];
  const isUpper = token[0] !== token[0].toLowerCase();
  const choices = [
    "",
    `${token} ${token}`,
    ...(/^\w/.test(token)
      ? [
          isUpper ? token.toLowerCase() : token[0].toUpperCase() + token.slice(1),
          `${token}()`,
          `${token}, _`,
        ]
      : []),
    OTHER_TOKENS[below(OTHER_TOKENS.length)],
    OTHER_TOKENS[below(OTHER_TOKENS.length)],
    `${token} ${OTHER_TOKENS[below(OTHER_TOKENS.length)]} ${tokens[below(tokens.length)][0]}`,
  ];
  return text.slice(0, index) + choices[below(choices.length)] + text.slice(index + token.length);
}
