/**
 * Source text for the formatter to lay out. Where nodes have positions, it has their line breaks
 * and their padding, which steer the layout as an author's do.
 */
import { textWidth } from "../common/width.js";
import { ESCRIPT_HEADER_LINES } from "../syntax/source/header.js";
import type { Comment, Node, Position } from "./nodes.js";

/** A position from anywhere must not cost much memory. */
const MOST_SPACES = 1000;

const encoder = new TextEncoder();

export class Draft {
  private readonly lines: string[] = [];
  private line = "";
  /** How many of `lines` are counted, and how many lines of text they are. */
  private counted = 0;
  private countedLines = 0;
  /** What is owed before the next token. Line breaks come first. */
  private breaks = 0;
  private spaces = 0;
  private trailing: Comment[] = [];
  /** The node whose inner comments have been written with its last token. */
  private lastClosed: Node | undefined = undefined;
  private announced: Node | undefined = undefined;
  /** Where the last token ended in the text that was parsed. `NaN` if nothing tells. */
  private sourceLine = Number.NaN;
  private sourceColumn = Number.NaN;

  constructor(private readonly lineEnding: string) {}

  finish(): string {
    this.writeTrailing();
    return [...this.lines, this.line, ""].join(this.lineEnding);
  }

  /** Of the text so far, counted from 1. Its time grows with what was written since the last call. */
  get lineNumber(): number {
    for (; this.counted < this.lines.length; this.counted++)
      this.countedLines += this.lines[this.counted].split("\n").length;
    return this.countedLines + this.line.split("\n").length;
  }

  /** Text that stays on top, even if it is empty. */
  preamble(text: string): void {
    this.lines.push(text);
  }

  token(text: string): void {
    if (this.trailing.length > 0) this.writeTrailing();
    this.separator(text);
  }

  /** A token that trailing comments wait for. */
  separator(text: string): void {
    if (this.breaks > 0) {
      if (this.line !== "") this.lines.push(this.line);
      if (this.breaks > 1 && this.lines.at(-1)) this.lines.push("");
      this.line = "";
    }
    if (this.spaces > 0) this.line += " ".repeat(Math.min(this.spaces, MOST_SPACES));
    this.line += text;
    this.sourceColumn += this.spaces + text.length;
    this.breaks = this.spaces = 0;
  }

  space(): void {
    if (this.breaks === 0) this.spaces ||= 1;
  }

  /** `count` is 2 for a blank line. */
  lineBreak(count = 1): void {
    this.writeTrailing();
    this.breaks = Math.max(this.breaks, count);
    this.spaces = 0;
  }

  endsWith(pattern: RegExp): boolean {
    return this.breaks + this.spaces === 0 && pattern.test(this.line.slice(-1));
  }

  /** Comes before the first token of `node`. */
  open(node: Node): void {
    if (this.trailing.length > 0) this.writeTrailing();
    if (node.blankLineAbove) this.lineBreak(2);
    for (const comment of node.leadingComments ?? []) {
      if (!comment.beforeOperator || this.announced !== node) this.comment(comment, true);
    }
    this.announced = undefined;
    if (node.position) this.moveTo(node.position.line, node.position.column);
  }

  /** Comes after its last. */
  close(node: Node): void {
    const { position, innerComments, trailingComments } = node;
    if (innerComments && this.lastClosed !== node)
      this.trailing = this.trailing.concat(innerComments);
    this.lastClosed = undefined;
    if (position) this.sourceLine = position.endLine;
    this.sourceColumn = position?.endColumn ?? Number.NaN;
    if (trailingComments) this.trailing = this.trailing.concat(trailingComments);
  }

  /** The last token of `node`. */
  closer(text: string, node: Node): void {
    const { position, innerComments } = node;
    this.lastClosed = node;
    this.writeTrailing();
    if (innerComments) for (const comment of innerComments) this.comment(comment, true);
    if (position) this.moveTo(position.endLine, position.endColumn - text.length);
    this.token(text);
  }

  /** Between spaces. Padding goes before it, where a table would have it. */
  operator(text: string, right: Node): void {
    this.announce(right);
    this.space();
    const next = startOf(right);
    if (next?.line === this.sourceLine) this.moveTo(next.line, next.column - text.length - 1);
    this.token(text);
    this.space();
  }

  /** A token that starts the line of `next`, if `next` is on a new one. */
  before(text: string, next: Node): void {
    this.announce(next);
    this.space();
    const start = startOf(next);
    if (start && start === next.position) this.moveTo(start.line, start.column - text.length - 1);
    this.token(text);
    this.space();
  }

  /** Whether the last token was `text`. */
  follows(text: string): boolean {
    return this.line.endsWith(text);
  }

  /**
   * A bar or `when`, which has no position. If `next` starts a line at `column` or further left, there
   * was no room for the token before it, so that ended the line above.
   */
  beside(text: string, next: Node, column: number | undefined): void {
    const start = next.leadingComments ? undefined : next.position;
    const isBelow = !!start && start.line > this.sourceLine && this.trailing.length === 0;
    const hasRoom = isBelow && column !== undefined && start.column > column;
    if (isBelow ? hasRoom : text === "|") this.before(text, next);
    else this.operator(text, next);
  }

  /** Writes the comments that stand before the operator or the keyword that `next` follows. */
  announce(next: Node): void {
    this.writeTrailing();
    this.announced = next;
    for (const comment of next.leadingComments ?? []) {
      if (comment.beforeOperator) this.comment(comment, true);
    }
  }

  /** Starts a line for a token without a position, if `next` lies at least `distance` further down. */
  breakAbove(next: Node, distance: number, column: number): void {
    this.writeTrailing();
    const line = startOf(next)?.line ?? Number.NaN;
    if (this.breaks === 0 && line >= this.sourceLine + distance)
      this.moveTo(this.sourceLine + 1, column);
  }

  comment(comment: Comment, isOwnLineByDefault: boolean): void {
    const { position, blankLineAbove, blankLineBelow } = comment;
    if (comment.ownLine ?? isOwnLineByDefault) {
      this.breaks = Math.max(this.breaks, blankLineAbove ? 2 : 1);
      this.spaces = Math.max(0, (position?.column ?? 1) - 1);
    } else {
      this.space();
      if (position?.line === this.sourceLine) this.moveTo(position.line, position.column);
    }
    if (position && this.breaks > 0) this.padHeader(position.line);
    const [first, ...rest] = commentLines(comment);
    this.separator(first);
    const margin = rest.length > 0 ? widthOf(this.line.slice(0, -first.length)) : 0;
    for (const line of rest) {
      this.breaks = 1;
      this.spaces = margin;
      this.separator(line);
    }
    this.breaks = blankLineBelow ? 2 : 1;
    if (position) this.sourceLine = position.endLine + this.breaks;
    this.sourceColumn = 1;
  }

  /** A `coding:` or `%%!` comment must not rise into the lines where Erlang reads one. */
  private padHeader(line: number): void {
    const above = Math.min(line - 1, ESCRIPT_HEADER_LINES);
    if (this.lines.length + Number(this.line !== "") >= above) return;
    if (this.line !== "") this.lines.push(this.line);
    this.line = "";
    this.breaks = 1;
    while (this.lines.length < above) this.lines.push("");
  }

  private writeTrailing(): void {
    if (this.trailing.length === 0) return;
    const comments = this.trailing;
    this.trailing = [];
    for (const comment of comments) this.comment(comment, false);
  }

  private moveTo(line: number, column: number): void {
    if (line > this.sourceLine) this.breaks ||= 1;
    if (this.breaks > 0) this.spaces = Math.max(0, column - 1);
    else if (line === this.sourceLine && column - this.sourceColumn > this.spaces) {
      this.spaces = column - this.sourceColumn;
    }
    this.sourceLine = line;
    this.sourceColumn = column - this.spaces;
  }
}

function startOf({ leadingComments, position }: Node): Position | undefined {
  return leadingComments?.find((each) => !each.beforeOperator)?.position ?? position ?? undefined;
}

function widthOf(line: string): number {
  const bytes = encoder.encode(line.slice(line.lastIndexOf("\n") + 1));
  return textWidth(bytes, 0, bytes.length);
}

/** Each starts with `%`, so no text can leave the comment. */
export function commentLines({ text }: Comment): string[] {
  return text.split("\n").map((line) => {
    const content = line.replace(/^[ \t]+(?=%)/, "");
    let end = content.length;
    while (end > 0 && " \t\r\v\f".includes(content[end - 1])) end--;
    return content.startsWith("%") || end === 0
      ? content.slice(0, end) || "%"
      : `% ${content.slice(0, end)}`;
  });
}
