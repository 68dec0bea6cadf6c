/** The analysis counts in offsets. Lines and columns are worked out for what is reported or kept. */

/** From and to an offset in a file's text. */
export interface Span {
  start: number;
  end: number;
}

/** A stretch of a file, as a report shows it. Lines and columns count from 1, columns in code points. */
export interface Location {
  path: string;
  line: number;
  column: number;
  endLine: number;
  /** The column after the last character. */
  endColumn: number;
}

/** Only the fields of a `Location`, from something that has more. */
export function locationOf({ path, line, column, endLine, endColumn }: Location): Location {
  return { path, line, column, endLine, endColumn };
}

/** The lines of one text. */
export class Lines {
  private readonly starts = [0];
  /** Where the characters stand that take two offsets. */
  private readonly pairs: number[];
  /** The answer of the last search. The next is mostly near it. */
  private latest = 1;

  constructor(
    private readonly path: string,
    text: string,
    isAscii = false,
  ) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1))
      this.starts.push(at + 1);
    this.pairs = isAscii ? [] : Array.from(text.matchAll(/[\ud800-\udbff]/g), ({ index }) => index);
    this.starts.push(text.length + 1);
  }

  lineOf(offset: number): number {
    const { starts, latest } = this;
    if (offset < starts[latest - 1] || offset >= starts[latest])
      this.latest = countBelow(starts, offset + 1);
    return this.latest;
  }

  startOfLineAt(offset: number): number {
    return this.starts[this.lineOf(offset) - 1];
  }

  locate({ start, end }: Span): Location {
    const line = this.lineOf(start);
    const endLine = this.lineOf(end);
    const column = this.columnOf(start, line);
    return { path: this.path, line, column, endLine, endColumn: this.columnOf(end, endLine) };
  }

  private columnOf(offset: number, line: number): number {
    const { pairs } = this;
    const start = this.starts[line - 1];
    const doubled = pairs.length === 0 ? 0 : countBelow(pairs, offset) - countBelow(pairs, start);
    return offset - start - doubled + 1;
  }
}

/** How many of the rising `numbers` are less than `limit`. */
export function countBelow(numbers: ArrayLike<number>, limit: number): number {
  let low = 0;
  for (let high = numbers.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
