import { columnBeforeLine, isLine, Op, Slot, type Stream, WIDER_THAN_PAPER } from "./stream.js";

class OpenGroup {
  /** The index of its instruction. */
  op = 0;
  /** `Groups.forces` when it opened. */
  startForces = 0;
  /** `Groups.forces` when it last had no forced break to answer for. */
  excusedForces = 0;
  /** The width that decides a group that hugs or has rows, else -1. */
  head = -1;
  /** The widest row after a loose line. Such rows start at the indentation. */
  tail = 0;
  /** For a group that hugs something short: the width that must fit if it is to stay flat. */
  whole = 0;
  /** Where the current row starts, or -1 without rows. */
  rowColumn = -1;
  isInTail = false;
  /** Whether the current row follows a literal line. */
  isInLiteral = false;
  mayHug = false;
}

/** Measures groups while they are written, so that rendering never has to. */
export class Groups {
  private readonly stack: OpenGroup[] = [];
  private depth = 0;
  /** Counts forced breaks. A group is forced if this moved while it was open. */
  forces = 0;

  constructor(private readonly stream: Stream) {}

  reset(): void {
    this.depth = this.forces = 0;
  }

  force(): void {
    this.forces++;
  }

  open(op: Op, isBroken: boolean): number {
    if (this.depth === this.stack.length) this.stack.push(new OpenGroup());
    const group = this.stack[this.depth++];
    group.op = this.stream.open(op);
    group.startForces = group.excusedForces = this.forces;
    group.head = group.rowColumn = -1;
    group.tail = group.whole = 0;
    group.isInTail = group.isInLiteral = false;
    if (isBroken) this.forces++;
    return group.op;
  }

  close(): void {
    const group = this.stack[--this.depth];
    if (group.rowColumn >= 0) this.endRow(group, 0);
    const end = this.stream.end();
    const { ops } = this.stream;
    const hasHead = group.head >= 0 && group.excusedForces === this.forces;
    ops[group.op + Slot.End] = end;
    ops[group.op + Slot.HeadWidth] = hasHead ? group.head : WIDER_THAN_PAPER;
    const isTall = group.startForces !== this.forces;
    ops[group.op + Slot.IsTall] = isTall ? 1 : 0;
    if (isTall) ops[end + Slot.TailWidth] = group.tail;
    else ops[end + Slot.WholeWidth] = group.whole;
  }

  /** A newline that forces all groups but the innermost. The last `overhang` columns are free. */
  row(overhang: number): void {
    const group = this.stack[this.depth - 1];
    this.endRow(group, overhang);
    if (group.excusedForces === this.forces++) group.excusedForces++;
  }

  /** A newline that forces no group. */
  looseLine(isLiteral = false): void {
    for (let depth = 0; depth < this.depth; depth++) {
      const group = this.stack[depth];
      if (group.excusedForces !== this.forces) continue;
      this.endRow(group, isLiteral && group.isInLiteral ? WIDER_THAN_PAPER : 0);
      group.isInTail = true;
      group.isInLiteral = isLiteral;
      group.excusedForces++;
    }
    this.forces++;
  }

  /** Of the text in the outermost of the innermost `count` groups. */
  widthSoFar(count: number): number {
    return this.stream.width - this.stream.ops[this.stack[this.depth - count].op + Slot.Column];
  }

  /** Returns what `isForcedSince` takes. */
  startHug(count: number): number {
    for (let depth = this.depth - count; depth < this.depth; depth++) {
      const group = this.stack[depth];
      group.mayHug = group.excusedForces === this.forces && group.rowColumn < 0;
    }
    return this.forces;
  }

  isForcedSince(forces: number): boolean {
    return this.forces !== forces;
  }

  /**
   * `start` is the index of the hugged part's first instruction. The groups stay flat only
   * if the text up to the flat column `wholeEnd` fits too.
   */
  endHug(start: number, count: number, seesIntoHugs: boolean, wholeEnd = 0): void {
    const { ops } = this.stream;
    const line = this.firstLineFrom(start, seesIntoHugs);
    for (let depth = this.depth - count; depth < this.depth; depth++) {
      const group = this.stack[depth];
      if (ops[group.op] === Op.Group) ops[group.op] = Op.HuggingGroup;
      if (!group.mayHug || line < 0) continue;
      const column = ops[group.op + Slot.Column];
      group.head = columnBeforeLine(ops, line) - column;
      group.whole = Math.min(Math.max(0, wholeEnd - column), WIDER_THAN_PAPER);
      group.excusedForces = this.forces;
      group.rowColumn = -1;
      group.tail = 0;
    }
  }

  /** Not counting lines in a group that hugs. -1 if there is none, or such a group must break. */
  private firstLineFrom(start: number, seesIntoHugs: boolean): number {
    const { ops, size } = this.stream;
    for (let at = start; at < size; at += Slot.Size) {
      if (isLine(ops[at])) return at;
      if (ops[at] === Op.AbridgedGroup) this.stream.needsDetail = true;
      if (ops[at] !== Op.HuggingGroup || seesIntoHugs) continue;
      if (ops[at + Slot.IsTall]) break;
      at = ops[at + Slot.End];
    }
    return -1;
  }

  private endRow(group: OpenGroup, overhang: number): void {
    const { width, ops } = this.stream;
    const start = group.rowColumn >= 0 ? group.rowColumn : ops[group.op + Slot.Column];
    if (group.isInTail) group.tail = Math.max(group.tail, width - overhang - start);
    else group.head = Math.max(group.head, width - overhang - start);
    group.isInTail = group.isInLiteral = false;
    group.rowColumn = width;
  }
}
