import { ByteBuffer } from "./byte-buffer.js";
import { columnBeforeLine, Field, isLine, NO_HEAD, NO_RESERVE, Op } from "./ops.js";
import { textWidth } from "./width.js";

const SPACE = 32;
const LINE_FEED = 10;

/** What the builder knows about a group that is still open. */
class OpenGroup {
  op = 0;
  /** The width that decides the group where it hugs or has rows, else -1. */
  head = -1;
  /** Where the current row starts, or -1 without rows. */
  rowColumn = -1;
  /** The widest row after a quiet line, which starts at the indentation. */
  tail = 0;
  isInTail = false;
  mayHug = false;
  startForces = 0;
  /** `Doc.forces` when the group last had no break of its own to answer for. */
  excusedForces = 0;
}

interface Remark {
  source: Uint8Array;
  start: number;
  end: number;
}

/**
 * A document under construction: its text as one flat line, and the instructions that say where
 * that line may break. Each group knows its width when it closes, so rendering never measures.
 *
 *     doc.group(); text("["); doc.nest(4); doc.softLine(); text("a,"); doc.line(); text("b");
 *     doc.end(); doc.softLine(); text("]"); doc.endGroup();
 */
export class Doc {
  readonly flat = new ByteBuffer();
  ops: Int32Array = new Int32Array(1024 * Field.Size);
  /** The index after the last instruction. */
  size = 0;
  /** While set, text and lines are dropped. Groups and nests still pair up. */
  isMuted = false;

  /** Bytes of `flat` that take no column. */
  private unseen = 0;
  private readonly groups: OpenGroup[] = [];
  private depth = 0;
  /** Counts forced breaks. A group is forced if this moved while it was open. */
  private forces = 0;
  private lastLine = -1;
  private lastSpace = -1;
  private readonly remarks: Remark[] = [];
  private owesNewline = false;

  reset(): void {
    this.flat.length = this.size = this.unseen = this.depth = this.forces = 0;
    this.lastLine = this.lastSpace = -1;
    this.isMuted = this.owesNewline = false;
    this.remarks.length = 0;
  }

  /** Of the flat text so far. */
  get width(): number {
    return this.flat.length - this.unseen;
  }

  ascii(source: Uint8Array, start: number, end: number): void {
    if (!this.isMuted) this.flat.append(source, start, end);
  }

  /** UTF-8 without a newline. */
  text(source: Uint8Array, start: number, end: number): void {
    if (this.isMuted) return;
    this.flat.append(source, start, end);
    this.unseen += end - start - textWidth(source, start, end);
  }

  /** UTF-8 whose newlines and indentation stay as they are. */
  verbatim(source: Uint8Array, start: number, end: number): void {
    let line = start;
    for (let at = start; at < end; at++) {
      if (source[at] !== LINE_FEED) continue;
      this.literalLine(source, line, at + 1, false);
      line = at + 1;
    }
    this.text(source, line, end);
  }

  /** Text that ends in its own newline. */
  literalLine(source: Uint8Array, start: number, end: number, indentsNext: boolean): void {
    if (this.isMuted) return;
    this.text(source, start, end);
    this.unseen++;
    this.add(Op.LiteralLine, indentsNext ? 1 : 0);
    this.forces++;
  }

  space(): void {
    if (this.isMuted) return;
    this.flat.push(SPACE);
    this.lastSpace = this.flat.length;
  }

  /** A space, or a newline if the enclosing group breaks. */
  line(): void {
    if (this.owesNewline || this.isMuted) this.hardLine();
    else {
      this.flat.push(SPACE);
      this.lastLine = this.add(Op.Line, 1);
    }
  }

  /** Nothing, or a newline if the enclosing group breaks. */
  softLine(): void {
    if (this.owesNewline || this.isMuted) this.hardLine();
    else this.lastLine = this.add(Op.Line, 0);
  }

  /** A newline, which breaks every enclosing group. */
  hardLine(withBlankLine = false): void {
    if (this.isMuted) return;
    this.endLine();
    this.lastLine = this.add(withBlankLine ? Op.BlankLine : Op.HardLine, 0);
    this.forces++;
  }

  /** A newline that leaves the enclosing group flat if each of its rows fits. */
  row(withBlankLine = false, overhang = 0): void {
    if (this.isMuted) return;
    const group = this.groups[this.depth - 1];
    const wasUnforced = group.excusedForces === this.forces;
    this.endRow(group, -overhang);
    this.hardLine(withBlankLine);
    if (wasUnforced) group.excusedForces = this.forces;
  }

  /** A newline that breaks no group, as long as the text on each side of it fits. */
  quietLine(withBlankLine = false): void {
    this.quietly(() => this.hardLine(withBlankLine));
  }

  /** Runs `addLine` without forcing the open groups, which get a row instead. */
  quietly(addLine: () => void): void {
    if (this.isMuted) return;
    const open = this.groups.slice(0, this.depth);
    const unforced = this.owesNewline
      ? []
      : open.filter((group) => group.excusedForces === this.forces);
    addLine();
    for (const group of unforced) {
      this.endRow(group, 0);
      group.isInTail = true;
      group.excusedForces = this.forces;
    }
  }

  /** Breaks every enclosing group. */
  force(): void {
    if (!this.isMuted) this.forces++;
  }

  /**
   * Text for the end of the line, which takes no width and makes the next line a newline.
   * A second one goes on a line of its own, under the first.
   */
  suffix(source: Uint8Array, start: number, end: number): void {
    if (this.isMuted) return;
    this.remarks.push({ source, start, end });
    this.owesNewline = true;
  }

  /** Makes the next line a newline. */
  demandNewline(): void {
    this.owesNewline = true;
  }

  get isNewlineDue(): boolean {
    return this.owesNewline;
  }

  /** Writes the waiting suffixes. Only a newline may follow. */
  endLine(): void {
    if (this.lastSpace === this.flat.length) this.dropSpace();
    if (!this.owesNewline) return;
    this.owesNewline = false;
    this.remarks.forEach(({ source, start, end }, index) => {
      this.add(index === 0 ? Op.Suffix : Op.SuffixLine, 0);
      this.flat.append(source, start, end);
      this.unseen += end - start;
    });
    this.remarks.length = 0;
  }

  /** Whether no text has followed the last line. */
  get isAtLineStart(): boolean {
    if (this.owesNewline) return false;
    return this.flat.length === (this.lastLine < 0 ? 0 : this.ops[this.lastLine + Field.Offset]);
  }

  /** Makes sure that the next text starts a line. A line added for that is nested by `indent`. */
  startLine(indent: number, withBlankLine = false): void {
    if (this.isMuted || this.flat.length === 0) return;
    const { ops, lastLine } = this;
    if (!this.isAtLineStart) {
      this.nest(indent);
      this.hardLine(withBlankLine);
      this.end();
    } else if (ops[lastLine] === Op.Line) {
      ops[lastLine] = Op.HardLine;
      this.forces++;
    }
  }

  /** Starts the next text at the margin, whatever the nesting. Follows `startLine`. */
  dropIndentation(): void {
    if (!this.isMuted) this.add(Op.LiteralLine, 0);
  }

  nest(columns: number): void {
    this.add(Op.Nest, columns);
  }

  nestIfBroken(columns: number): void {
    this.add(Op.NestIfBroken, columns);
  }

  /** Closes a nest. */
  end(): void {
    this.add(Op.End, 0);
  }

  /** Opens a group: its own lines are all flat if it fits, and otherwise all newlines. */
  group(): void {
    this.open(Op.Group);
  }

  /** Opens a group round the items of a fill. */
  fill(): void {
    this.open(Op.Fill);
  }

  /** Opens a group round a line and the item after it, so that items fill their lines. */
  fillGroup(breaksAfterTallItem: boolean): void {
    this.open(breaksAfterTallItem ? Op.FillGroup : Op.LooseFillGroup);
  }

  endGroup(): void {
    const group = this.groups[--this.depth];
    const isUnforced = group.excusedForces === this.forces;
    const isTall = group.startForces !== this.forces;
    if (group.rowColumn >= 0) this.endRow(group, 0);
    const end = this.add(Op.End, NO_RESERVE);
    const ops = this.ops;
    ops[end + Field.Head] = group.tail;
    ops[group.op + Field.Argument] = isTall ? -end : end;
    ops[group.op + Field.Head] = isUnforced && group.head >= 0 ? group.head : NO_HEAD;
  }

  /** Sets the room that the groups which end here must leave for what follows them. */
  reserve(columns: number): void {
    const { ops } = this;
    for (let op = this.size - Field.Size; op >= 0; op -= Field.Size) {
      if (ops[op] !== Op.End || ops[op + Field.Offset] !== this.flat.length) break;
      ops[op + Field.Argument] = columns;
    }
  }

  /**
   * Starts a part that may break while the innermost `groups` stay flat: they fit if
   * the text up to that part's first line does. Returns the argument for `endHug`.
   */
  hug(groups: number): number {
    for (let depth = this.depth - groups; depth < this.depth; depth++) {
      const group = this.groups[depth];
      group.mayHug = group.excusedForces === this.forces && group.rowColumn < 0;
    }
    return this.size;
  }

  endHug(start: number, groups: number): void {
    const ops = this.ops;
    let line = start;
    for (; line < this.size && !isLine(ops[line]); line += Field.Size) {
      if (ops[line] !== Op.HuggingGroup) continue;
      line = ops[line + Field.Argument] < 0 ? this.size : ops[line + Field.Argument];
    }
    for (let depth = this.depth - groups; depth < this.depth; depth++) {
      const group = this.groups[depth];
      if (ops[group.op] === Op.Group) ops[group.op] = Op.HuggingGroup;
      if (!group.mayHug || line >= this.size) continue;
      group.head = columnBeforeLine(ops, line) - ops[group.op + Field.Column];
      group.excusedForces = this.forces;
      group.rowColumn = -1;
      group.tail = 0;
    }
  }

  private open(op: Op): void {
    if (this.depth === this.groups.length) this.groups.push(new OpenGroup());
    const group = this.groups[this.depth++];
    group.op = this.add(op, 0);
    group.head = group.rowColumn = -1;
    group.tail = 0;
    group.isInTail = false;
    group.startForces = group.excusedForces = this.forces;
  }

  private endRow(group: OpenGroup, spare: number): void {
    const column = this.width;
    const start = group.rowColumn >= 0 ? group.rowColumn : this.ops[group.op + Field.Column];
    if (group.isInTail) group.tail = Math.max(group.tail, column + spare - start);
    else group.head = Math.max(group.head, column + spare - start);
    group.isInTail = false;
    group.rowColumn = column;
  }

  /** A space before a newline would be left at the end of the line. */
  private dropSpace(): void {
    const length = --this.flat.length;
    this.lastSpace = -1;
    for (let op = this.size - Field.Size; op >= 0; op -= Field.Size) {
      if (this.ops[op + Field.Offset] <= length) break;
      this.ops[op + Field.Offset]--;
      this.ops[op + Field.Column]--;
    }
  }

  private add(op: Op, argument: number): number {
    const index = this.size;
    if (index === this.ops.length) {
      const larger = new Int32Array(index * 2);
      larger.set(this.ops);
      this.ops = larger;
    }
    const ops = this.ops;
    ops[index] = op;
    ops[index + Field.Offset] = this.flat.length;
    ops[index + Field.Column] = this.width;
    ops[index + Field.Argument] = argument;
    this.size = index + Field.Size;
    return index;
  }
}
