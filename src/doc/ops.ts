/** The instructions that a document is made of. `Doc` writes them and `render` runs them. */
export enum Op {
  /** A newline if its group is broken. `Argument`: how many bytes before it a newline replaces. */
  Line,
  HardLine,
  /** A hard line with an empty line before it. */
  BlankLine,
  /** Follows a newline that is part of the text. `Argument`: 1 to indent the new line. */
  LiteralLine,
  /** A hard line, with an empty one before it if the last group broke. */
  SpacingLine,
  /** A newline to the column of the last `Suffix`. */
  SuffixLine,

  /** `Argument`: the index of its `End`, negated if it holds a newline whatever the width. */
  Group,
  /** A group with a hugged part. A hug further out passes over its lines. */
  HuggingGroup,
  /** A group round the items of a fill. */
  Fill,
  /** A group round a line and an item. It also breaks if a group in the item before broke. */
  FillItem,

  /** `Argument`: the columns to add. */
  Nest,
  NestIfBroken,
  /** In a broken group, a space and a nest by its width. */
  PadIfBroken,
  /** Nests to the current column. */
  Align,
  /**
   * The same where there is room, and otherwise a newline nested by `Argument`.
   * `Head`: 1 to prefer the newline if the content then fits on one line.
   */
  Hang,
  /** Closes the latest group or nest. `Argument`: the room that a group leaves after it. */
  End,
  /** Precedes the text of an end-of-line remark. */
  Suffix,
  /** At the start of a line, replaces its indentation. `Argument`: the column. */
  Indentation,
}

/** The fields of an instruction. */
export enum Field {
  Op,
  /** Where it stands in the flat text, in bytes. */
  Offset,
  /** The width of the flat text before it. */
  Column,
  Argument,
  /**
   * For a group: a width that, if it fits, keeps the group's own lines flat.
   * For its `End`: a width that must then also fit after the line's indentation.
   */
  Head,
  Size,
}

/** Leave one column if text follows, and none before a line. */
export const NO_RESERVE = -1;
export const WIDER_THAN_PAPER = 0x3fffffff;

export function isLine(op: Op): boolean {
  return op <= Op.SuffixLine;
}

/** The flat column at which text ends if the line at `index` becomes a newline. */
export function columnBeforeLine(ops: Int32Array, index: number): number {
  const replaced = ops[index] === Op.LiteralLine ? 0 : ops[index + Field.Argument];
  return ops[index + Field.Column] - replaced;
}
