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
    if (ops[at] === Op.AbridgedGroup) stream.needsDetail = true;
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
 * For each instruction, the flat column at which the text before the next line or follow ends.
 * The line that closes a hugging group does not count: it stays flat if the hug works.
 */
export function nextLineColumns(stream: Stream): Int32Array {
  const { ops, size, width } = stream;
  if (stream.reaches.length <= size / Slot.Size)
    stream.reaches = new Int32Array(ops.length / Slot.Size + 1);
  const columns = stream.reaches.fill(width, 0, size / Slot.Size + 1);
  for (let at = 0; at < size; at += Slot.Size) {
    if (ops[at] !== Op.HuggingGroup) continue;
    const last = ops[at + Slot.End] - Slot.Size;
    if (ops[last] === Op.Line && ops[at + Slot.HeadWidth] < WIDER_THAN_PAPER)
      columns[last / Slot.Size] = -1;
  }
  let column = width;
  for (let at = size - Slot.Size; at >= 0; at -= Slot.Size) {
    if (ops[at] === Op.Follow) column = ops[at + Slot.Column];
    else if (isLine(ops[at]) && columns[at / Slot.Size] >= 0) column = columnBeforeLine(ops, at);
    columns[at / Slot.Size] = column;
  }
  return columns;
}

interface Frame {
  op: number;
  indentation: number;
  start: number;
  /** The last column that any text in it reaches. */
  right: number;
}

/**
 * Adds to `widths` what the content of the hang or follow at `first` needs with every line taken, on
 * paper without an edge, and the same for those inside it. `reaches` is from `nextLineColumns`.
 * Text that is wider than the `ribbon` fits nowhere, and counts as half of it.
 */
export function measureWidths(
  { ops }: Stream,
  first: number,
  reaches: Int32Array,
  ribbon: number,
  widths: Map<number, number>,
  hangsMoveDown: boolean,
): void {
  const outer: Frame[] = [];
  let frame: Frame = { op: -1, indentation: 0, start: 0, right: 0 };
  /** The column on the page, less the column in the flat text. */
  let shift = 0;
  for (let at = first; at <= ops[first + Slot.ContentEnd]; at += Slot.Size) {
    const op: Op = ops[at];
    const columns = ops[at + Slot.Columns];
    const flatColumn = ops[at + Slot.Column];
    const reach = reaches[at / Slot.Size + 1];
    if (op === Op.End) {
      const { op: opener, start, right } = frame;
      if (ops[opener] === Op.Hang || ops[opener] === Op.Follow) widths.set(opener, right - start);
      frame = outer.pop() as Frame;
      frame.right = Math.max(frame.right, right);
      continue;
    }
    if (isGroup(op) || isIndent(op)) {
      let indentation = frame.indentation + (isGroup(op) ? 0 : columns);
      if (op === Op.Align || op === Op.Hang) indentation = flatColumn + shift;
      if (op === Op.Hang && hangsMoveDown) indentation -= columns;
      if (op === Op.Hang || op === Op.Follow) shift = indentation - flatColumn;
      outer.push(frame);
      frame = { op: at, indentation, start: flatColumn + shift, right: 0 };
      if (op !== Op.Hang && op !== Op.Follow) continue;
    } else if (isLine(op)) {
      shift = frame.indentation - flatColumn;
      if (op === Op.LiteralLine || op === Op.SuffixLine) continue;
    } else continue;
    const piece = reach - flatColumn;
    frame.right = Math.max(frame.right, frame.indentation + (piece > ribbon ? ribbon >> 1 : piece));
  }
}
