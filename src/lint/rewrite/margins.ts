/** How a file is indented, so that new lines look like those round them and old ones move as a block. */

import type { FormTree } from "../../analysis/code/form-tree.js";
import { countBelow, type Lines } from "../../analysis/locations.js";
import type { SourceFile } from "../../analysis/preprocess/source-file.js";
import { indexBy } from "../../common/collections.js";
import { memoizedWeakly } from "../../common/memoized.js";
import type { Edit } from "../findings/fix.js";

const TAB_STOP = 8;
const [NARROWEST_PAPER, WIDEST_PAPER] = [80, 100];

/** Offsets are those of the file's text. A margin is the white space that starts a line. */
export class Margins {
  readonly newline: string;
  /** One level of indentation. */
  readonly step: string;
  /** How wide the file's lines get. */
  readonly paper: number;

  static readonly of = memoizedWeakly((file: SourceFile) => new Margins(file.text, file.lines));

  private constructor(
    private readonly text: string,
    private readonly lines: Lines,
  ) {
    this.newline = /\r?\n/.exec(text)?.[0] ?? "\n";
    const bodies = Array.from(text.matchAll(/^[a-z].*->\r?\n(\t| {2,4})\S/gm), (match) => match[1]);
    const byUse = [...indexBy(bodies, (margin) => [margin])].sort(
      (a, b) => b[1].length - a[1].length,
    );
    this.step = byUse[0]?.[0] ?? "    ";
    const widest = text.split("\n").reduce((most, line) => Math.max(most, widthOf(line)), 0);
    this.paper = Math.min(Math.max(widest, NARROWEST_PAPER), WIDEST_PAPER);
  }

  lineStart(offset: number): number {
    return this.lines.startOfLineAt(offset);
  }

  /** What its line has before it. */
  before(offset: number): string {
    return this.text.slice(this.lineStart(offset), offset);
  }

  startsLine(offset: number): boolean {
    return this.before(offset).trim() === "";
  }

  marginAt(offset: number): string {
    return /^[ \t]*/.exec(this.before(offset))?.[0] ?? "";
  }

  /** The margin of a line that starts in the column of `offset`. */
  alignedWith(offset: number): string {
    const margin = this.marginAt(offset);
    return margin + " ".repeat(widthOf(this.before(offset)) - widthOf(margin));
  }

  /**
   * The text of `tree` from `start` to `end`, for when it starts in the column of `aligned`, on a line with
   * `margin`. Lines that were aligned beyond its start move with that, and others with the margin. Lines
   * inside a string stay as they are.
   */
  moved(tree: FormTree, start: number, end: number, margin: string, aligned = margin): string {
    const { lines, isAligned } = this.laterLines(tree, start, end);
    const [from, to] = isAligned
      ? [this.alignedWith(start), aligned]
      : [this.marginAt(start), margin];
    let result = "";
    let done = start;
    for (const { index, 0: blanks } of lines) {
      const beyond = widthOf(blanks) - widthOf(from);
      if (beyond < 0 || widthOf(from) === widthOf(to)) continue;
      const isByTabs = this.step === "\t" && blanks.startsWith(from);
      result +=
        this.text.slice(done, start + index) +
        to +
        (isByTabs ? blanks.slice(from.length) : " ".repeat(beyond));
      done = start + index + blanks.length;
    }
    return result + this.text.slice(done, end);
  }

  /** The edits that keep lines aligned beyond `start`, if they are, when that moves `by` some columns. */
  realigned(tree: FormTree, start: number, end: number, by: number): Edit[] {
    const { lines, isAligned } = this.laterLines(tree, start, end);
    const margin = this.marginAt(start);
    return (isAligned && by !== 0 ? lines : []).flatMap(({ index, 0: blanks }) => {
      const beyond = widthOf(blanks) + by - widthOf(margin);
      return beyond < 0
        ? []
        : {
            start: start + index,
            end: start + index + blanks.length,
            text: margin + " ".repeat(beyond),
          };
    });
  }

  /** The margin of each line after the first, and whether all the code on them stands beyond `start`. */
  private laterLines(tree: FormTree, start: number, end: number) {
    const isInWord = (offset: number) =>
      offset < (tree.words[countBelow(startsIn(tree), offset) - 1]?.end ?? 0);
    const lines = [...this.text.slice(start, end).matchAll(/(?<=\n)[ \t]*(?=\S)/g)].filter(
      ({ index }) => !isInWord(start + index),
    );
    const column = widthOf(this.before(start));
    const isAligned = lines.every(
      ({ index, 0: blanks }) =>
        this.text[start + index + blanks.length] === "%" || widthOf(blanks) >= column,
    );
    return { lines, isAligned };
  }
}

const startsIn = memoizedWeakly(({ words }: FormTree) => words.map(({ start }) => start));

/** The column that a line's text ends in. */
export function widthOf(line: string): number {
  if (!line.includes("\t")) return line.length;
  return line
    .split("\t")
    .reduce(
      (width, part, at) => (at === 0 ? 0 : width + TAB_STOP - (width % TAB_STOP)) + part.length,
      0,
    );
}
