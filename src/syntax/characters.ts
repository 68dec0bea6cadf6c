/** Erlang's character classes, over UTF-8 bytes. */

export enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Apostrophe = 39,
  Plus = 43,
  Minus = 45,
  Period = 46,
  Zero = 48,
  Backslash = 92,
  Caret = 94,
  Underscore = 95,
  E = 101,
  X = 120,
  OpenBrace = 123,
  CloseBrace = 125,
  Tilde = 126,
  FirstNonAscii = 128,
  /** Leads U+0080 to U+00BF, which start with Latin-1's white space. */
  Latin1Symbols = 0xc2,
  /** Leads U+00C0 to U+00FF, Latin-1's letters. */
  Latin1Letters = 0xc3,
}

/** 1 for the ASCII characters that continue a name. */
export const NAME_BYTES = new Uint8Array(256).fill(1, 48, 58).fill(1, 64, 91).fill(1, 97, 123);
NAME_BYTES[Byte.Underscore] = 1;

/** The value of a digit in bases up to 36; 36 for anything else. */
export function digitValue(byte: number): number {
  if (byte >= Byte.Zero && byte <= Byte.Zero + 9) return byte - Byte.Zero;
  const letter = (byte | 32) - 97;
  return letter >= 0 && letter < 26 ? letter + 10 : 36;
}

export function isLatin1Letter(source: Uint8Array, at: number): boolean {
  // The two gaps are the multiplication and division signs.
  return source[at] === Byte.Latin1Letters && source[at + 1] !== 0x97 && source[at + 1] !== 0xb7;
}

export function isLatin1Capital(source: Uint8Array, at: number): boolean {
  return source[at + 1] < 0x9f;
}

/** The length of the white-space character at `at`, or 0. Control characters count. */
export function blankLength(source: Uint8Array, at: number): number {
  if (source[at] <= Byte.Space) return 1;
  return source[at] === Byte.Latin1Symbols && source[at + 1] <= 0xa0 ? 2 : 0;
}

/** The length of the UTF-8 sequence that `lead` starts. */
export function characterLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function nameEnd(source: Uint8Array, from: number): number {
  let at = from;
  for (;;) {
    if (NAME_BYTES[source[at]] === 1) at++;
    else if (isLatin1Letter(source, at)) at += 2;
    else return at;
  }
}

/** Skips white space up to, but not over, a line feed. */
export function blanksEnd(source: Uint8Array, from: number): number {
  let at = from;
  while (source[at] !== Byte.LineFeed && blankLength(source, at) > 0) at += blankLength(source, at);
  return at;
}

/** Whether more than blanks and a comment follows on the line. */
export function hasCodeAfter(source: Uint8Array, offset: number): boolean {
  const next = blanksEnd(source, offset);
  return next < source.length && source[next] !== Byte.LineFeed && source[next] !== Byte.Percent;
}
