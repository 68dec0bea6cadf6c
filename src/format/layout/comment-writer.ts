import { lineStart, linesBetween } from "../../syntax/positions.js";
import { Flag } from "../../syntax/token.js";
import type { Tokens } from "../../syntax/tokens.js";
import { percentSigns } from "../comments/blank-lines.js";
import { Directive } from "../comments/directives.js";
import { isOptOut, type PlacedComment, type Placement, Role } from "../comments/placement.js";
import type { Doc } from "../doc/doc.js";
import { WIDER_THAN_PAPER } from "../doc/stream.js";
import { COMMENT_STYLES, type CommentStyle, type Style } from "../options/style.js";
import { writeVerbatim } from "./literals.js";

const NEVER = 0x3fffffff;

/** Writes a form's comments into its document: each one once, in order, as its anchor comes up. */
export class CommentWriter {
  /** The anchor of the next comment. */
  due = NEVER;
  /** The token at which a node is to be kept as written, or -1. */
  ignoredToken = -1;
  /** While the document is muted, the token after the ignored region that stands in for it. */
  private resumeAt = -1;
  readonly hasIgnoredRegion: boolean;
  /** Whether a comment keeps any part of the form as written. */
  readonly hasOptOut: boolean;
  readonly rule: CommentStyle;
  private next = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly placement: Placement,
    private readonly doc: Doc,
    private readonly style: Style,
  ) {
    this.rule = COMMENT_STYLES[style.comments];
    this.hasOptOut = placement.some(isOptOut);
    this.hasIgnoredRegion = this.hasOptOut && placement.some(({ regionEnd }) => regionEnd >= 0);
    this.advanceTo(0);
  }

  /** Whether a comment is still to come directly before `token`. */
  hasAnyAt(token: number): boolean {
    return this.firstAt(token) !== undefined;
  }

  /** Whether an end-of-line comment is still to come directly before `token`. */
  hasEndOfLineAt(token: number): boolean {
    return this.firstAt(token)?.role === Role.EndOfLine;
  }

  private firstAt(token: number): PlacedComment | undefined {
    if (this.due > token) return undefined;
    let low = this.next;
    for (let high = this.placement.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.placement[middle].anchor < token) low = middle + 1;
      else high = middle;
    }
    return this.placement[low].anchor === token ? this.placement[low] : undefined;
  }

  /** Whether a blank line goes above the next comment. */
  get isBlankAboveNext(): boolean {
    return this.placement[this.next].hasBlankAbove;
  }

  /** The comments on their own lines before `token`, and the newline after them. */
  writeAbove(token: number, asRows = false): void {
    if (this.due > token) return;
    this.doc.startLine(this.style.indent);
    this.writeFromHere(token, asRows);
  }

  /** The same, but the first comment starts where the document is. */
  writeFromHere(token: number, asRows = false): void {
    while (this.due <= token) {
      this.writeOwnLine();
      if (this.doc.isMuted) return;
      const isBlank =
        this.due <= token ? this.isBlankAboveNext : this.placement[this.next - 1].hasBlankBelow;
      if (isBlank && token === 0) this.keepSecondBlankLine();
      if (asRows) this.doc.row(isBlank, WIDER_THAN_PAPER);
      else this.doc.hardLine(isBlank);
    }
  }

  /** The comments that end a body or a container before its closing `token`, each on a new line. */
  writeDangling(token: number): void {
    while (this.due <= token && !this.doc.isMuted) {
      if (this.isBlankAboveNext && token === 0) this.keepSecondBlankLine();
      this.doc.hardLine(this.isBlankAboveNext);
      this.writeOwnLine();
      this.doc.isNewlineDue = true;
    }
  }

  /** Comments that no form follows. */
  writeAlone(): void {
    this.writeOwnLine();
    this.writeDangling(0);
  }

  /** The end-of-line comment after `token`, with its continuation. */
  writeAfter(token: number): void {
    const { comments } = this.tokens;
    if (this.doc.isMuted && token + 1 === this.resumeAt) this.resume();
    while (this.due === token + 1 && this.placement[this.next].role !== Role.OwnLine) {
      if (this.placement[this.next].regionEnd >= 0) {
        this.doc.space();
        this.writeIgnoredRegion();
        if (this.doc.isMuted) return;
      } else {
        this.doc.suffix(comments.source, comments.starts[this.next], comments.ends[this.next]);
        this.advanceTo(this.next + 1);
      }
    }
  }

  /** Passes over the comments inside a node that was written as it stands. */
  skipThrough(token: number): void {
    const { nextTokens } = this.tokens.comments;
    while (this.next < this.placement.length && nextTokens[this.next] <= token) {
      this.advanceTo(this.next + 1);
    }
  }

  /** Below the comment that was written last, which stands outside a form. */
  private keepSecondBlankLine(): void {
    if (this.style.mostBlankLines < 2) return;
    const { source, starts, comments } = this.tokens;
    const below = this.due === 0 ? comments.starts[this.next] : starts[0];
    if (linesBetween(source, comments.ends[this.next - 1], below, 2) === 2) this.doc.hardLine();
  }

  private writeOwnLine(): void {
    const { comments } = this.tokens;
    const { anchor, directive, regionEnd } = this.placement[this.next];
    if (regionEnd >= 0) {
      this.writeIgnoredRegion();
      return;
    }
    if (directive === Directive.IgnoreNext) this.ignoredToken = anchor;
    if (this.rule.column > 0 || this.style.bannersAtMargin) this.indentByLevel(anchor);
    const isAscii = (comments.flags[this.next] & Flag.NonAscii) === 0;
    this.doc.text(comments.source, comments.starts[this.next], comments.ends[this.next], isAscii);
    this.advanceTo(this.next + 1);
  }

  /** `%` goes to the comment column if there is one, `%%` stays with the code, and `%%%` goes to the margin. */
  private indentByLevel(anchor: number): void {
    const level = percentSigns(this.tokens.comments, this.next);
    const isInsideForm = anchor > 0 && anchor < this.tokens.count;
    if (level > 2) this.doc.indentTo(0);
    else if (level === 1 && isInsideForm && this.rule.column > 0)
      this.doc.indentTo(this.rule.column);
  }

  /** Copies the source, and mutes the document while the layout passes over the same tokens. */
  private writeIgnoredRegion(): void {
    const { source, starts, ends, flags, nextTokens } = this.tokens.comments;
    const first = this.next;
    const last = this.placement[first].regionEnd;
    const startsLine = (flags[first] & Flag.StartsLine) !== 0;
    if (startsLine) this.doc.indentTo(0);
    const start = startsLine ? lineStart(source, starts[first]) : starts[first];
    writeVerbatim(this.doc, source, start, ends[last]);
    this.resumeAt = nextTokens[last];
    if (this.resumeAt === nextTokens[first]) this.resume();
    else {
      this.doc.isMuted = true;
      this.due = this.resumeAt;
    }
  }

  private resume(): void {
    this.doc.isMuted = false;
    this.doc.isNewlineDue = true;
    this.advanceTo(this.placement[this.next].regionEnd + 1);
  }

  private advanceTo(index: number): void {
    this.next = index;
    this.due = index < this.placement.length ? this.placement[index].anchor : NEVER;
  }
}
