/** Recognises keywords and punctuation straight from the bytes. */
import { KEYWORDS, PUNCTUATION, Token } from "./token.js";

/** A trie over ASCII: `next[state * 128 + byte]` is the next state, or 0 where no word goes on. */
interface Trie {
  next: Uint8Array;
  kinds: Uint8Array;
}

function buildTrie(words: readonly string[], firstKind: Token, otherwise: Token): Trie {
  const next = new Uint8Array(128 * 128);
  const kinds = new Uint8Array(128).fill(otherwise);
  let states = 1;
  words.forEach((word, index) => {
    let state = 0;
    for (const letter of word) {
      const edge = state * 128 + letter.charCodeAt(0);
      next[edge] ||= states++;
      state = next[edge];
    }
    kinds[state] = firstKind + index;
  });
  return { next, kinds };
}

const keywords = buildTrie(KEYWORDS, Token.After, Token.Atom);
const punctuation = buildTrie(PUNCTUATION, Token.OpenParen, Token.Stray);

export const PUNCTUATION_LENGTHS = new Uint8Array(Token.Stray + 1).fill(1);
PUNCTUATION_LENGTHS.set(
  PUNCTUATION.map((text) => text.length),
  Token.OpenParen,
);

/** The keyword that an ASCII name spells, or `Token.Atom`. */
export function wordKind(source: Uint8Array, start: number, end: number): Token {
  let state = 0;
  for (let at = start; at < end; at++) {
    state = keywords.next[state * 128 + source[at]];
    if (state === 0) return Token.Atom;
  }
  return keywords.kinds[state];
}

/** The longest punctuation at `start`, or `Token.Stray`. */
export function punctuationKind(source: Uint8Array, start: number): Token {
  let kind = Token.Stray;
  let state = 0;
  for (let at = start; at < source.length && source[at] < 128; at++) {
    state = punctuation.next[state * 128 + source[at]];
    if (state === 0) break;
    if (punctuation.kinds[state] !== Token.Stray) kind = punctuation.kinds[state];
  }
  return kind;
}
