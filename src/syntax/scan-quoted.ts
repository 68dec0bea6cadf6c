/** Characters, quoted atoms, strings and sigils. */
import { Byte, blanksEnd, characterLength, digitValue, nameEnd } from "./characters.js";
import { decodeEscapes } from "./literals.js";
import { lineEnd } from "./positions.js";
import { Flag, Token } from "./token.js";
import type { Lexeme } from "./tokens.js";

const SIGIL_OPENERS = "([{</|'\"`#";
const SIGIL_CLOSERS = ")]}>/|'\"`#";
const LOWER_B = 98;
const LOWER_S = 115;

export function scanChar(source: Uint8Array, start: number, lexeme: Lexeme): void {
  const first = source[start + 1];
  const end =
    first === Byte.Backslash ? escapeEnd(source, start + 1) : start + 1 + characterLength(first);
  if (end < 0) lexeme.reject(start + 2, "illegal escape sequence");
  else if (first === undefined || end > source.length) {
    lexeme.reject(source.length, "unterminated character");
  } else if (first === Byte.Space) lexeme.accept(Token.Char, end, Flag.SpaceCharacter);
  else lexeme.accept(Token.Char, end, contentFlags(source, start, end));
}

export function scanQuotedAtom(source: Uint8Array, start: number, lexeme: Lexeme): void {
  scanDelimited(source, start, Byte.Apostrophe, true, Token.Atom, lexeme);
}

export function scanString(source: Uint8Array, start: number, lexeme: Lexeme): void {
  if (opensTripleQuote(source, start)) scanTripleQuoted(source, start, false, Token.String, lexeme);
  else scanDelimited(source, start, Byte.Quote, true, Token.String, lexeme);
}

export function scanSigil(source: Uint8Array, start: number, lexeme: Lexeme): void {
  const opener = nameEnd(source, start + 1);
  const delimiter = SIGIL_OPENERS.indexOf(String.fromCharCode(source[opener]));
  if (delimiter < 0) {
    lexeme.accept(Token.Stray, start + 1, 0);
    return;
  }
  const name = source[start + 1];
  const asksForEscapes = opener === start + 2 && (name === LOWER_B || name === LOWER_S);
  if (opensTripleQuote(source, opener)) {
    scanTripleQuoted(source, opener, asksForEscapes, Token.Sigil, lexeme);
  } else {
    const escapes = asksForEscapes || opener === start + 1;
    const closer = SIGIL_CLOSERS.charCodeAt(delimiter);
    scanDelimited(source, opener, closer, escapes, Token.Sigil, lexeme);
  }
  if (lexeme.kind !== Token.Sigil) return;
  lexeme.end = nameEnd(source, lexeme.end);
  lexeme.flags |= contentFlags(source, start, lexeme.end);
}

function scanDelimited(
  source: Uint8Array,
  opener: number,
  closer: number,
  escapes: boolean,
  kind: Token,
  lexeme: Lexeme,
): void {
  let flags = 0;
  let hasBadEscape = false;
  for (let at = opener + 1; at < source.length; at++) {
    const byte = source[at];
    if (byte === closer) {
      if (hasBadEscape) lexeme.reject(at + 1, "illegal escape sequence");
      else lexeme.accept(kind, at + 1, flags);
      return;
    }
    if (byte === Byte.Backslash && escapes) {
      const end = escapeEnd(source, at);
      if (end < 0) hasBadEscape = true;
      else {
        flags |= contentFlags(source, at, end);
        at = end - 1;
      }
    } else if (byte === Byte.LineFeed) flags |= Flag.Multiline;
    else if (byte >= Byte.FirstNonAscii) flags |= Flag.NonAscii;
  }
  lexeme.reject(lineEnd(source, opener), `unterminated ${kind === Token.Atom ? "atom" : "string"}`);
}

/** The end of the escape whose backslash is at `at`, or -1 if it is illegal. */
function escapeEnd(source: Uint8Array, at: number): number {
  const letter = source[at + 1];
  if (letter === Byte.Caret) return at + 2 + characterLength(source[at + 2]);
  if (letter === Byte.X) return hexEscapeEnd(source, at + 2);
  let end = at + 1;
  while (end < at + 4 && digitValue(source[end]) < 8) end++;
  return end > at + 1 ? end : end + characterLength(letter);
}

function hexEscapeEnd(source: Uint8Array, start: number): number {
  if (source[start] !== Byte.OpenBrace) {
    return digitValue(source[start]) < 16 && digitValue(source[start + 1]) < 16 ? start + 2 : -1;
  }
  let at = start + 1;
  let value = 0;
  while (digitValue(source[at]) < 16) value = value * 16 + digitValue(source[at++]);
  const isCharacter = value < 0xd800 || (value > 0xdfff && value <= 0x10ffff);
  return at > start + 1 && source[at] === Byte.CloseBrace && isCharacter ? at + 1 : -1;
}

function quotesEnd(source: Uint8Array, start: number): number {
  let at = start;
  while (source[at] === Byte.Quote) at++;
  return at;
}

/** With more on the line, three quotes are what they were before OTP 27: adjacent strings. */
function opensTripleQuote(source: Uint8Array, start: number): boolean {
  const end = quotesEnd(source, start);
  return end - start >= 3 && source[blanksEnd(source, end)] === Byte.LineFeed;
}

function scanTripleQuoted(
  source: Uint8Array,
  start: number,
  escapes: boolean,
  kind: Token,
  lexeme: Lexeme,
): void {
  const quotes = quotesEnd(source, start) - start;
  const body = lineEnd(source, start) + 1;
  /** Those that must have the margin. */
  const lines: number[] = [];
  let flags = Flag.TripleQuoted;
  let hasBadEscape = false;
  let isContinued = false;
  for (let at = body; at < source.length; at++) {
    const line = at;
    const closer = blanksEnd(source, line);
    if (quotesEnd(source, closer) - closer >= quotes) {
      const end = closer + quotes;
      const others = lines.filter((other) => !hasMargin(source, other, line, closer - line));
      // Such a margin cannot be moved.
      if (others.length > 0) flags &= ~Flag.TripleQuoted;
      if (hasBadEscape) lexeme.reject(end, "illegal escape sequence");
      else if (others.every((other) => escapes && hasEscapedMargin(source, other, line))) {
        lexeme.accept(kind, end, flags | contentFlags(source, start, end));
      } else lexeme.reject(end, "bad indentation in triple-quoted string");
      return;
    }
    if (!isContinued) lines.push(line);
    isContinued = false;
    for (; at < source.length && source[at] !== Byte.LineFeed; at++) {
      if (!escapes || source[at] !== Byte.Backslash) continue;
      const end = escapeEnd(source, at);
      if (end < 0) hasBadEscape = true;
      else at = end - 1;
      isContinued = source[at] === Byte.LineFeed;
      if (!isContinued) continue;
      // OTP 29 wants the margin after an escaped line feed too. Such a string is kept, with or without.
      flags &= ~Flag.TripleQuoted;
      break;
    }
  }
  lexeme.reject(body - 1, "unterminated triple-quoted string");
}

/** The same as `hasMargin`, for what the escapes in `line` stand for. */
function hasEscapedMargin(source: Uint8Array, line: number, lastLine: number): boolean {
  const decoder = new TextDecoder();
  const text = decodeEscapes(decoder.decode(source.subarray(line, lineEnd(source, line) + 1)));
  const margin = decoder.decode(source.subarray(lastLine, blanksEnd(source, lastLine)));
  return /^\r?\n/.test(text) || text.startsWith(margin);
}

/** Whether `line` is empty or starts as `lastLine` does. */
function hasMargin(source: Uint8Array, line: number, lastLine: number, margin: number): boolean {
  if (isEmptyLine(source, line)) return true;
  for (let i = 0; i < margin; i++) if (source[line + i] !== source[lastLine + i]) return false;
  return true;
}

export function isEmptyLine(source: Uint8Array, line: number): boolean {
  return source[source[line] === Byte.Return ? line + 1 : line] === Byte.LineFeed;
}

function contentFlags(source: Uint8Array, start: number, end: number): number {
  let flags = 0;
  for (let at = start; at < end; at++) {
    if (source[at] === Byte.LineFeed) flags |= Flag.Multiline;
    else if (source[at] >= Byte.FirstNonAscii) flags |= Flag.NonAscii;
  }
  return flags;
}
