/** What the renderer measures ahead of where it is. `end` is the index of a group's `End`. */
import {
  columnBeforeLine,
  isGroup,
  isIndent,
  isLine,
  Op,
  Slot,
  type Stream,
  WIDER_THAN_PAPER,
} from "./stream.js";

/** What the last `CountNextAs` after the group says, or else one column if text comes next. */
export function roomAfter({ ops, size, width }: Stream, end: number): number {
  const column = ops[end + Slot.Column];
  let given = -1;
  let at = end + Slot.Size;
  // A chain of matches ends all its groups in one place, so each stops at the answer of an outer one.
  for (; at < size && ops[at + Slot.Column] === column; at += Slot.Size) {
    if (ops[at] === Op.CountNextAs) given = ops[at + Slot.Columns];
    else if (ops[at] !== Op.End || ops[at + Slot.Room] >= 0) break;
  }
  let room: number;
  if (at === size) room = Number(width > column);
  else if (ops[at] === Op.End && ops[at + Slot.Column] === column) {
    room = ops[at + Slot.Room];
    if (ops[at + Slot.IsRoomGiven]) given = room;
  } else
    room = Number((isLine(ops[at]) ? columnBeforeLine(ops, at) : ops[at + Slot.Column]) > column);
  ops[end + Slot.IsRoomGiven] = Number(given >= 0);
  ops[end + Slot.Room] = given >= 0 ? given : room;
  return ops[end + Slot.Room];
}

/**
 * The width up to the next line. Groups on the way count as flat, but for those that open with
 * a soft line, as brackets do, and hug nothing. Stops looking after `most` columns.
 */
export function restWidth(stream: Stream, end: number, most: number): number {
  const { ops, size } = stream;
  const start = ops[end + Slot.Column];
  for (let at = end; at < size && ops[at + Slot.Column] - start <= most; at += Slot.Size) {
    if (isLine(ops[at])) return columnBeforeLine(ops, at) - start;
    if (ops[at] !== Op.HuggingGroup) {
      if (ops[at] !== Op.Group) continue;
      const afterIndent = at + 2 * Slot.Size;
      if (ops[afterIndent] === Op.Line && ops[afterIndent + Slot.Columns] === 0) continue;
    }
    if (ops[at + Slot.IsTall]) return WIDER_THAN_PAPER;
    at = ops[at + Slot.End];
  }
  return stream.width - start;
}

/**
 * For each instruction, the flat column at which the text before the next line or hang ends.
 * The line that closes a hugging group does not count: it stays flat if the hug works.
 */
export function nextLineColumns({ ops, size, width }: Stream): Int32Array {
  const columns = new Int32Array(size / Slot.Size + 1).fill(width);
  for (let at = 0; at < size; at += Slot.Size) {
    if (ops[at] !== Op.HuggingGroup) continue;
    const last = ops[at + Slot.End] - Slot.Size;
    if (ops[last] === Op.Line && ops[at + Slot.HeadWidth] < WIDER_THAN_PAPER)
      columns[last / Slot.Size] = -1;
  }
  let column = width;
  for (let at = size - Slot.Size; at >= 0; at -= Slot.Size) {
    if (ops[at] === Op.Hang) column = ops[at + Slot.Column];
    else if (isLine(ops[at]) && columns[at / Slot.Size] >= 0) column = columnBeforeLine(ops, at);
    columns[at / Slot.Size] = column;
  }
  return columns;
}

/** What the renderer needs to know about each `Hang`, by the index of its instruction. */
export interface Hanging {
  /** The index of its `End`. */
  end: number;
  /** The least width in which its content can be set, with every line taken. */
  narrowest: number;
  /** The flat column at which the text before its first line ends, through any hangs inside. */
  firstReach: number;
  /** Whether it holds a newline whatever the width. */
  isTall: boolean;
}

interface Frame {
  hanging: Hanging;
  /** The indentation inside the hang so far. */
  offset: number;
  /** For each open group or indentation inside the hang, the columns that it added. */
  added: number[];
}

/** `reaches` is from `nextLineColumns`. */
export function measureHangs({ ops, size }: Stream, reaches: Int32Array): Map<number, Hanging> {
  const hangs = new Map<number, Hanging>();
  const newFrame = (): Frame => ({
    hanging: { end: 0, narrowest: 0, firstReach: -1, isTall: false },
    offset: 0,
    added: [],
  });
  const frames: Frame[] = [];
  let frame = newFrame();
  for (let at = 0; at < size; at += Slot.Size) {
    const op: Op = ops[at];
    const columns = ops[at + Slot.Columns];
    if (op === Op.Hang) {
      frames.push(frame);
      frame.offset += columns;
      frame.added.push(columns);
      frame = newFrame();
      hangs.set(at, frame.hanging);
    }
    const { hanging } = frame;
    if (isLine(op) && hanging.firstReach < 0) hanging.firstReach = columnBeforeLine(ops, at);
    if (op === Op.Hang || (isLine(op) && op !== Op.LiteralLine && op !== Op.SuffixLine)) {
      const piece = reaches[at / Slot.Size + 1] - ops[at + Slot.Column];
      hanging.narrowest = Math.max(hanging.narrowest, frame.offset + piece);
    }
    if (isLine(op)) hanging.isTall ||= op !== Op.Line;
    else if (isGroup(op)) {
      hanging.isTall ||= ops[at + Slot.IsTall] === 1;
      frame.added.push(0);
    } else if (isIndent(op) && op !== Op.Hang) {
      frame.offset += columns;
      frame.added.push(columns);
    } else if (op === Op.End) {
      if (frame.added.length === 0) {
        hanging.end = at;
        frame = frames.pop() as Frame;
        const outer = frame.hanging;
        outer.narrowest = Math.max(outer.narrowest, frame.offset + hanging.narrowest);
        if (outer.firstReach < 0) outer.firstReach = hanging.firstReach;
        if (hanging.firstReach < 0) hanging.firstReach = reaches[at / Slot.Size];
        outer.isTall ||= hanging.isTall;
      }
      frame.offset -= frame.added.pop() as number;
    }
  }
  return hangs;
}
