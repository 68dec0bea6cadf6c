import { FIRST_LENGTH, moreBytes, moreNumbers } from "../common/typed-arrays.js";
import { Byte } from "./characters.js";
import { ANY_LINE_START, Flag, Token } from "./token.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The outcome of reading one literal. */
export class Lexeme {
  kind = Token.Invalid;
  end = 0;
  flags = 0;
  problem = "";

  accept(kind: Token, end: number, flags: number): void {
    this.kind = kind;
    this.end = end;
    this.flags = flags;
  }

  reject(end: number, problem: string): void {
    this.accept(Token.Invalid, end, 0);
    this.problem = problem;
  }
}

/** Pieces of the source in parallel arrays, reused from form to form. */
abstract class Spans {
  source: Uint8Array = new Uint8Array(0);
  count = 0;
  starts: Int32Array = new Int32Array(FIRST_LENGTH);
  ends: Int32Array = new Int32Array(FIRST_LENGTH);
  /** `Flag` bits. */
  flags: Uint8Array = new Uint8Array(FIRST_LENGTH);

  text(index: number): string {
    return decoder.decode(this.source.subarray(this.starts[index], this.ends[index]));
  }

  /** Whether the text is exactly the ASCII `word`. */
  is(index: number, word: string): boolean {
    const start = this.starts[index];
    if (this.ends[index] - start !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if (this.source[start + i] !== word.charCodeAt(i)) return false;
    }
    return true;
  }

  protected grow(): void {
    this.starts = moreNumbers(this.starts);
    this.ends = moreNumbers(this.ends);
    this.flags = moreBytes(this.flags);
  }
}

/** The comments of one form, each without the blanks at its end. */
export class Comments extends Spans {
  /** The index of the token that follows each comment. */
  nextTokens: Int32Array = new Int32Array(FIRST_LENGTH);

  add(start: number, end: number, flags: number, nextToken: number): void {
    const index = this.count++;
    if (index === this.starts.length) this.grow();
    this.starts[index] = start;
    this.ends[index] = end;
    this.flags[index] = flags;
    this.nextTokens[index] = nextToken;
  }

  protected override grow(): void {
    super.grow();
    this.nextTokens = moreNumbers(this.nextTokens);
  }
}

/** The tokens of one form. `kinds[count]` is `Token.EndOfForm`. */
export class Tokens extends Spans {
  kinds: Uint8Array = new Uint8Array(FIRST_LENGTH);
  readonly comments = new Comments();
  /** For the scanner. */
  readonly lexeme = new Lexeme();
  /** The tokens before which more than one space, or a tab, stands between two things on a line. */
  padded: number[] | undefined = undefined;
  /** The pairs that the parser took for grouping parentheses, each as two indexes. */
  private parens: number[] | undefined = undefined;
  /** What is wrong with the first `Token.Invalid`. */
  problem: string | undefined = undefined;

  reset(source: Uint8Array): void {
    this.source = source;
    this.count = 0;
    this.problem = undefined;
    this.padded = this.parens = undefined;
    this.comments.source = source;
    this.comments.count = 0;
  }

  notePadding(token: number): void {
    this.padded ??= [];
    if (this.padded.at(-1) !== token) this.padded.push(token);
  }

  /** Enlarges the arrays, which the scanner fills. */
  grown(): this {
    this.grow();
    this.kinds = moreBytes(this.kinds);
    return this;
  }

  /** The first token on the line of `token`, or the literal that ends on it. */
  firstOnLine(token: number): number {
    let first = token;
    while (first > 0 && !(this.flags[first] & (Flag.StartsLine | Flag.Multiline))) first--;
    return first;
  }

  /** Writes the end marker, at `offset`, after `count` tokens. */
  close(count: number, offset: number): void {
    this.count = count;
    this.kinds[count] = Token.EndOfForm;
    this.starts[count] = this.ends[count] = offset;
    this.flags[count] = 0;
  }

  /** Sets `Flag.StartsLineWithinParens` beside a pair. A comment inside accounts for its breaks. */
  passBreaksOutOfParens(open: number, close: number): void {
    const { flags } = this;
    this.parens ??= [];
    this.parens.push(open, close);
    if (((flags[open + 1] | flags[close]) & ANY_LINE_START) === 0) return;
    if (this.hasCommentBefore(open + 1) || this.hasCommentBefore(close)) return;
    if (flags[open + 1] & ANY_LINE_START) flags[open] |= Flag.StartsLineWithinParens;
    if (flags[close] & ANY_LINE_START) flags[close + 1] |= Flag.StartsLineWithinParens;
  }

  /** Stands in for the parser, where these are the same tokens as `parsed` in another layout. */
  takeParensOf({ parens = [] }: Tokens): void {
    for (let at = 0; at < parens.length; at += 2)
      this.passBreaksOutOfParens(parens[at], parens[at + 1]);
  }

  private hasCommentBefore(token: number): boolean {
    return this.source.subarray(this.ends[token - 1], this.starts[token]).includes(Byte.Percent);
  }
}
