import {
  Byte,
  blankLength,
  characterLength,
  isLatin1Capital,
  isLatin1Letter,
  NAME_BYTES,
  nameEnd,
} from "./characters.js";
import { scanNumber } from "./scan-number.js";
import { scanChar, scanQuotedAtom, scanSigil, scanString } from "./scan-quoted.js";
import {
  Flag,
  KEYWORD_SLOTS,
  keywordSlot,
  punctuationKind,
  TOKEN_LENGTHS,
  Token,
  wordKind,
} from "./token.js";
import type { Tokens } from "./tokens.js";
import { Lexeme } from "./tokens.js";

/** First bytes that do not settle the kind of token. They follow on from `Token`. */
enum Start {
  Punctuation = 200,
  Comment,
  Other,
}

/** For each first byte, a `Token` or a `Start`. */
const STARTS = new Uint8Array(256);
STARTS.fill(Start.Punctuation);
STARTS.fill(Start.Other, 48, 58);
STARTS.fill(Token.Variable, 65, 91);
STARTS.fill(Token.Atom, 97, 123);
STARTS.fill(Start.Other, Byte.Tilde);
STARTS[Byte.Underscore] = Token.Variable;
STARTS[Byte.Percent] = Start.Comment;
for (const byte of [Byte.Quote, Byte.Dollar, Byte.Apostrophe]) STARTS[byte] = Start.Other;
// Each of these is a whole token, whatever follows it.
for (const byte of new TextEncoder().encode("()[]{},;")) {
  STARTS[byte] = punctuationKind(Uint8Array.of(byte), 0);
}

/**
 * Fills `tokens` with the next form of the UTF-8 `source`: the comments above it and everything
 * through its dot, or through the end of the source. Returns the offset after the last thing read.
 * Never fails: what cannot be read becomes `Token.Invalid`. A `#!` line counts as a comment.
 */
export function scanForm(source: Uint8Array, from: number, tokens: Tokens): number {
  tokens.reset(source);
  // `| 0` tells the executable's compiler that an offset is a small integer, which saves a fifth.
  const length = source.length | 0;
  let at = from | 0;
  let last = at;
  if (from === 0 && source[0] === Byte.Hash && source[1] === Byte.Bang) {
    at = last = scanComment(source, 0, Flag.StartsLine, tokens) | 0;
  }
  let gap = at === 0 ? Flag.StartsLine : 0;
  // A bundle's top-level constants are variables to V8, which it would load on every use.
  const firstBytes = STARTS;
  const nameBytes = NAME_BYTES;
  let { kinds, starts, ends, flags } = tokens;
  let count = 0;
  while (at < length) {
    const byte = source[at];
    if (byte <= Byte.Space) {
      if (byte === Byte.LineFeed)
        gap = gap === 0 ? Flag.StartsLine : Flag.StartsLine | Flag.BlankLineAbove;
      const blank = at;
      do at++;
      while (at < length && source[at] === Byte.Space);
      if (gap === 0 && (at > blank + 1 || byte === Byte.Tab)) tokens.notePadding(count);
      continue;
    }
    const start = at++;
    let kind: Token | Start = firstBytes[byte];
    if (kind === Token.Atom || kind === Token.Variable) {
      while (at < length && nameBytes[source[at]] === 1) at++;
      if (at < length && source[at] === Byte.Latin1Letters && isLatin1Letter(source, at)) {
        at = nameEnd(source, at) | 0;
        gap |= Flag.NonAscii;
      } else if (
        kind === Token.Atom &&
        KEYWORD_SLOTS[keywordSlot(byte, source[at - 1], at - start)] === 1
      ) {
        kind = wordKind(source, start, at);
      }
    } else if (kind === Start.Punctuation) {
      kind = punctuationKind(source, start);
      at = (start + TOKEN_LENGTHS[kind]) | 0;
      if (kind === Token.Period && endsForm(source, at)) kind = Token.Dot;
    } else if (kind === Start.Comment) {
      tokens.count = count;
      at = last = scanComment(source, start, gap, tokens) | 0;
      gap = 0;
      continue;
    } else if (kind === Start.Other) {
      if (blankLength(source, start) > 0) {
        at++;
        continue;
      }
      const { lexeme } = tokens;
      scanOther(source, start, lexeme);
      kind = lexeme.kind | 0;
      at = lexeme.end | 0;
      gap |= lexeme.flags;
      if (kind === Token.Invalid) tokens.problem ??= lexeme.problem;
    }
    // Written here, since a call for each token costs a third of the scan.
    kinds[count] = kind;
    starts[count] = start;
    ends[count] = last = at;
    flags[count] = gap;
    gap = 0;
    if (++count === kinds.length) ({ kinds, starts, ends, flags } = tokens.grown());
    if (kind === Token.Dot) break;
  }
  tokens.close(count, last);
  return last;
}

/** Adds the comment at `start` to `tokens`, and returns its end without trailing blanks. */
export function scanComment(
  source: Uint8Array,
  start: number,
  gap: number,
  tokens: Tokens,
): number {
  let end = start | 0;
  let bits = 0;
  for (const length = source.length | 0; end < length; end++) {
    const byte = source[end];
    if (byte === Byte.LineFeed) break;
    bits |= byte;
  }
  while (isTrailingBlank(source[end - 1])) end--;
  const flags = bits >= Byte.FirstNonAscii ? gap | Flag.NonAscii : gap;
  tokens.comments.add(start, end, flags, tokens.count);
  return end;
}

/** What is wrong with the `Token.Invalid` that starts at `start`. */
export function problemAt(source: Uint8Array, start: number): string {
  const lexeme = new Lexeme();
  scanOther(source, start, lexeme);
  return lexeme.problem;
}

function isTrailingBlank(byte: number): boolean {
  return byte === Byte.Space || (byte >= Byte.Tab && byte <= Byte.Return);
}

function endsForm(source: Uint8Array, at: number): boolean {
  return at === source.length || source[at] === Byte.Percent || blankLength(source, at) > 0;
}

function scanOther(source: Uint8Array, at: number, lexeme: Lexeme): void {
  const byte = source[at];
  if (byte === Byte.Quote) scanString(source, at, lexeme);
  else if (byte === Byte.Apostrophe) scanQuotedAtom(source, at, lexeme);
  else if (byte === Byte.Dollar) scanChar(source, at, lexeme);
  else if (byte < Byte.Tilde) scanNumber(source, at, lexeme);
  else if (byte === Byte.Tilde) scanSigil(source, at, lexeme);
  else if (isLatin1Letter(source, at)) {
    const kind = isLatin1Capital(source, at) ? Token.Variable : Token.Atom;
    lexeme.accept(kind, nameEnd(source, at), Flag.NonAscii);
  } else if (byte <= Byte.Latin1Letters) {
    lexeme.accept(Token.Stray, at + characterLength(byte), Flag.NonAscii);
  } else lexeme.reject(at + characterLength(byte), "illegal character");
}
