/** Where each token of a form stands, worked out one line at a time. */

import { grownLength } from "../../../common/typed-arrays.js";
import { textWidth } from "../../../common/width.js";
import { blanksEnd } from "../../../syntax/characters.js";
import type { Form } from "../../../syntax/parse-tree.js";
import { lineEnd, lineStart, shownColumn } from "../../../syntax/positions.js";
import { Flag, NEEDS_CARE } from "../../../syntax/token.js";
import type { Tokens } from "../../../syntax/tokens.js";
import type { Printer } from "../printer.js";
import { Blanks } from "./blanks.js";
import { Indentation, type Placed } from "./indentation.js";
import { Surroundings } from "./surroundings.js";

/** What stands before a token. The first two are also its width. */
export enum Gap {
  None,
  Blank,
  Line,
}

/** Shared by all forms, since nothing else runs while one is laid out. */
let gaps = new Uint8Array(1024);
let columns = new Int32Array(1024);

export class Sheet implements Placed {
  /** A `Gap` for each token, and `Gap.Line` after the last. */
  readonly gaps: Uint8Array;
  readonly columns: Int32Array;
  readonly surroundings: Surroundings;
  readonly blanks: Blanks;
  readonly indentation: Indentation;
  /** Of the line that was placed last: the first token that ends past the edge, or -1. */
  firstOverflow = -1;
  /** How many of its tokens do. */
  overflows = 0;
  private readonly tokens: Tokens;

  constructor(
    readonly printer: Printer,
    form: Form,
  ) {
    const { tokens } = printer;
    const { count, flags } = tokens;
    if (count >= gaps.length) {
      gaps = new Uint8Array(grownLength(count));
      columns = new Int32Array(gaps.length);
    }
    this.tokens = tokens;
    this.gaps = gaps;
    this.columns = columns;
    this.surroundings = new Surroundings(form);
    this.blanks = new Blanks(printer, this.surroundings);
    this.indentation = new Indentation(tokens, this, this.surroundings, printer.indent);
    for (let token = 1; token < count; token++)
      this.gaps[token] = flags[token] & Flag.StartsLine ? Gap.Line : this.blanks.before(token);
    this.gaps[0] = this.gaps[count] = Gap.Line;
  }

  startsLine(token: number): boolean {
    return this.gaps[token] === Gap.Line;
  }

  /** The last column that a line may reach if it starts at `indentation`. */
  edgeFor(indentation: number): number {
    const { paper, ribbon } = this.printer.style;
    return Math.min(paper, indentation + ribbon);
  }

  /** Places the line that starts with `first`, and returns its last token. */
  placeLine(first: number, stopsAtOverflow = false): number {
    const column = this.indentation.of(first);
    return this.placeFrom(first, column, this.edgeFor(column), stopsAtOverflow);
  }

  /** The same from any token, which goes to `start`. */
  placeFrom(first: number, start: number, lineEdge: number, stopsAtOverflow = false): number {
    const { gaps, columns } = this;
    const { starts, ends, flags } = this.tokens;
    let column = start;
    let edge = lineEdge;
    this.firstOverflow = -1;
    this.overflows = 0;
    for (let token = first; ; token++) {
      columns[token] = column;
      const flag = flags[token];
      column += flag & NEEDS_CARE ? this.widthOf(token) : ends[token] - starts[token];
      if (column > edge && this.overflows++ === 0) {
        this.firstOverflow = token;
        if (stopsAtOverflow) return token;
      }
      if (flag & Flag.Multiline) {
        column = this.endOfTallLiteral(token);
        edge = this.edgeFor(0);
      }
      const gap = gaps[token + 1];
      if (gap === Gap.Line) return token;
      column += gap;
    }
  }

  /** For tokens that are copied with their lines, `shift` columns further right. Returns the column after them. */
  placeAsWritten(first: number, last: number, shift = 0): number {
    const { source, starts, ends, flags } = this.tokens;
    for (let token = first; token <= last; token++) {
      const startsAnew =
        token === first || flags[token] & Flag.StartsLine || flags[token - 1] & Flag.Multiline;
      this.columns[token] = startsAnew
        ? shownColumn(source, starts[token], textWidth) + shift
        : this.columns[token - 1] + textWidth(source, starts[token - 1], starts[token]);
    }
    return flags[last] & Flag.Multiline
      ? shownColumn(source, ends[last], textWidth)
      : this.columns[last] + textWidth(source, starts[last], ends[last]);
  }

  /** Of the token's first line, as it is printed. */
  widthOf(token: number): number {
    const { source, starts, ends, flags } = this.tokens;
    if (flags[token] & Flag.SpaceCharacter) return "$\\s".length;
    const end = flags[token] & Flag.Multiline ? lineEnd(source, starts[token]) : ends[token];
    return textWidth(source, starts[token], end);
  }

  /** Of a triple-quoted string that is placed: where a line would start in its stead. */
  marginOf(token: number): number {
    return this.indentation.of(token);
  }

  private endOfTallLiteral(token: number): number {
    const { source, ends, flags } = this.tokens;
    if (!(flags[token] & Flag.TripleQuoted)) return shownColumn(source, ends[token], textWidth);
    return this.marginOf(token) + ends[token] - blanksEnd(source, lineStart(source, ends[token]));
  }
}
