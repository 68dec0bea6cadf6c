import { Byte } from "./characters.js";

/** Both counted from 1; the column in code points. */
export interface Position {
  line: number;
  column: number;
}

const TAB_STOP = 8;

export function lineStart(source: Uint8Array, offset: number): number {
  let at = offset;
  while (at > 0 && source[at - 1] !== Byte.LineFeed) at--;
  return at;
}

/** The offset of the next line feed, or of the end. */
export function lineEnd(source: Uint8Array, offset: number): number {
  const at = source.indexOf(Byte.LineFeed, offset);
  return at < 0 ? source.length : at;
}

export const CRLF = Uint8Array.of(Byte.Return, Byte.LineFeed);
export const LF = CRLF.subarray(1);

/** A source has the line ending of its first line. */
export function usesCrlf(source: Uint8Array): boolean {
  return source[lineEnd(source, 0) - 1] === Byte.Return;
}

/** Whether a whole line lies between two offsets. */
export function isLineBetween(source: Uint8Array, start: number, end: number): boolean {
  return linesBetween(source, start, end, 1) === 1;
}

/** How many whole lines lie between two offsets, up to `most`. */
export function linesBetween(source: Uint8Array, start: number, end: number, most: number): number {
  let lineFeeds = 0;
  for (let at = start; at < end; at++) {
    if (source[at] === Byte.LineFeed && ++lineFeeds > most) return most;
  }
  return Math.max(0, lineFeeds - 1);
}

/** The column from 0 at which an editor shows `offset`, with tab stops. */
export function shownColumn(source: Uint8Array, offset: number, measure: Measure): number {
  let column = 0;
  let run = lineStart(source, offset);
  for (let at = run; at < offset; at++) {
    if (source[at] !== Byte.Tab) continue;
    column += measure(source, run, at);
    column += TAB_STOP - (column % TAB_STOP);
    run = at + 1;
  }
  return column + measure(source, run, offset);
}

type Measure = (source: Uint8Array, start: number, end: number) => number;

/** Turns offsets into positions, in linear time overall while the offsets rise. */
export class Locator {
  private offset = 0;
  private line = 1;
  private column = 1;

  constructor(private readonly source: Uint8Array) {}

  locate(offset: number): Position {
    if (offset < this.offset) {
      this.offset = 0;
      this.line = 1;
      this.column = 1;
    }
    for (; this.offset < offset; this.offset++) {
      const byte = this.source[this.offset];
      if (byte === Byte.LineFeed) {
        this.line++;
        this.column = 1;
      } else if ((byte & 0xc0) !== 0x80) this.column++;
    }
    return { line: this.line, column: this.column };
  }
}
