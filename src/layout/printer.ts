import { mayMoveAgain } from "../comments/place.js";
import type { Placement } from "../comments/placement.js";
import { COMMENT_STYLES, type CommentStyle } from "../comments/rules.js";
import type { Doc } from "../doc/doc.js";
import { ANY_LINE_START, Flag, Token } from "../syntax/token.js";
import type { Tokens } from "../syntax/tokens.js";
import type { Kind, Node, Shape } from "../syntax/tree.js";
import { CommentWriter } from "./comment-writer.js";
import { writeLiteral } from "./literals.js";
import type { Style } from "./style.js";

const NEEDS_CARE = Flag.NonAscii | Flag.Multiline;

/** What every layout rule works with: the form's tokens, the style and the growing document. */
export class Printer {
  readonly comments: CommentWriter;
  readonly indent: number;
  readonly isAligned: boolean;
  readonly commentStyle: CommentStyle;
  /** The `Flag` bits by which the author steers. */
  private readonly hints: number;
  /** How many macro calls enclose the current node. `??X` makes their spelling part of the program. */
  macroDepth = 0;
  isInDefinition = false;
  /** Set by a rule whose output, read again, might be laid out differently. */
  isUnsettled = false;

  constructor(
    readonly tokens: Tokens,
    readonly style: Style,
    readonly doc: Doc,
  ) {
    this.indent = style.indent;
    this.isAligned = style.brackets === "aligned";
    this.commentStyle = COMMENT_STYLES[style.comments];
    this.hints = style.heedsAuthor ? ANY_LINE_START : 0;
    this.comments = new CommentWriter(tokens, this.doc, style.indent, this.commentStyle);
  }

  reset(placement: Placement): void {
    this.macroDepth = 0;
    this.isInDefinition = false;
    this.isUnsettled =
      placement.length > 0 && mayMoveAgain(this.tokens, placement, this.commentStyle);
    this.doc.reset();
    this.comments.reset(placement);
  }

  /** In a macro's body or arguments, no parenthesis is redundant. */
  get mayRespellParens(): boolean {
    return (
      this.style.respells &&
      this.macroDepth === 0 &&
      !this.isInDefinition &&
      !this.comments.hasStretch
    );
  }

  kind(token: number): Token {
    return this.tokens.kinds[token];
  }

  /** Groups nodes otherwise than the parser did. */
  series<K extends Kind>(kind: K, items: readonly Node[]): Shape<K> {
    return this.tokens.nodes.series(kind, items);
  }

  /** Writes a token, with any comments round it that no rule has found a better place for. */
  token(index: number): void {
    const { tokens, comments } = this;
    if (index >= comments.due || this.doc.isNewlineDue) this.breakForComments(index);
    if ((tokens.flags[index] & NEEDS_CARE) !== 0 || tokens.kinds[index] === Token.Char) {
      writeLiteral(this, index);
    } else this.doc.ascii(tokens.source, tokens.starts[index], tokens.ends[index]);
    if (index + 1 === comments.due) comments.writeAfter(index);
  }

  /** Leaves out a parenthesis. Its comments go with the next token. */
  skip(index: number): void {
    this.isUnsettled = true;
    this.comments.writeAfter(index);
  }

  /** Writes the tokens from `first` to `last` with nothing between them. */
  tight(first: number, last: number): void {
    for (let index = first; index <= last; index++) this.token(index);
  }

  /** A space, then the token. */
  spaced(index: number): void {
    this.doc.space();
    this.token(index);
  }

  /** The same for `when` and `->`. After a comment they start a line, level with their head. */
  afterHead(index: number): void {
    if (this.doc.isNewlineDue || this.comments.due <= index) this.doc.hardLine();
    else this.doc.space();
    this.token(index);
  }

  /** Whether the author broke the line before this token. */
  breaksBefore(token: number): boolean {
    return (this.tokens.flags[token] & this.hints) !== 0;
  }

  /** Whether the author broke the line anywhere after `first`, up to `last`. */
  spansLines(first: number, last: number): boolean {
    for (let token = first + 1; token <= last; token++) {
      if (this.breaksBefore(token)) return true;
      // A block or a literal of several lines is about to break what holds it.
      const isTall = this.kind(token) === Token.End || this.tokens.flags[token] & Flag.Multiline;
      if (isTall) this.isUnsettled = true;
    }
    return false;
  }

  /** Whether the author broke the line on either side of the separator before `item`. */
  breaksAround(item: Node): boolean {
    return this.breaksBefore(item.first) || this.breaksBefore(item.first - 1);
  }

  /** Whether the author broke the line between any two neighbours. */
  breaksBetween(items: readonly Node[]): boolean {
    for (let i = 1; i < items.length; i++) if (this.breaksAround(items[i])) return true;
    return false;
  }

  /** Whether a blank line goes between the separator before `item` and what follows. */
  isSetApart({ first }: Node): boolean {
    const { comments, doc, tokens } = this;
    if (comments.due === first && !doc.isMuted) return comments.isBlankAboveNext;
    if (!this.style.heedsAuthor) return false;
    const before = tokens.flags[first - 1];
    const after = tokens.flags[first];
    if ((before | after) & Flag.BlankLineAbove) return true;
    return (before & after & Flag.StartsLine) !== 0 && !doc.isNewlineDue;
  }

  private breakForComments(index: number): void {
    const { doc } = this;
    const isMidLine = !doc.isAtLineStart;
    this.isUnsettled = true;
    if (isMidLine) doc.nest(this.indent);
    doc.startLine(0);
    this.comments.writeAbove(index);
    if (isMidLine) doc.end();
  }
}
