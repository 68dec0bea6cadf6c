import type { ByteBuffer } from "../common/byte-buffer.js";
import type { Doc } from "./doc.js";
import { type Hanging, measureHangs } from "./hanging.js";
import { nextLineColumns, reservedWidth, restWidth } from "./lookahead.js";
import { Field, Op, WIDER_THAN_PAPER } from "./ops.js";
import type { Stream } from "./stream.js";

export interface Page {
  /** The widest line. */
  readonly paper: number;
  /** The widest line without its indentation. */
  readonly ribbon: number;
  /** Whether a group must leave room for all the text between its end and the next line. */
  readonly countsTrailingText: boolean;
  readonly usesCrlf: boolean;
  /** The least column of a suffix. */
  readonly suffixColumn: number;
}

/** A hang leaves its content at least this share of the paper, if the content can use it. */
const LEAST_ROOM = 0.4;

const SPACE = 32;
const LINE_FEED = 10;
const RETURN = 13;

/**
 * Appends the document to `output`, in time linear in its size.
 * Returns whether a group broke for lack of room, and not because it was forced to.
 */
export function render(doc: Doc, page: Page, output: ByteBuffer): boolean {
  doc.endLine();
  return new Renderer(doc.stream, page, output).run();
}

export function newline(page: Page, output: ByteBuffer): void {
  if (page.usesCrlf) output.push(RETURN);
  output.push(LINE_FEED);
}

/** What holds inside an open group or nest. */
class Scope {
  indentation = 0;
  isBroken = true;
  /** For a group that is no fill item: what `Renderer.isItemBroken` is after it. */
  leavesItemBroken: boolean | undefined = undefined;
}

/** Shared by all runs, which never overlap. The first one is the document's own. */
const scopes = [new Scope()];

class Renderer {
  private readonly ops: Int32Array;
  private depth = 0;
  /** How much of the flat text is written. */
  private copied = 0;
  /** The column on the page, less the column in the flat text. */
  private shift = 0;
  private lineIndentation = 0;
  /** The last column that the current line may reach. */
  private limit: number;
  /** Whether a group broke in the current item of a fill. Those in a flat group do not count. */
  private isItemBroken = false;
  private suffixColumn = 0;
  private reaches: Int32Array | undefined = undefined;
  private hangs: Map<number, Hanging> | undefined = undefined;
  private wasGroupBroken = false;
  private ranOutOfRoom = false;

  constructor(
    private readonly stream: Stream,
    private readonly page: Page,
    private readonly output: ByteBuffer,
  ) {
    this.ops = stream.ops;
    this.limit = Math.min(page.paper, page.ribbon);
  }

  run(): boolean {
    this.runInstructions();
    this.copyTo(this.stream.flat.length);
    return this.ranOutOfRoom;
  }

  private runInstructions(): void {
    const { ops, stream } = this;
    for (let at = 0; at < stream.size; at += Field.Size) {
      const scope = scopes[this.depth];
      const argument = ops[at + Field.Argument];
      switch (ops[at]) {
        case Op.End:
          this.isItemBroken = scope.leavesItemBroken ?? this.isItemBroken;
          this.wasGroupBroken = scope.isBroken;
          this.depth--;
          break;
        case Op.Nest:
          this.enter(Math.max(0, scope.indentation + argument), scope.isBroken);
          break;
        case Op.NestIfBroken:
          this.enter(scope.indentation + (scope.isBroken ? argument : 0), scope.isBroken);
          break;
        case Op.PadIfBroken:
          if (scope.isBroken) this.pad(at, argument);
          this.enter(scope.indentation + (scope.isBroken ? argument : 0), scope.isBroken);
          break;
        case Op.Align:
          this.enter(ops[at + Field.Column] + this.shift, scope.isBroken);
          break;
        case Op.Hang:
          this.enter(this.hang(at, scope.indentation + argument), scope.isBroken);
          break;
        case Op.Line:
          if (scope.isBroken) this.breakLine(at, argument, scope.indentation);
          break;
        case Op.HardLine:
        case Op.BlankLine:
        case Op.SpacingLine:
          this.breakLine(at, argument, scope.indentation);
          break;
        case Op.SuffixLine:
          this.breakLine(at, 0, this.suffixColumn);
          break;
        case Op.LiteralLine:
          this.copyTo(ops[at + Field.Offset]);
          this.startLine(at, argument === 0 ? 0 : scope.indentation);
          break;
        case Op.Indentation:
          this.output.length -= this.lineIndentation;
          this.startLine(at, argument);
          break;
        case Op.Suffix:
          this.startSuffix(at);
          break;
        default:
          at = this.enterGroup(at, scope);
      }
    }
  }

  /** Returns the group's `End` if all of it fits on this line, since nothing in it matters then. */
  private enterGroup(at: number, outer: Scope): number {
    const { ops, page } = this;
    const op: Op = ops[at];
    const isFillItem = op === Op.FillItem;
    const isTall = ops[at + Field.Argument] < 0;
    const end = Math.abs(ops[at + Field.Argument]);
    const start = ops[at + Field.Column];
    const room = this.limit - this.shift;
    const trailing = this.trailingWidth(end, isFillItem);
    const followsBrokenItem = isFillItem && this.isItemBroken;
    if (!isTall && !followsBrokenItem && ops[end + Field.Column] + trailing <= room) {
      this.wasGroupBroken = false;
      return end;
    }

    const endsInHead = page.countsTrailingText ? op === Op.Group : !isFillItem;
    const headRoom = endsInHead ? room - trailing : room;
    const isBroken =
      followsBrokenItem ||
      start + ops[at + Field.Head] > headRoom ||
      this.lineIndentation + ops[end + Field.Head] > this.limit;
    const isForced = isTall && ops[at + Field.Head] === WIDER_THAN_PAPER;
    if (!isTall || (isBroken && !isForced)) this.ranOutOfRoom = true;
    const scope = this.enter(outer.indentation, isBroken);
    if (!isFillItem) scope.leavesItemBroken = this.isItemBroken || isBroken || op === Op.Fill;
    this.isItemBroken = false;
    return at;
  }

  private trailingWidth(end: number, isFillItem: boolean): number {
    const { stream, page } = this;
    if (!page.countsTrailingText) {
      return isFillItem ? restWidth(stream, end, page.paper) : reservedWidth(stream, end);
    }
    this.reaches ??= nextLineColumns(stream);
    return this.reaches[end / Field.Size] - this.ops[end + Field.Column];
  }

  private enter(indentation: number, isBroken: boolean): Scope {
    if (++this.depth === scopes.length) scopes.push(new Scope());
    const scope = scopes[this.depth];
    scope.indentation = indentation;
    scope.isBroken = isBroken;
    scope.leavesItemBroken = undefined;
    return scope;
  }

  private startSuffix(at: number): void {
    const column = this.ops[at + Field.Column] + this.shift;
    this.suffixColumn = Math.max(column + 1, this.page.suffixColumn);
    this.pad(at, this.suffixColumn - column);
  }

  private pad(at: number, columns: number): void {
    this.copyTo(this.ops[at + Field.Offset]);
    this.output.repeat(SPACE, columns);
    this.shift += columns;
  }

  /** Returns the indentation inside the hang: the current column, or `fallback` on a new line. */
  private hang(at: number, fallback: number): number {
    const { ops, page } = this;
    this.reaches ??= nextLineColumns(this.stream);
    this.hangs ??= measureHangs(this.stream, this.reaches);
    const { end, narrowest, firstReach, isTall } = this.hangs.get(at) as Hanging;
    const start = ops[at + Field.Column];
    const column = start + this.shift;
    const width = isTall ? WIDER_THAN_PAPER : this.reaches[end / Field.Size] - start;
    if (column + width <= this.limit) return column;
    const startFits = firstReach + this.shift <= this.limit;
    // A new line that starts no further left still has a ribbon of its own.
    if (column <= fallback && (startFits || this.limit === page.paper)) return column;

    const needed = Math.max(narrowest, Math.min(width, page.paper * LEAST_ROOM));
    const hasRoom = startFits && column + needed <= page.paper;
    const fitsBelow =
      ops[at + Field.Head] === 1 && width <= Math.min(page.paper - fallback, page.ribbon);
    if (hasRoom && !fitsBelow) return column;
    const offset = ops[at + Field.Offset];
    this.breakLine(at, this.stream.flat.bytes[offset - 1] === SPACE ? 1 : 0, fallback);
    this.ranOutOfRoom = true;
    return fallback;
  }

  /** A newline in place of the `replaced` bytes before the instruction. */
  private breakLine(at: number, replaced: number, column: number): void {
    this.copyTo(this.ops[at + Field.Offset] - replaced);
    const op: Op = this.ops[at];
    if (op === Op.BlankLine || (op === Op.SpacingLine && this.wasGroupBroken))
      newline(this.page, this.output);
    newline(this.page, this.output);
    this.startLine(at, column);
  }

  private startLine(at: number, column: number): void {
    this.output.repeat(SPACE, column);
    this.copied = this.ops[at + Field.Offset];
    this.shift = column - this.ops[at + Field.Column];
    this.lineIndentation = column;
    this.limit = Math.min(this.page.paper, column + this.page.ribbon);
  }

  private copyTo(offset: number): void {
    this.output.append(this.stream.flat.bytes, this.copied, offset);
    this.copied = offset;
  }
}
