import { Groups } from "./groups.js";
import { Field, Op } from "./ops.js";
import { Stream } from "./stream.js";
import { textWidth } from "./width.js";

const SPACE = 32;
const LINE_FEED = 10;

interface Remark {
  source: Uint8Array;
  start: number;
  end: number;
}

/**
 * The document algebra. Calls append to the document; groups and nests are opened and closed.
 *
 *     group  "["  nest(4)  softLine  "a,"  line  "b"  end  softLine  "]"  endGroup
 *
 * renders as `[a, b]` where that fits, and otherwise over four lines.
 */
export class Doc {
  readonly stream = new Stream();
  /** While set, text and lines are dropped. Groups and nests still pair up. */
  isMuted = false;
  /** Whether the next line must be a newline. */
  isNewlineDue = false;

  private readonly flat = this.stream.flat;
  private readonly groups = new Groups(this.stream);
  private readonly remarks: Remark[] = [];
  private lastLine = -1;
  private lastSpace = -1;

  reset(): void {
    this.stream.reset();
    this.groups.reset();
    this.lastLine = this.lastSpace = -1;
    this.isMuted = this.isNewlineDue = false;
    if (this.remarks.length > 0) this.remarks.length = 0;
  }

  ascii(source: Uint8Array, start: number, end: number): void {
    if (!this.isMuted) this.flat.append(source, start, end);
  }

  /** UTF-8 without a newline. */
  text(source: Uint8Array, start: number, end: number): void {
    if (this.isMuted) return;
    this.flat.append(source, start, end);
    this.stream.unseen += end - start - textWidth(source, start, end);
  }

  /** UTF-8 whose newlines and indentation stay as they are. */
  verbatim(source: Uint8Array, start: number, end: number): void {
    let line = start;
    for (let at = start; at < end; at++) {
      if (source[at] !== LINE_FEED) continue;
      this.literalLine(source, line, at + 1, false);
      line = at + 1;
    }
    this.text(source, line, end);
  }

  /** Text that ends in its own newline. A quiet one counts as a `quietLine`. */
  literalLine(
    source: Uint8Array,
    start: number,
    end: number,
    indentsNext: boolean,
    isQuiet = false,
  ): void {
    if (this.isMuted) return;
    this.text(source, start, end);
    this.stream.unseen++;
    this.stream.add(Op.LiteralLine, indentsNext ? 1 : 0);
    if (isQuiet) this.groups.quietRow();
    else this.groups.force();
  }

  /** A space, unless a newline comes next. */
  space(): void {
    if (this.isMuted) return;
    this.flat.push(SPACE);
    this.lastSpace = this.flat.length;
  }

  /** A space, or a newline if the enclosing group breaks. */
  line(): void {
    if (this.isNewlineDue || this.isMuted) this.hardLine();
    else {
      this.flat.push(SPACE);
      this.lastLine = this.stream.add(Op.Line, 1);
    }
  }

  /** Nothing, or a newline if the enclosing group breaks. */
  softLine(): void {
    if (this.isNewlineDue || this.isMuted) this.hardLine();
    else this.lastLine = this.stream.add(Op.Line, 0);
  }

  /** A newline, which breaks every enclosing group. */
  hardLine(withBlankLine = false): void {
    if (this.addNewline(withBlankLine)) this.groups.force();
  }

  /**
   * A newline that leaves the innermost group flat if each of its rows fits.
   * The last `overhang` columns of the row that it ends need not.
   */
  row(withBlankLine = false, overhang = 0): void {
    if (this.addNewline(withBlankLine)) this.groups.row(overhang);
  }

  /** A newline that breaks no group, as long as the text on each side of it fits. */
  quietLine(withBlankLine = false): void {
    if (this.isNewlineDue) this.hardLine(withBlankLine);
    else if (this.addNewline(withBlankLine)) this.groups.quietRow();
  }

  /** A hard line, with a blank one if the group just before it broke. */
  spacingLine(): void {
    this.hardLine();
    if (!this.isMuted) this.stream.ops[this.lastLine] = Op.SpacingLine;
  }

  /** Breaks every enclosing group. */
  force(): void {
    if (!this.isMuted) this.groups.force();
  }

  /**
   * Text for the end of the line, which takes no width and makes the next line a newline.
   * A second one goes on a line of its own, under the first.
   */
  suffix(source: Uint8Array, start: number, end: number): void {
    if (this.isMuted) return;
    this.remarks.push({ source, start, end });
    this.isNewlineDue = true;
  }

  demandNewline(): void {
    this.isNewlineDue = true;
  }

  /** Writes the waiting suffixes. Only a newline may follow. */
  endLine(): void {
    if (this.lastSpace === this.flat.length) this.stream.dropLastByte();
    this.lastSpace = -1;
    if (!this.isNewlineDue) return;
    this.isNewlineDue = false;
    this.remarks.forEach(({ source, start, end }, index) => {
      this.stream.add(index === 0 ? Op.Suffix : Op.SuffixLine, 0);
      this.flat.append(source, start, end);
      this.stream.unseen += end - start;
    });
    this.remarks.length = 0;
  }

  /** Whether no text has followed the last line. */
  get isAtLineStart(): boolean {
    if (this.isNewlineDue) return false;
    const lineOffset = this.lastLine < 0 ? 0 : this.stream.ops[this.lastLine + Field.Offset];
    return this.flat.length === lineOffset;
  }

  /** Makes sure that the next text starts a line. A line added for that is nested by `indent`. */
  startLine(indent: number): void {
    if (this.isMuted || this.flat.length === 0) return;
    if (!this.isAtLineStart) {
      this.nest(indent);
      this.hardLine();
      this.end();
    } else if (this.stream.ops[this.lastLine] === Op.Line) {
      this.stream.ops[this.lastLine] = Op.HardLine;
      this.groups.force();
    }
  }

  /** Starts the next text at `column`, whatever the nesting, if it starts a line. */
  indentTo(column: number): void {
    if (!this.isMuted && this.isAtLineStart) this.stream.add(Op.Indentation, column);
  }

  nest(columns: number): void {
    this.stream.add(Op.Nest, columns);
  }

  nestIfBroken(columns: number): void {
    this.stream.add(Op.NestIfBroken, columns);
  }

  /** In a broken group, a space and a nest by its width. */
  padIfBroken(): void {
    this.stream.add(Op.PadIfBroken, this.isMuted ? 0 : 1);
  }

  /** Nests to the current column. */
  align(): void {
    this.stream.add(Op.Align, 0);
  }

  /**
   * Nests to the current column if what follows has room there. Otherwise it starts on a new line,
   * nested by `indent`. With `movesDownToFit`, it also does if that saves it from breaking.
   */
  hang(indent: number, movesDownToFit = false): void {
    const at = this.stream.add(this.isMuted ? Op.Nest : Op.Hang, indent);
    this.stream.ops[at + Field.Head] = movesDownToFit ? 1 : 0;
  }

  /** Closes a nest of any kind. */
  end(): void {
    this.stream.add(Op.End, 0);
  }

  /** Opens a group: its own lines are all flat if it fits, and otherwise all newlines. */
  group(): void {
    this.groups.open(Op.Group);
  }

  /** Opens a group round the items of a fill. */
  fill(): void {
    this.groups.open(Op.Fill);
  }

  /** Opens a group round a line and the item after it, so that items fill their lines. */
  fillItem(): void {
    this.groups.open(Op.FillItem);
  }

  endGroup(): void {
    this.groups.close();
  }

  /** Sets the room that the groups which end here must leave for what follows them. */
  reserve(columns: number): void {
    const { ops, size } = this.stream;
    for (let at = size - Field.Size; at >= 0; at -= Field.Size) {
      if (ops[at] !== Op.End || ops[at + Field.Offset] !== this.flat.length) break;
      ops[at + Field.Argument] = columns;
    }
  }

  /**
   * Starts a part that may break while the innermost `groups` stay flat: they fit if the text up
   * to that part's first line does. Returns the argument for `endHug`.
   */
  hug(groups: number): number {
    this.groups.startHug(groups);
    return this.stream.size;
  }

  /** Lines in a group that hugs in its turn do not count, unless `seesIntoHugs`. */
  endHug(start: number, groups: number, seesIntoHugs = false): void {
    this.groups.endHug(start, groups, seesIntoHugs);
  }

  private addNewline(withBlankLine: boolean): boolean {
    if (this.isMuted) return false;
    this.endLine();
    this.lastLine = this.stream.add(withBlankLine ? Op.BlankLine : Op.HardLine, 0);
    return true;
  }
}
