/** How much of the text after a group has to fit along with it. `end` is the group's `End`. */
import { columnBeforeLine, Field, isLine, NO_RESERVE, Op, WIDER_THAN_PAPER } from "./ops.js";
import type { Stream } from "./stream.js";

/** Less a width, in place of `NO_RESERVE`: the answer for the groups that end along with this one. */
const MEASURED = NO_RESERVE - 1;

/** What the group reserved, or else one column if text comes before any line or group. */
export function reservedWidth(stream: Stream, end: number): number {
  const { ops } = stream;
  if (ops[end + Field.Argument] > NO_RESERVE) return ops[end + Field.Argument];
  const width = widthAfterEnds(stream, end);
  // A chain of matches ends all its groups in one place. Each would pass all those around it.
  ops[end + Field.Argument] = MEASURED - width;
  return width;
}

function widthAfterEnds(stream: Stream, end: number): number {
  const { ops, size } = stream;
  const column = ops[end + Field.Column];
  let at = end;
  for (; at < size && ops[at] === Op.End && ops[at + Field.Column] === column; at += Field.Size) {
    if (ops[at + Field.Argument] <= MEASURED) return MEASURED - ops[at + Field.Argument];
  }
  if (at === size) return stream.width > column ? 1 : 0;
  return (isLine(ops[at]) ? columnBeforeLine(ops, at) : ops[at + Field.Column]) > column ? 1 : 0;
}

/**
 * The width up to the next line. Groups on the way count as flat, but for those that open with
 * a soft line, as brackets do, and hug nothing. Stops looking after `most` columns.
 */
export function restWidth(stream: Stream, end: number, most: number): number {
  const { ops, size } = stream;
  const start = ops[end + Field.Column];
  for (let at = end; at < size && ops[at + Field.Column] - start <= most; at += Field.Size) {
    if (isLine(ops[at])) return columnBeforeLine(ops, at) - start;
    if (ops[at] !== Op.HuggingGroup) {
      if (ops[at] !== Op.Group) continue;
      const afterNest = at + 2 * Field.Size;
      if (ops[afterNest] === Op.Line && ops[afterNest + Field.Argument] === 0) continue;
    }
    at = ops[at + Field.Argument];
    if (at < 0) return WIDER_THAN_PAPER;
  }
  return stream.width - start;
}

/**
 * For each instruction, the flat column at which the text before the next line or hang ends.
 * The line that closes a hugging group does not count: it stays flat if the hug works.
 */
export function nextLineColumns({ ops, size, width }: Stream): Int32Array {
  const columns = new Int32Array(size / Field.Size + 1).fill(width);
  for (let at = 0; at < size; at += Field.Size) {
    if (ops[at] !== Op.HuggingGroup) continue;
    const last = Math.abs(ops[at + Field.Argument]) - Field.Size;
    if (ops[last] === Op.Line && ops[at + Field.Head] < WIDER_THAN_PAPER)
      columns[last / Field.Size] = -1;
  }
  let column = width;
  for (let at = size - Field.Size; at >= 0; at -= Field.Size) {
    if (ops[at] === Op.Hang) column = ops[at + Field.Column];
    else if (isLine(ops[at]) && columns[at / Field.Size] >= 0) column = columnBeforeLine(ops, at);
    columns[at / Field.Size] = column;
  }
  return columns;
}
