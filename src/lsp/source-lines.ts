import type { Range, TextDocument } from "vscode-languageserver-textdocument";
import type { Location } from "../analysis/locations.js";
import type { LineRange } from "../format/options/options.js";
import type { Position } from "../syntax/positions.js";

/**
 * Translates between the formatter's positions and the protocol's. The formatter ends lines at LF
 * and counts code points after any byte-order mark. The protocol also ends them at a lone CR, and
 * counts UTF-16 units.
 */
export class SourceLines {
  private readonly text: string;
  private readonly starts: number[];

  constructor(private readonly document: TextDocument) {
    this.text = document.getText();
    const later = Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1);
    this.starts = [this.text.startsWith("\uFEFF") ? 1 : 0, ...later];
  }

  /** A selection that ends at the start of a line does not touch that line. */
  touchedBy({ start, end }: Range): LineRange {
    const offsets = [this.document.offsetAt(start), this.document.offsetAt(end)];
    const first = Math.min(...offsets);
    const last = Math.max(first, Math.max(...offsets) - 1);
    return { from: this.lineAt(first), to: this.lineAt(last) };
  }

  /** Without an end, or with nothing before it, the word at the start. */
  rangeOf({ line = 1, column = 1, endLine = line, endColumn = column }: Partial<Location>): Range {
    const start = this.offsetOf({ line, column });
    const end = this.offsetOf({ line: endLine, column: endColumn });
    if (end <= start) return this.wordAt({ line, column });
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  /** The word that starts there, or else the one character. Empty at the end of a line. */
  wordAt(position: Position): Range {
    const word = /[\p{L}\p{N}_@]+|[^\r\n]|/uy;
    const start = this.offsetOf(position);
    word.lastIndex = start;
    const end = start + (word.exec(this.text)?.[0].length ?? 0);
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  private lineAt(offset: number): number {
    return Math.max(1, this.starts.findLastIndex((start) => start <= offset) + 1);
  }

  private offsetOf({ line, column }: Position): number {
    let offset = this.starts[line - 1] ?? this.text.length;
    for (let passed = 1; passed < column && offset < this.text.length; passed++) {
      offset += (this.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    }
    return offset;
  }
}
