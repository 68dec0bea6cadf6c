import { columnBeforeLine, Field, isLine, Op } from "./ops.js";
import type { Stream } from "./stream.js";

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
  /** The nesting inside the hang so far. */
  offset: number;
  /** For each open group or nest inside the hang, the columns that it added. */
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
  for (let at = 0; at < size; at += Field.Size) {
    const op: Op = ops[at];
    const argument = ops[at + Field.Argument];
    if (op === Op.Hang) {
      frames.push(frame);
      frame.offset += argument;
      frame.added.push(argument);
      frame = newFrame();
      hangs.set(at, frame.hanging);
    }
    const { hanging } = frame;
    if (isLine(op) && hanging.firstReach < 0) hanging.firstReach = columnBeforeLine(ops, at);
    if (op === Op.Hang || (isLine(op) && op !== Op.LiteralLine && op !== Op.SuffixLine)) {
      const piece = reaches[at / Field.Size + 1] - ops[at + Field.Column];
      hanging.narrowest = Math.max(hanging.narrowest, frame.offset + piece);
    }
    if (isLine(op)) hanging.isTall ||= op !== Op.Line;
    else if (op >= Op.Group && op <= Op.Align) {
      const columns = op >= Op.Nest ? argument : 0;
      hanging.isTall ||= op < Op.Nest && argument < 0;
      frame.offset += columns;
      frame.added.push(columns);
    } else if (op === Op.End) {
      if (frame.added.length === 0) {
        hanging.end = at;
        frame = frames.pop() as Frame;
        const outer = frame.hanging;
        outer.narrowest = Math.max(outer.narrowest, frame.offset + hanging.narrowest);
        if (outer.firstReach < 0) outer.firstReach = hanging.firstReach;
        if (hanging.firstReach < 0) hanging.firstReach = reaches[at / Field.Size];
        outer.isTall ||= hanging.isTall;
      }
      frame.offset -= frame.added.pop() as number;
    }
  }
  return hangs;
}
