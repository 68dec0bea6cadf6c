/** A document as it is stored: its text as one flat line, and instructions that point into it. */
import { ByteBuffer } from "../../common/byte-buffer.js";
import { FIRST_LENGTH, moreNumbers } from "../../common/typed-arrays.js";

/** `Doc` writes these and `render` runs them. Each is named after its primitive there. */
export enum Op {
  Line,
  HardLine,
  /** Follows a newline that is part of the text. */
  LiteralLine,
  /** A newline to the column of the last `Suffix`. */
  SuffixLine,

  Group,
  /** A group with a hugged part. A hug further out passes over its lines. */
  HuggingGroup,
  /** A group of text alone, which stands for groups that were left out. */
  AbridgedGroup,
  Fill,
  FillItem,

  Indent,
  IndentIfBroken,
  PadIfBroken,
  Align,
  Hang,
  Follow,
  /** Closes the latest group or indentation. */
  End,

  Suffix,
  IndentTo,
  CountNextAs,
}

/** The numbers of an instruction. From the fourth on, their names depend on its kind. */
export enum Slot {
  Op = 0,
  /** Where it stands in the flat text, in bytes. */
  Offset = 1,
  /** The width of the flat text before it. */
  Column = 2,

  /** Of a line: the width of the text before it that a newline replaces. Otherwise as it was given. */
  Columns = 3,
  /** Of a literal line: 1 to indent the next line. */
  IndentsNext = 4,
  /** Of a line or a hard line: 0, or one of `Blanks`. */
  Blank = IndentsNext,
  /** Of a follow: 1 to prefer a new line if the content then needs only one. */
  MovesDownToFit = IndentsNext,

  /** Of a group: the index of its `End`. */
  End = Columns,
  /** Of a group: a width that, if it fits, keeps the group's own lines flat. */
  HeadWidth = IndentsNext,
  /** Of a group: 1 if it holds a newline whatever the width. */
  IsTall = 5,

  /** Of a group or an indentation, until it ends: the one round it. */
  Outer = IsTall,
  /** Of a hang or a follow, from then on: the index of its `End`. */
  ContentEnd = IsTall,
  /** Of the `End` of one: 1 if the content holds a newline whatever the width. */
  IsContentTall = IndentsNext,

  /** Of an `End`: the room that its group leaves after it, once the renderer knows. Else -1. */
  Room = Columns,
  /** Of a tall group's `End`: a width that must also fit, after the line's indentation, for the head to count. */
  TailWidth = IndentsNext,
  /** Of any other group's `End`: the same, from where the group starts. */
  WholeWidth = IndentsNext,
  /** Of an `End`: 1 if its `Room` is from a `CountNextAs`. */
  IsRoomGiven = IsTall,

  Size = 6,
}

/** When an empty line goes before a newline. */
export enum Blanks {
  Always = 1,
  BesideBroken,
}

export const WIDER_THAN_PAPER = 0x3fffffff;

function maskOf(...ops: Op[]): number {
  return ops.reduce((mask, op) => mask | (1 << op), 0);
}

const LINES = maskOf(Op.Line, Op.HardLine, Op.LiteralLine, Op.SuffixLine);
const GROUPS = maskOf(Op.Group, Op.HuggingGroup, Op.AbridgedGroup, Op.Fill, Op.FillItem);
const INDENTS = maskOf(Op.Indent, Op.IndentIfBroken, Op.PadIfBroken, Op.Align, Op.Hang, Op.Follow);

export function isLine(op: Op): boolean {
  return (LINES & (1 << op)) !== 0;
}

export function isGroup(op: Op): boolean {
  return (GROUPS & (1 << op)) !== 0;
}

export function isIndent(op: Op): boolean {
  return (INDENTS & (1 << op)) !== 0;
}

/** The flat column at which text ends if the line at `index` becomes a newline. */
export function columnBeforeLine(ops: Int32Array, index: number): number {
  return ops[index + Slot.Column] - ops[index + Slot.Columns];
}

/** Reused from form to form. */
export class Stream {
  readonly flat = new ByteBuffer(FIRST_LENGTH);
  ops: Int32Array = new Int32Array(FIRST_LENGTH * Slot.Size);
  /** The index after the last instruction. */
  size = 0;
  /** Room for `nextLineColumns`. */
  reaches = new Int32Array(0);
  /** How many bytes of `flat` take no column. */
  unseen = 0;
  /** The index of the last group or indentation that is still open, or -1. */
  innermost = -1;
  /** Set once a layout depends on what an abridged group left out. It must not be used then. */
  needsDetail = false;

  /** Of the flat text so far. */
  get width(): number {
    return this.flat.length - this.unseen;
  }

  reset(): void {
    this.flat.length = this.size = this.unseen = 0;
    this.innermost = -1;
    this.needsDetail = false;
  }

  /** Appends an instruction at the end of the text, and returns its index. */
  add(op: Op, columns = 0): number {
    const index = this.size | 0;
    const offset = this.flat.length | 0;
    if (index === this.ops.length) this.ops = moreNumbers(this.ops);
    const ops = this.ops;
    ops[index] = op;
    ops[index + Slot.Offset] = offset;
    ops[index + Slot.Column] = offset - this.unseen;
    ops[index + Slot.Columns] = columns;
    this.size = index + Slot.Size;
    return index;
  }

  /** The same for an instruction that lasts until its `end`. */
  open(op: Op, columns = 0): number {
    const index = this.add(op, columns);
    this.ops[index + Slot.Outer] = this.innermost;
    this.innermost = index;
    return index;
  }

  end(): number {
    this.innermost = this.ops[this.innermost + Slot.Outer];
    return this.add(Op.End, -1);
  }

  /** Round the text since the offset `start`, in which each byte is a column. */
  addAbridgedGroup(start: number): void {
    const group = this.add(Op.AbridgedGroup, this.size + Slot.Size);
    this.add(Op.End, -1);
    const { ops } = this;
    ops[group + Slot.Offset] = start;
    ops[group + Slot.Column] = start - this.unseen;
    ops[group + Slot.IsTall] = 0;
  }

  /** Takes back the last byte of text, which is one column wide. */
  dropLastByte(): void {
    const length = --this.flat.length;
    for (let at = this.size - Slot.Size; at >= 0; at -= Slot.Size) {
      if (this.ops[at + Slot.Offset] <= length) break;
      this.ops[at + Slot.Offset]--;
      this.ops[at + Slot.Column]--;
    }
  }
}
