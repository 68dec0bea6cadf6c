import { Byte, blanksEnd } from "../../syntax/characters.js";
import type { Form } from "../../syntax/parse-tree.js";
import type { Fault } from "../../syntax/read-form.js";
import { endOfKeptLine, readForm, Unparsed } from "../../syntax/read-form.js";
import { scanComment, scanForm } from "../../syntax/scanner.js";
import { Flag, Token } from "../../syntax/token.js";
import { Tokens } from "../../syntax/tokens.js";
import { Directive, depthAfter, directiveOf } from "../comments/directives.js";
import { continuesPrevious } from "../comments/place.js";
import { hasSameTokens } from "../equivalence/compare-forms.js";

export enum ChunkKind {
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
  kind = ChunkKind.Formattable;
  form: Form | undefined = undefined;
  fault: Fault | undefined = undefined;
  /** Set once anything read so far asks to keep the whole file. */
  isFileIgnored = false;

  constructor(
    readonly source: Uint8Array,
    readonly tokens: Tokens,
    private readonly joinsContinuations: boolean,
    /** Has parsed what may be the same tokens in another layout. Its tree then serves for both. */
    private readonly twin?: ChunkReader,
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
    this.kind = ChunkKind.Formattable;
    this.form = this.fault = undefined;

    const isOptedOut = comments.count > 0 && this.readDirectives(from);
    if (tokens.count > 0 && this.kind === ChunkKind.Formattable) this.parse(from);
    if (isOptedOut) {
      this.kind = ChunkKind.OptedOut;
      this.fault = undefined;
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
    if (at > this.end + 1 || source[this.end] === Byte.Tab) tokens.notePadding(tokens.count);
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

  /** Reshapes the chunk for an ignored region that leaves the form. True if the chunk is to be kept. */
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
      else if (directive === Directive.IgnoreBegin) return this.readIgnoredRegion(from);
    }
    return depth > 0 ? this.readIgnoredRegion(from) : isOptedOut;
  }

  /** Ends the chunk at the comment that closes the ignored region, or after the form that holds it. */
  private readIgnoredRegion(from: number): true {
    const { source, tokens } = this;
    const { comments } = tokens;
    this.kind = ChunkKind.OptedOut;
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
    const form = this.formOfTwin() ?? readForm(this.tokens, from);
    if (form instanceof Unparsed) {
      this.kind = ChunkKind.Unparsed;
      this.fault = form.fault;
      this.end = form.end;
    } else {
      this.form = form;
      this.isFileIgnored ||= isFormatIgnore(this.tokens);
    }
  }

  private formOfTwin(): Form | undefined {
    const { twin, tokens } = this;
    if (twin?.form === undefined || !hasSameTokens(twin.tokens, tokens)) return undefined;
    tokens.takeParensOf(twin.tokens);
    return twin.form;
  }
}

/** Whether a comment or an attribute anywhere in the source asks to keep all of it. */
export function isFileIgnored(source: Uint8Array): boolean {
  const reader = new ChunkReader(source, new Tokens(), false);
  while (reader.next()) if (reader.isFileIgnored) return true;
  return false;
}

/** `-format(ignore).` or `-format ignore.` */
export function isFormatIgnore(tokens: Tokens): boolean {
  if (tokens.count > 6 || tokens.kinds[0] !== Token.Minus || !tokens.is(1, "format")) return false;
  return tokens.is(tokens.kinds[2] === Token.OpenParen ? 3 : 2, "ignore");
}
