/** Where the tokens and comments of a source stand, as a user of its text counts. */
import { Byte } from "../syntax/characters.js";
import type { Tokens } from "../syntax/tokens.js";
import type { PlacedTokens } from "./lower.js";
import type { Position } from "./nodes.js";

/** Each token has six numbers, in the order of a `Position`. */
const WIDTH = 6;

/** Operators nest in the public tree, and `JSON.stringify` needs a stack frame for each. */
export const MAX_OPERATORS = 1000;

/** Follows a scanner through a source, a form at a time. */
export class Places implements PlacedTokens {
  readonly mostOperators = MAX_OPERATORS;
  /** One for each comment of the form. */
  comments: Position[] = [];
  private numbers = new Int32Array(256 * WIDTH);
  private byte = 0;
  private line = 1;
  private column = 1;

  constructor(
    readonly tokens: Tokens,
    /** The whole text, in which the scanned bytes start at `offset`. */
    readonly whole: string,
    private offset = 0,
  ) {}

  /** Notes the places of the form that `tokens` holds, which lies after any that it held before. */
  follow(): void {
    const { count, starts, ends, comments } = this.tokens;
    if (this.numbers.length < count * WIDTH) this.numbers = new Int32Array(2 * count * WIDTH);
    const { numbers } = this;
    this.comments = [];
    /** The token before which the next comment stands. */
    let commented = comments.count > 0 ? comments.nextTokens[0] : -1;
    for (let token = 0, comment = 0; token <= count; token++) {
      while (token === commented) {
        this.comments.push(this.pass(comments.starts[comment], comments.ends[comment]));
        commented = ++comment < comments.count ? comments.nextTokens[comment] : -1;
      }
      if (token === count) break;
      const at = token * WIDTH;
      this.moveTo(starts[token]);
      numbers[at] = this.offset;
      numbers[at + 2] = this.line;
      numbers[at + 3] = this.column;
      this.moveTo(ends[token]);
      numbers[at + 1] = this.offset;
      numbers[at + 4] = this.line;
      numbers[at + 5] = this.column;
    }
  }

  /** The place of the bytes from `start` to `end`, which lie after all that were noted. */
  pass(start: number, end: number): Position {
    this.moveTo(start);
    const { offset, line, column } = this;
    this.moveTo(end);
    return {
      start: offset,
      end: this.offset,
      line,
      column,
      endLine: this.line,
      endColumn: this.column,
    };
  }

  text(token: number): string {
    return this.whole.slice(this.numbers[token * WIDTH], this.numbers[token * WIDTH + 1]);
  }

  position(first: number, last: number): Position {
    const { numbers } = this;
    const from = first * WIDTH;
    const to = last * WIDTH;
    return {
      start: numbers[from],
      end: numbers[to + 1],
      line: numbers[from + 2],
      column: numbers[from + 3],
      endLine: numbers[to + 4],
      endColumn: numbers[to + 5],
    };
  }

  private moveTo(target: number): void {
    const { source } = this.tokens;
    let { byte: at, offset, column } = this;
    for (; at < target; at++) {
      const byte = source[at];
      if (byte === Byte.LineFeed) {
        this.line++;
        column = 0;
      } else if (byte >= Byte.FirstNonAscii) {
        if (byte < 0xc0) continue;
        // A character of four bytes is a surrogate pair.
        if (byte >= 0xf0) offset++;
      }
      offset++;
      column++;
    }
    this.byte = at;
    this.offset = offset;
    this.column = column;
  }
}

/** From the start of `first` to the end of `last`. */
export function span(first: Position, { end, endLine, endColumn }: Position): Position {
  return { start: first.start, end, line: first.line, column: first.column, endLine, endColumn };
}
