import { textWidth } from "../../common/width.js";
import { Groups } from "./groups.js";
import { Blanks, isGroup, Op, Slot, Stream } from "./stream.js";

const SPACE = 32;

/** Appends part of a document. */
export type Part = () => void;

/** A group or an indent that waits for `Doc.close`. */
export type Opened = number & { readonly isOpened: true };

/** Whether an empty line goes before a newline. `besideBroken` asks if the group before or after it breaks. */
export type Blank = boolean | "besideBroken";

interface Suffix {
  source: Uint8Array;
  start: number;
  end: number;
}

/**
 * The document algebra. Calls append to the document, and whatever encloses takes its content as a
 * function, so the code nests as the document does:
 *
 *     doc.group(false, () => {
 *       text("[");
 *       doc.indent(4, () => { doc.softLine(); text("a,"); doc.line(); text("b"); });
 *       doc.softLine();
 *       text("]");
 *     });
 *
 * renders as `[a, b]` where that fits, and otherwise over four lines. CONTRIBUTING.md has an
 * example of each primitive, which the tests run.
 */
export class Doc {
  /** While set, text and lines are dropped. */
  isMuted = false;
  /** While set, the next line of any kind is a newline. */
  isNewlineDue = false;

  readonly stream = new Stream();
  private readonly flat = this.stream.flat;
  private readonly groups = new Groups(this.stream);
  private readonly suffixes: Suffix[] = [];
  private lastLine = -1;
  private lastSpace = -1;
  /** The sum of the open indents, as if every group broke. */
  private indentation = 0;
  /** The same at the last line, less the width of the flat text there. */
  private lineShift = 0;
  /** Whether a hug has started since the last line. */
  private isHugStarting = false;

  /** How many hangs and follows are open. */
  private openHangs = 0;

  /** Replaces the document with the one that `content` appends. */
  build(content: Part): void {
    this.stream.reset();
    this.groups.reset();
    this.lastLine = this.lastSpace = -1;
    this.indentation = this.lineShift = this.openHangs = 0;
    this.isMuted = this.isNewlineDue = this.isHugStarting = false;
    if (this.suffixes.length > 0) this.suffixes.length = 0;
    content();
    if (this.stream.innermost >= 0) throw new Error("a group or an indent is left open");
    this.finishLine();
  }

  /** Whether no text has followed the last line. */
  get isAtLineStart(): boolean {
    if (this.isNewlineDue) return false;
    const lineOffset = this.lastLine < 0 ? 0 : this.stream.ops[this.lastLine + Slot.Offset];
    return this.flat.length === lineOffset;
  }

  /** Where the next text starts if the last line is taken. Only an estimate. */
  get likelyColumn(): number {
    return this.stream.width + this.lineShift;
  }

  /** Where a line that is added here starts, at most. */
  get likelyIndentation(): number {
    return this.indentation;
  }

  /** The width of the text so far in the outermost of the innermost `groups`. */
  widthIn(groups: number): number {
    return this.groups.widthSoFar(groups);
  }

  /** Whether an abridged group may start here. A hug needs to know where its first line is. */
  get mayAbridge(): boolean {
    return !this.isHugStarting && !this.isNewlineDue;
  }

  /** The same where all text up to the next line counts: no group before it, and no hang, may need to see inside. */
  get mayAbridgeLine(): boolean {
    return this.openHangs === 0 && this.isAtLineStart;
  }

  // Text

  /** UTF-8 without a newline. */
  text(source: Uint8Array, start: number, end: number, isAscii = false): void {
    if (this.isMuted) return;
    this.flat.append(source, start, end);
    if (!isAscii) this.stream.unseen += end - start - textWidth(source, start, end);
  }

  /** A space, unless a hard line comes next. */
  space(): void {
    if (this.isMuted) return;
    this.flat.push(SPACE);
    this.lastSpace = this.flat.length;
  }

  /** Text for the end of the line, which takes no width and makes a newline due. A second goes under it. */
  suffix(source: Uint8Array, start: number, end: number): void {
    if (this.isMuted) return;
    this.suffixes.push({ source, start, end });
    this.isNewlineDue = true;
  }

  /** The groups that have just ended take the text after them to be this wide, not one column. */
  countNextAs(columns: number): void {
    const { ops, size } = this.stream;
    const last = size - Slot.Size;
    const followsGroup = ops[last] === Op.End || ops[last] === Op.CountNextAs;
    if (followsGroup && ops[last + Slot.Offset] === this.flat.length) {
      this.stream.add(Op.CountNextAs, columns);
    }
  }

  // Lines

  /** A space, or a newline if the enclosing group breaks. */
  line(blank: Blank = false): void {
    if (this.isNewlineDue || this.isMuted) this.hardLine(blank);
    else {
      this.flat.push(SPACE);
      this.addLine(Op.Line, 1, blank);
    }
  }

  /** Nothing, or a newline if the enclosing group breaks. */
  softLine(): void {
    if (this.isNewlineDue || this.isMuted) this.hardLine();
    else this.addLine(Op.Line, 0, false);
  }

  /** A newline, which breaks every enclosing group. */
  hardLine(blank: Blank = false): void {
    if (this.addNewline(blank)) this.groups.force();
  }

  /**
   * A newline that leaves the innermost group flat if each of its rows fits.
   * The last `overhang` columns of the row that it ends need not.
   */
  row(blank = false, overhang = 0): void {
    if (this.addNewline(blank)) this.groups.row(overhang);
  }

  /** A newline that breaks no group, as long as the text on each side of it fits. */
  looseLine(blank = false): void {
    if (this.isNewlineDue) this.hardLine(blank);
    else if (this.addNewline(blank)) this.groups.looseLine();
  }

  /**
   * Text that ends in its own newline, which counts as a hard line or as a loose one. Text
   * between two loose ones need not fit, since no layout could make it narrower.
   */
  literalLine(
    source: Uint8Array,
    start: number,
    end: number,
    indentsNext = false,
    isLoose = false,
  ): void {
    if (this.isMuted) return;
    this.text(source, start, end);
    this.stream.unseen++;
    const at = this.stream.add(Op.LiteralLine);
    this.stream.ops[at + Slot.IndentsNext] = Number(indentsNext);
    if (isLoose) this.groups.looseLine(true);
    else this.groups.force();
  }

  /** Makes sure that the next text starts a line. A line added for that is indented by `columns`. */
  startLine(columns: number): void {
    if (this.isMuted || this.flat.length === 0) return;
    if (!this.isAtLineStart) this.indent(columns, () => this.hardLine());
    else if (this.stream.ops[this.lastLine] === Op.Line) {
      this.stream.ops[this.lastLine] = Op.HardLine;
      this.groups.force();
    }
  }

  // Indentation

  /** The lines in `content` start so many columns further right. */
  indent(columns: number, content: Part): void {
    const opened = this.openIndent(columns, false);
    content();
    this.endIndent(opened);
  }

  /** The same, if the enclosing group breaks. With `pads`, the current line gets those columns too. */
  indentIfBroken(columns: number, content: Part, pads = false): void {
    const op = pads ? Op.PadIfBroken : Op.IndentIfBroken;
    const opened = this.startIndent(op, pads && this.isMuted ? 0 : columns);
    content();
    this.endIndent(opened);
  }

  /** The lines in `content` start at the current column. */
  align(content: Part): void {
    this.stream.open(Op.Align);
    content();
    this.stream.end();
  }

  /** The same, but as a last resort `content` starts on a new line, `back` columns further left. */
  hang(back: number, content: Part): void {
    this.measured(this.stream.open(this.isMuted || back <= 0 ? Op.Align : Op.Hang, back), content);
  }

  /**
   * As `indent`, but `content` starts on a new line if it has too little room on this one.
   * With `movesDownToFit`, it also does if that saves it from breaking.
   */
  follow(columns: number, content: Part, movesDownToFit = false): void {
    const at = this.stream.open(this.isMuted ? Op.Indent : Op.Follow, columns);
    this.stream.ops[at + Slot.MovesDownToFit] = Number(movesDownToFit);
    this.measured(at, content);
  }

  /** Starts the next text at `column`, whatever encloses it, if it starts a line. */
  indentTo(column: number): void {
    if (!this.isMuted && this.isAtLineStart) this.stream.add(Op.IndentTo, column);
  }

  // Groups

  /** Its own lines are all flat if it fits and is not `isBroken`, and otherwise all newlines. */
  group(isBroken: boolean, content: Part): void {
    this.groups.open(Op.Group, isBroken && !this.isMuted);
    content();
    this.groups.close();
  }

  /**
   * Lets `content` break while the innermost `groups` stay flat: they fit if the text up to its
   * first line does. Lines in a group that hugs in its turn do not count, unless `seesIntoHugs`.
   */
  hug(groups: number, content: Part, seesIntoHugs = false): void {
    const start = this.stream.size;
    this.groups.startHug(groups);
    this.isHugStarting = true;
    content();
    this.groups.endHug(start, groups, seesIntoHugs);
  }

  /**
   * As `hug`, unless `content` is short: on one line, and no wider than `most` columns. The groups
   * then stay flat only if all of it fits, with `after` more columns.
   */
  hugUnlessShort(groups: number, most: number, after: number, content: Part): void {
    const { size: start, width: column } = this.stream;
    const forces = this.groups.startHug(groups);
    this.isHugStarting = true;
    content();
    const isShort = !this.groups.isForcedSince(forces) && this.stream.width - column <= most;
    this.groups.endHug(start, groups, isShort, isShort ? this.stream.width + after : 0);
  }

  /**
   * Makes a group of the ASCII text since `start` in the flat text. It stands for groups that are all
   * flat if it fits. Wherever they might not be, `stream.needsDetail` is set by the end of rendering.
   */
  abridgeSince(start: number): void {
    this.stream.addAbridgedGroup(start);
  }

  // Checked pairs, for the few rules that a closure would slow down or that nest too deep for one.

  /** As `group`, until `close` is given the result. */
  openGroup(isBroken: boolean): Opened {
    return this.groups.open(Op.Group, isBroken && !this.isMuted) as Opened;
  }

  /** Opens a group round items that fill their lines. */
  openFill(): Opened {
    return this.groups.open(Op.Fill, false) as Opened;
  }

  /** Opens a group round a line and an item. It also breaks if a group in the item before it broke. */
  openFillItem(): Opened {
    return this.groups.open(Op.FillItem, false) as Opened;
  }

  /** As `indent` or `indentIfBroken`, until `close` is given the result. */
  openIndent(columns: number, onlyIfBroken: boolean): Opened {
    return this.startIndent(onlyIfBroken ? Op.IndentIfBroken : Op.Indent, columns);
  }

  /** Throws unless `opened` is the last pair still open, and all that began since has ended. */
  close(opened: Opened): void {
    if (opened !== this.stream.innermost)
      throw new Error("a group or an indent is closed out of turn");
    if (isGroup(this.stream.ops[opened])) this.groups.close();
    else this.endIndent(opened);
  }

  /** Ends the hang or follow at `at` after its `content`. */
  private measured(at: number, content: Part): void {
    const { stream, groups } = this;
    const { forces } = groups;
    this.openHangs++;
    content();
    this.openHangs--;
    const end = stream.end();
    stream.ops[at + Slot.ContentEnd] = end;
    stream.ops[end + Slot.IsContentTall] = Number(groups.isForcedSince(forces));
  }

  private startIndent(op: Op, columns: number): Opened {
    this.indentation += columns;
    return this.stream.open(op, columns) as Opened;
  }

  private endIndent(opened: Opened): void {
    this.indentation -= this.stream.ops[opened + Slot.Columns];
    this.stream.end();
  }

  private addLine(op: Op, replaced: number, blank: Blank): void {
    this.lastLine = this.stream.add(op, replaced);
    this.lineShift = this.indentation - this.stream.width;
    this.isHugStarting = false;
    this.stream.ops[this.lastLine + Slot.Blank] =
      blank === false ? 0 : blank === true ? Blanks.Always : Blanks.BesideBroken;
  }

  private addNewline(blank: Blank): boolean {
    if (this.isMuted) return false;
    this.finishLine();
    this.addLine(Op.HardLine, 0, blank);
    return true;
  }

  /** Writes the waiting suffixes. Only a newline may follow. */
  private finishLine(): void {
    if (this.lastSpace === this.flat.length) this.stream.dropLastByte();
    this.lastSpace = -1;
    if (!this.isNewlineDue) return;
    this.isNewlineDue = false;
    this.suffixes.forEach(({ source, start, end }, index) => {
      this.stream.add(index === 0 ? Op.Suffix : Op.SuffixLine);
      this.flat.append(source, start, end);
      this.stream.unseen += end - start;
    });
    this.suffixes.length = 0;
  }
}
