import type { ByteBuffer } from "../../common/byte-buffer.js";
import { textWidth } from "../../common/width.js";
import { shownColumn } from "../../syntax/positions.js";
import { measureWidths, nextLineColumns, restWidth, roomAfter } from "./lookahead.js";
import { Blanks, Op, Slot, type Stream, WIDER_THAN_PAPER } from "./stream.js";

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

/** A follow leaves its content at least this share of the paper, if the content can use it. */
const LEAST_ROOM = 0.4;

const SPACE = 32;
const LINE_FEED = 10;
const RETURN = 13;

/**
 * Appends the document to `output`, in time linear in its size.
 * Returns whether a group broke for lack of room, and not because it was forced to.
 */
export function render(stream: Stream, page: Page, output: ByteBuffer): boolean {
  return new Renderer(stream, page, output).run();
}

export function newline(page: Page, output: ByteBuffer): void {
  if (page.usesCrlf) output.push(RETURN);
  output.push(LINE_FEED);
}

/** What holds inside an open group or indentation. */
class Scope {
  /** For a group that is no fill item: what `Renderer.isItemBroken` is after it. */
  leavesItemBroken: boolean | undefined = undefined;

  constructor(
    readonly indentation: number,
    readonly isBroken: boolean,
    readonly outer: Scope | undefined,
  ) {}
}

class Renderer {
  private readonly ops: Int32Array;
  private scope = new Scope(0, true, undefined);
  /** How much of the flat text is written. */
  private copied = 0;
  /** The column on the page, less the column in the flat text. */
  private shift = 0;
  private lineIndentation = 0;
  /** The last column that the current line may reach. */
  private limit: number;
  /** Whether a group broke in the current item of a fill. Those in a flat group do not count. */
  private isItemBroken = false;
  /** Where in the output the last suffix starts. */
  private suffixStart = 0;
  private reaches: Int32Array | undefined = undefined;
  private brokenWidths: Map<number, number>[] | undefined = undefined;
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
    for (let at = 0; at < stream.size; at += Slot.Size) {
      const { scope } = this;
      const columns = ops[at + Slot.Columns];
      switch (ops[at]) {
        case Op.End:
          this.isItemBroken = scope.leavesItemBroken ?? this.isItemBroken;
          this.wasGroupBroken = scope.isBroken;
          this.scope = scope.outer ?? scope;
          break;
        case Op.Indent:
          this.enter(Math.max(0, scope.indentation + columns), scope.isBroken);
          break;
        case Op.IndentIfBroken:
          this.enter(scope.indentation + (scope.isBroken ? columns : 0), scope.isBroken);
          break;
        case Op.PadIfBroken:
          if (scope.isBroken) this.pad(at, columns);
          this.enter(scope.indentation + (scope.isBroken ? columns : 0), scope.isBroken);
          break;
        case Op.Align:
          this.enter(ops[at + Slot.Column] + this.shift, scope.isBroken);
          break;
        case Op.Hang:
          this.enter(this.hang(at, columns), scope.isBroken);
          break;
        case Op.Follow:
          this.follow(at, scope.indentation + columns);
          this.enter(scope.indentation + columns, scope.isBroken);
          break;
        case Op.Line:
          if (scope.isBroken) this.breakLine(at, columns, scope.indentation, ops[at + Slot.Blank]);
          break;
        case Op.HardLine:
          this.breakLine(at, columns, scope.indentation, ops[at + Slot.Blank]);
          break;
        case Op.SuffixLine:
          // A tab in a literal is one column to the layout, but this must stand under the suffix.
          this.breakLine(at, 0, shownColumn(this.output.bytes, this.suffixStart, textWidth));
          break;
        case Op.LiteralLine:
          this.copyTo(ops[at + Slot.Offset]);
          this.startLine(at, ops[at + Slot.IndentsNext] ? scope.indentation : 0);
          break;
        case Op.IndentTo:
          this.output.length -= this.lineIndentation;
          this.startLine(at, columns);
          break;
        case Op.Suffix:
          this.startSuffix(at);
          break;
        case Op.CountNextAs:
          break;
        case Op.AbridgedGroup:
          at += Slot.Size;
          if (ops[at + Slot.Column] + this.trailingWidth(at, false) > this.limit - this.shift)
            stream.needsDetail = true;
          this.wasGroupBroken = false;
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
    const isTall = ops[at + Slot.IsTall] === 1;
    const end = ops[at + Slot.End];
    const start = ops[at + Slot.Column];
    const room = this.limit - this.shift;
    const trailing = this.trailingWidth(end, isFillItem);
    const followsBrokenItem = isFillItem && this.isItemBroken;
    if (!isTall && !followsBrokenItem && ops[end + Slot.Column] + trailing <= room) {
      this.wasGroupBroken = false;
      return end;
    }

    const endsInHead = page.countsTrailingText ? op === Op.Group : !isFillItem;
    const headRoom = endsInHead ? room - trailing : room;
    const isBroken =
      followsBrokenItem ||
      start + ops[at + Slot.HeadWidth] > headRoom ||
      (isTall
        ? this.lineIndentation + ops[end + Slot.TailWidth] > this.limit
        : start + ops[end + Slot.WholeWidth] > room);
    const isForced = isTall && ops[at + Slot.HeadWidth] === WIDER_THAN_PAPER;
    if (!isTall || (isBroken && !isForced)) this.ranOutOfRoom = true;
    const scope = this.enter(outer.indentation, isBroken);
    if (!isFillItem) scope.leavesItemBroken = this.isItemBroken || isBroken || op === Op.Fill;
    this.isItemBroken = false;
    return at;
  }

  private trailingWidth(end: number, isFillItem: boolean): number {
    const { stream, page } = this;
    if (!page.countsTrailingText) {
      return isFillItem ? restWidth(stream, end, page.paper) : roomAfter(stream, end);
    }
    return this.reachFrom(end) - this.ops[end + Slot.Column];
  }

  private enter(indentation: number, isBroken: boolean): Scope {
    this.scope = new Scope(indentation, isBroken, this.scope);
    return this.scope;
  }

  private startSuffix(at: number): void {
    const column = this.ops[at + Slot.Column] + this.shift;
    this.pad(at, Math.max(1, this.page.suffixColumn - column));
    this.suffixStart = this.output.length;
  }

  private pad(at: number, columns: number): void {
    this.copyTo(this.ops[at + Slot.Offset]);
    this.output.repeat(SPACE, columns);
    this.shift += columns;
  }

  /** Returns the indentation inside the hang. Of nested ones, the first that is enough moves down. */
  private hang(at: number, back: number): number {
    const { paper, ribbon } = this.page;
    const column = this.ops[at + Slot.Column] + this.shift;
    if (column + this.flatWidth(at) <= this.limit) return column;
    const alignedWidth = this.brokenWidth(at, false);
    const firstWidth = this.firstWidth(at);
    const below = Math.max(0, column - back);
    const startsHere = column + firstWidth <= this.limit || firstWidth > ribbon;
    const leavesItToAnother =
      below + alignedWidth > paper && column + this.brokenWidth(at, true) <= paper;
    if (startsHere && (column + alignedWidth <= paper || leavesItToAnother)) return column;
    this.moveDown(at, below);
    return below;
  }

  private follow(at: number, below: number): void {
    const { paper, ribbon } = this.page;
    const width = this.flatWidth(at);
    const column = this.ops[at + Slot.Column] + this.shift;
    if (column + width <= this.limit) return;
    const needed = Math.max(this.brokenWidth(at, false), Math.min(width, paper * LEAST_ROOM));
    const fitsBelow =
      this.ops[at + Slot.MovesDownToFit] === 1 && width <= Math.min(paper - below, ribbon);
    // A new line that starts no further left still has a ribbon of its own.
    const wouldGain = column > below && (column + needed > paper || fitsBelow);
    if (wouldGain || column + this.firstWidth(at) > this.limit) this.moveDown(at, below);
  }

  /** Of the content of a hang or a follow on one line, with the text after it. */
  private flatWidth(at: number): number {
    const { ops } = this;
    const end = ops[at + Slot.ContentEnd];
    if (ops[end + Slot.IsContentTall] === 1) return WIDER_THAN_PAPER;
    return this.reachFrom(end) - ops[at + Slot.Column];
  }

  /** Of its text before the first line. */
  private firstWidth(at: number): number {
    return this.reachFrom(at + Slot.Size) - this.ops[at + Slot.Column];
  }

  private reachFrom(at: number): number {
    this.reaches ??= nextLineColumns(this.stream);
    return this.reaches[at / Slot.Size];
  }

  /** What that content needs with every line taken: if no hang in it moves down, or if all do. */
  private brokenWidth(at: number, hangsMoveDown: boolean): number {
    this.reaches ??= nextLineColumns(this.stream);
    this.brokenWidths ??= [new Map(), new Map()];
    const widths = this.brokenWidths[Number(hangsMoveDown)];
    if (!widths.has(at))
      measureWidths(this.stream, at, this.reaches, this.page.ribbon, widths, hangsMoveDown);
    return widths.get(at) as number;
  }

  private moveDown(at: number, column: number): void {
    const followsSpace = this.stream.flat.bytes[this.ops[at + Slot.Offset] - 1] === SPACE;
    this.breakLine(at, followsSpace ? 1 : 0, column);
    this.ranOutOfRoom = true;
  }

  /** Whether a group follows the line at `at` that would break if it started at `column`. */
  private breaksNext(at: number, column: number): boolean {
    const { ops, page } = this;
    const group = at + Slot.Size;
    if (ops[group] !== Op.Group || ops[group + Slot.Offset] !== ops[at + Slot.Offset]) return false;
    const end = ops[group + Slot.End];
    const width =
      ops[end + Slot.Column] - ops[group + Slot.Column] + this.trailingWidth(end, false);
    return ops[group + Slot.IsTall] === 1 || width > Math.min(page.paper - column, page.ribbon);
  }

  /** A newline in place of the `replaced` bytes before the instruction. */
  private breakLine(at: number, replaced: number, column: number, blank = 0): void {
    this.copyTo(this.ops[at + Slot.Offset] - replaced);
    if (
      blank === Blanks.Always ||
      (blank === Blanks.BesideBroken && (this.wasGroupBroken || this.breaksNext(at, column)))
    )
      newline(this.page, this.output);
    newline(this.page, this.output);
    this.startLine(at, column);
  }

  private startLine(at: number, column: number): void {
    this.output.repeat(SPACE, column);
    this.copied = this.ops[at + Slot.Offset];
    this.shift = column - this.ops[at + Slot.Column];
    this.lineIndentation = column;
    this.limit = Math.min(this.page.paper, column + this.page.ribbon);
  }

  private copyTo(offset: number): void {
    this.output.append(this.stream.flat.bytes, this.copied, offset);
    this.copied = offset;
  }
}
