import { Directive, depthAfter, directiveOf } from "../comments/directives.js";
import { continuesPrevious } from "../comments/place.js";
import { Byte, blanksEnd } from "../syntax/characters.js";
import { ParseFailure } from "../syntax/cursor.js";
import { parseForm } from "../syntax/parse-form.js";
import { recover } from "../syntax/recovery.js";
import { scanComment, scanForm } from "../syntax/scanner.js";
import { Flag, Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import type { Form } from "../syntax/tree.js";
import {
  describeUnparsed,
  nestingProblem,
  type Problem,
  unclosedQuoteProblem,
} from "./unparsed.js";

export enum Content {
  /** A form with its comments, or comments that no form follows. */
  Formattable,
  /** What a comment asks to keep as written. */
  OptedOut,
  Unparsed,
}

/**
 * Cuts a source into chunks, between which there is only white space.
 * After `next`, the fields and `tokens` describe the current chunk.
 */
export class ChunkReader {
  /** With the indentation of the first line. */
  start = 0;
  end = 0;
  content = Content.Formattable;
  form: Form | undefined = undefined;
  problem: Problem | undefined = undefined;
  /** Set once anything read so far asks to keep the whole file. */
  isFileIgnored = false;

  constructor(
    private readonly source: Uint8Array,
    private readonly tokens: Tokens,
    private readonly joinsContinuations: boolean,
  ) {}

  next(): boolean {
    const { source, tokens } = this;
    const { comments } = tokens;
    const from = this.end;
    this.scan(source, from);
    if (tokens.count === 0 && comments.count === 0) return false;
    const isCommentFirst = comments.count > 0 && comments.nextTokens[0] === 0;
    const first = isCommentFirst ? comments.starts[0] : tokens.starts[0];
    this.start = first;
    while (this.start > from && source[this.start - 1] !== Byte.LineFeed) this.start--;
    if (this.start === from && from > 0) this.start = first;
    this.content = Content.Formattable;
    this.form = this.problem = undefined;

    const isOptedOut = comments.count > 0 && this.readDirectives(from);
    if (tokens.count > 0 && this.content === Content.Formattable) this.parse(from);
    if (isOptedOut) {
      this.content = Content.OptedOut;
      this.problem = undefined;
    }
    return true;
  }

  /** A form takes along the comment after its dot, and the lines that continue it. */
  private scan(source: Uint8Array, from: number): void {
    const { tokens } = this;
    const { comments } = tokens;
    this.end = scanForm(source, from, tokens);
    let at = blanksEnd(source, this.end);
    if (source[at] !== Byte.Percent) return;
    this.end = scanComment(source, at, 0, tokens);
    while (this.joinsContinuations) {
      at = blanksEnd(source, blanksEnd(source, this.end) + 1);
      if (source[at] !== Byte.Percent) return;
      const end = scanComment(source, at, Flag.StartsLine, tokens);
      const last = comments.count - 1;
      if (!continuesPrevious(comments, last) || directiveOf(comments, last) !== Directive.None) {
        comments.count--;
        return;
      }
      this.end = end;
    }
  }

  /** Reshapes the chunk for a stretch that leaves the form. True if the chunk is to be kept. */
  private readDirectives(from: number): boolean {
    const { comments } = this.tokens;
    let isOptedOut = false;
    let depth = 0;
    for (let index = 0; index < comments.count; index++) {
      const directive = directiveOf(comments, index);
      if (directive === Directive.None) continue;
      depth = depthAfter(directive, depth);
      if (comments.nextTokens[index] > 0) continue;
      if (directive === Directive.IgnoreFile) this.isFileIgnored = true;
      else if (directive === Directive.IgnoreNext) isOptedOut = this.tokens.count > 0;
      else if (directive === Directive.IgnoreBegin) return this.readStretch(from);
    }
    return depth > 0 ? this.readStretch(from) : isOptedOut;
  }

  /** Ends the chunk at the comment that closes the stretch, or after the form that holds it. */
  private readStretch(from: number): true {
    const { source, tokens } = this;
    const { comments } = tokens;
    this.content = Content.OptedOut;
    this.end = from;
    let depth = 0;
    do {
      this.scan(source, this.end);
      for (let index = 0; index < comments.count; index++) {
        const before = depth;
        depth = depthAfter(directiveOf(comments, index), depth);
        if (before === 1 && depth === 0 && comments.nextTokens[index] === 0) {
          this.end = comments.ends[index];
          return true;
        }
      }
    } while (depth > 0 && tokens.count > 0);
    // A last token such as `$` would otherwise take in the line ending, and gain another each run.
    if (depth > 0) this.end = endOfKeptLine(source, this.end);
    return true;
  }

  private parse(from: number): void {
    const { source, tokens } = this;
    const form = parseForm(tokens);
    if (!(form instanceof ParseFailure)) {
      this.form = form;
      this.isFileIgnored ||= isFormatIgnore(tokens);
      return;
    }
    this.content = Content.Unparsed;
    if (form.reason === "nesting") {
      this.problem = nestingProblem(tokens, form);
      return;
    }
    const { end, unclosedQuote } = recover(source, from);
    if (unclosedQuote >= 0) this.problem = unclosedQuoteProblem(source, unclosedQuote);
    else {
      scanForm(source.subarray(0, end), from, tokens);
      this.problem = describeUnparsed(tokens);
    }
    this.end = endOfKeptLine(source, end);
  }
}

/** Whether a comment or an attribute anywhere in the source asks to keep all of it. */
export function isFileIgnored(source: Uint8Array): boolean {
  const reader = new ChunkReader(source, new Tokens(), false);
  while (reader.next()) if (reader.isFileIgnored) return true;
  return false;
}

/** `-format(ignore).` or `-format ignore.` */
function isFormatIgnore(tokens: Tokens): boolean {
  if (tokens.count > 6 || tokens.kinds[0] !== Token.Minus || !tokens.is(1, "format")) return false;
  return tokens.is(tokens.kinds[2] === Token.OpenParen ? 3 : 2, "ignore");
}

/** Takes in the rest of the line, but not its ending. */
function endOfKeptLine(source: Uint8Array, end: number): number {
  let at = source[end - 1] === Byte.LineFeed && end === source.length ? end - 1 : end;
  while (at < source.length && source[at] !== Byte.LineFeed) at++;
  return source[at - 1] === Byte.Return ? at - 1 : at;
}
