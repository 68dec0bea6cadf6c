import type { ByteBuffer } from "./byte-buffer.js";
import type { Doc } from "./doc.js";
import { columnBeforeLine, Field, isLine, NO_HEAD, NO_RESERVE, Op } from "./ops.js";

export interface Page {
  /** The widest line. */
  readonly paper: number;
  /** The widest line without its indentation. */
  readonly ribbon: number;
  /** Whether a group must also leave room for the text between its end and the next line. */
  readonly countsTrailingText: boolean;
  readonly usesCrlf: boolean;
}

const SPACE = 32;
const LINE_FEED = 10;
const RETURN = 13;

/** For each open group or nest, the state outside it. */
const saved: number[] = [];
const huggedEnds: boolean[] = [];

/** Appends the document to `output`, in time linear in its size. */
export function render(doc: Doc, page: Page, output: ByteBuffer): void {
  doc.endLine();
  const { ops, size } = doc;
  const flat = doc.flat.bytes;
  const { paper, ribbon } = page;
  let reaches: Int32Array | undefined;
  let depth = 0;
  let indentation = 0;
  let isBroken = true;
  let copied = 0;
  /** The column on the page, less the column in the flat text. */
  let shift = 0;
  let limit = Math.min(paper, ribbon);
  let limitRows = limit;
  let suffixColumn = 0;
  let lines = 0;
  /** `lines` when the current item of a fill started. */
  let itemLine = 0;
  /** The flat column at which a group last ended that stayed flat round its hugged part. */
  let huggedEnd = -2;

  for (let at = 0; at < size; at += Field.Size) {
    const op: Op = ops[at];
    const argument = ops[at + Field.Argument];
    if (op === Op.End) {
      if (huggedEnds[depth]) huggedEnd = ops[at + Field.Column];
      huggedEnds[depth] = false;
      const state = saved[--depth];
      indentation = state >> 1;
      isBroken = (state & 1) === 1;
      const outerItemLine = saved[--depth];
      if (outerItemLine >= 0) itemLine = outerItemLine;
    } else if (op <= Op.LooseFillGroup && op >= Op.Group) {
      const isFillItem = op >= Op.FillGroup;
      const mayBeFlat =
        op !== Op.FillGroup || itemLine === lines || huggedEnd + 1 === ops[at + Field.Column];
      const end = Math.abs(argument);
      const endColumn = ops[end + Field.Column];
      const room = limit - shift;
      let trailing = 0;
      if (page.countsTrailingText) {
        reaches ??= nextLineColumns(doc);
        trailing = reaches[end / Field.Size] - endColumn;
      } else {
        trailing = isFillItem ? restWidth(doc, end, paper) : ops[end + Field.Argument];
        if (trailing === NO_RESERVE) trailing = isTextNext(doc, end) ? 1 : 0;
      }
      if (mayBeFlat && argument > 0 && endColumn + trailing <= room) {
        if (isFillItem) itemLine = lines;
        at = end;
        continue;
      }
      saved[depth++] = isFillItem ? -1 : itemLine;
      saved[depth++] = (indentation << 1) | (isBroken ? 1 : 0);
      const headRoom = isFillItem || page.countsTrailingText ? room : room - trailing;
      isBroken =
        !mayBeFlat ||
        ops[at + Field.Column] + ops[at + Field.Head] > headRoom ||
        ops[end + Field.Head] > limitRows;
      if (op === Op.HuggingGroup && !isBroken) huggedEnds[depth] = true;
      itemLine = isFillItem && isBroken && ops[at + Field.Size] === Op.Line ? lines + 1 : lines;
    } else if (op === Op.Nest || op === Op.NestIfBroken) {
      saved[depth++] = -1;
      saved[depth++] = (indentation << 1) | (isBroken ? 1 : 0);
      if (op === Op.Nest || isBroken) indentation += argument;
    } else if (op === Op.Suffix) {
      output.append(flat, copied, ops[at + Field.Offset]);
      copied = ops[at + Field.Offset];
      output.push(SPACE);
      suffixColumn = ops[at + Field.Column] + shift + 1;
    } else if (op !== Op.Line || isBroken) {
      const offset = ops[at + Field.Offset];
      let column = op === Op.SuffixLine ? suffixColumn : indentation;
      if (op === Op.LiteralLine) {
        if (offset === copied) dropIndentation(output);
        output.append(flat, copied, offset);
        if (argument === 0) column = 0;
      } else {
        output.append(flat, copied, offset - argument);
        if (op === Op.BlankLine) newline(page, output);
        newline(page, output);
      }
      output.repeat(SPACE, column);
      copied = offset;
      shift = column - ops[at + Field.Column];
      limit = Math.min(paper, column + ribbon);
      limitRows = limit - column;
      lines++;
    }
  }
  output.append(flat, copied, doc.flat.length);
}

export function newline(page: Page, output: ByteBuffer): void {
  if (page.usesCrlf) output.push(RETURN);
  output.push(LINE_FEED);
}

function dropIndentation(output: ByteBuffer): void {
  while (output.length > 0 && output.bytes[output.length - 1] === SPACE) output.length--;
}

/** For each instruction, the flat column at which the text before the next line ends. */
function nextLineColumns(doc: Doc): Int32Array {
  const { ops } = doc;
  const columns = new Int32Array(doc.size / Field.Size);
  let column = doc.width;
  for (let at = doc.size - Field.Size; at >= 0; at -= Field.Size) {
    if (isLine(ops[at])) column = columnBeforeLine(ops, at);
    columns[at / Field.Size] = column;
  }
  return columns;
}

/** Whether text follows the `End` at `end` before any line or group. */
function isTextNext({ ops, size, width }: Doc, end: number): boolean {
  const column = ops[end + Field.Column];
  let at = end;
  while (at < size && ops[at] === Op.End && ops[at + Field.Column] === column) at += Field.Size;
  if (at === size) return width > column;
  return (isLine(ops[at]) ? columnBeforeLine(ops, at) : ops[at + Field.Column]) > column;
}

/** The width after the `End` at `end` up to a line, where only bracket groups count as breaking. */
function restWidth({ ops, size, width }: Doc, end: number, most: number): number {
  const start = ops[end + Field.Column];
  for (let at = end; at < size && ops[at + Field.Column] - start <= most; at += Field.Size) {
    const op: Op = ops[at];
    if (isLine(op)) return columnBeforeLine(ops, at) - start;
    if (op !== Op.Group) continue;
    const second = at + 2 * Field.Size;
    if (ops[second] === Op.Line && ops[second + Field.Argument] === 0) continue;
    if (ops[at + Field.Argument] < 0) return NO_HEAD;
    at = ops[at + Field.Argument];
  }
  return width - start;
}
