import type { Node } from "../../syntax/parse-tree.js";
import { ANY_LINE_START, Flag, NEEDS_CARE, Token } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { mayMoveAgain } from "../comments/place.js";
import type { Placement } from "../comments/placement.js";
import type { Doc } from "../doc/doc.js";
import type { Style } from "../options/style.js";
import type { BracketStrategy } from "./brackets.js";
import { CommentWriter } from "./comment-writer.js";
import { writeLiteral } from "./literals.js";
import { isSpacedOperator } from "./one-liners.js";

/** What every layout rule works with: one form's tokens and comments, the style and the document. */
export class Printer {
  readonly comments: CommentWriter;
  readonly indent: number;
  /** The `Flag` bits by which the author steers. */
  private readonly hints: number;
  /** Whether epp reads the current tokens one by one, as in a macro's arguments or a directive. */
  isSeenByEpp = false;
  isInDefinition = false;
  /** For aligned brackets: what a line that continues an operator adds to the indentation here. */
  operatorIndent: number;
  /** Whether the output, read again, might be laid out differently. Tests find a rule that forgets. */
  isUnsettled: boolean;
  /** The paper for `printOneLiner`, or 0 if every node must go through the rules. */
  readonly oneLinerPaper: number;

  constructor(
    readonly tokens: Tokens,
    placement: Placement,
    readonly style: Style,
    readonly brackets: BracketStrategy,
    readonly doc: Doc,
    abridges: boolean,
  ) {
    this.indent = this.operatorIndent = style.indent;
    this.hints = style.lineBreaks !== "ignored" ? ANY_LINE_START : 0;
    this.comments = new CommentWriter(tokens, placement, doc, style);
    this.oneLinerPaper = abridges && !this.comments.hasOptOut ? style.paper : 0;
    this.isUnsettled = placement.length > 0 && mayMoveAgain(tokens, placement, this.comments.rule);
  }

  get heedsAuthor(): boolean {
    return this.hints !== 0;
  }

  get mayRespellParens(): boolean {
    return (
      this.style.respells &&
      !this.isSeenByEpp &&
      !this.isInDefinition &&
      !this.comments.hasIgnoredRegion
    );
  }

  kind(token: number): Token {
    return this.tokens.kinds[token];
  }

  /** Writes a token, with any comments round it that no rule has found a better place for. */
  token(index: number): void {
    const { tokens, comments } = this;
    if (index >= comments.due || this.doc.isNewlineDue) this.breakForComments(index);
    if ((tokens.flags[index] & NEEDS_CARE) !== 0) writeLiteral(this, index);
    else this.doc.text(tokens.source, tokens.starts[index], tokens.ends[index], true);
    if (index + 1 === comments.due) comments.writeAfter(index);
  }

  /** Writes ASCII that the source does not have. The next round then reads other tokens. */
  insert(text: string): void {
    this.isUnsettled = true;
    this.doc.text(
      Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
      0,
      text.length,
      true,
    );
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
    if (this.hasCommentBefore(index)) this.doc.hardLine();
    else this.doc.space();
    this.token(index);
  }

  /** Whether a comment has ended the current line, or is still to come before `token`. */
  hasCommentBefore(token: number): boolean {
    return this.doc.isNewlineDue || this.comments.due <= token;
  }

  /** Whether the author broke the line before this token. */
  breaksBefore(token: number): boolean {
    return (this.tokens.flags[token] & this.hints) !== 0;
  }

  /** Whether the author broke the line anywhere after `first`, up to `last`. */
  spansLines(first: number, last: number): boolean {
    for (let token = first + 1; token <= last; token++) if (this.breaksBefore(token)) return true;
    return false;
  }

  /**
   * About how wide the tokens from `first` to `last` are on one line. The answer is `most` if they are
   * wider, or if they will take several lines anyway.
   */
  widthOnOneLine(first: number, last: number, most: number): number {
    const { kinds, starts, ends, flags } = this.tokens;
    let width = 0;
    for (let token = first; token <= last && width < most; token++) {
      const kind = kinds[token];
      const isTall = kind === Token.End || flags[token] & Flag.Multiline;
      if (isTall || (token > first && this.breaksBefore(token))) return most;
      width +=
        ends[token] - starts[token] + (kind === Token.Comma ? 1 : isSpacedOperator(kind) ? 2 : 0);
    }
    return Math.min(width, most);
  }

  /** For a rule that asks `spansLines`: a block or a tall literal there will add a break of its own. */
  unsettleIfTall(first: number, last: number): void {
    const { kinds, flags } = this.tokens;
    for (let token = first + 1; token <= last && !this.breaksBefore(token); token++) {
      if (kinds[token] === Token.End || flags[token] & Flag.Multiline) this.isUnsettled = true;
    }
  }

  /** Whether the author broke the line on either side of the separator before `item`. */
  breaksAround(item: Node): boolean {
    return this.breaksBefore(item.first) || this.breaksBefore(item.first - 1);
  }

  /** Whether the author began a line with `item`, and ended it with a comment, which speaks of that line alone. */
  startsCommentedLine(item: Node): boolean {
    const { comments, tokens } = this;
    if (comments.due > tokens.count || !this.breaksAround(item)) return false;
    let next = item.first + 1;
    while (next < tokens.count && !(tokens.flags[next] & Flag.StartsLine)) next++;
    // A comma that leads the next line moves up before the comment.
    const isCommented = comments.hasEndOfLineAt(this.kind(next) === Token.Comma ? next + 1 : next);
    // The comment may go on to a later line with a closing bracket.
    this.isUnsettled ||= isCommented;
    return isCommented;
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
    if (!this.heedsAuthor) return false;
    const before = tokens.flags[first - 1];
    const after = tokens.flags[first];
    if ((before | after) & Flag.BlankLineAbove) return true;
    return (before & after & Flag.StartsLine) !== 0 && !doc.isNewlineDue;
  }

  private breakForComments(index: number): void {
    const { doc } = this;
    this.isUnsettled = true;
    const write = () => {
      doc.startLine(0);
      this.comments.writeAbove(index);
    };
    if (doc.isAtLineStart) write();
    else doc.indent(this.indent, write);
  }
}
