import { COMMENT_STYLES } from "../comments/rules.js";
import { ByteBuffer, sameBytes } from "../doc/byte-buffer.js";
import { newline, type Page } from "../doc/render.js";
import type { Style } from "../layout/style.js";
import { Byte } from "../syntax/characters.js";
import { hasSameHeader } from "../syntax/header.js";
import { isLineBetween, Locator, lineEnd } from "../syntax/positions.js";
import { alignComments } from "./align-comments.js";
import { ChunkFormatter } from "./chunk-formatter.js";
import type { Diagnostic } from "./diagnostic.js";
import { type FormatOptions, type LineRange, resolveStyle } from "./options.js";
import { type ChunkReader, Content } from "./reader.js";
import { describeForm, isSetApart, type Neighbour } from "./spacing.js";
import type { Problem } from "./unparsed.js";

export interface Formatted {
  output: Uint8Array;
  changed: boolean;
  diagnostics: Diagnostic[];
  /** How many forms could not be parsed, and were kept as written. */
  keptForms: number;
}

const EVERY_LINE: LineRange = { from: 1, to: Number.POSITIVE_INFINITY };
/** Erlang reads a `coding:` or `%%!` comment only this near the top. */
const HEADER_LINES = 3;
const CRLF = Uint8Array.of(Byte.Return, Byte.LineFeed);
const LF = CRLF.subarray(1);

/**
 * Formats valid UTF-8 without a byte-order mark. Each form that changes is checked against the
 * original; if one fails, or a limit is passed, the output is the source.
 */
export function formatSource(source: Uint8Array, options: FormatOptions): Formatted {
  const style = resolveStyle(options);
  const range = options.range ?? EVERY_LINE;
  const result = new Pass(source, style, range).run();
  if (!result.changed || hasSameHeader(source, result.output)) return result;
  // A comment moved into or out of the lines where it has a meaning. Leave those lines alone.
  return new Pass(
    source,
    style,
    { from: Math.max(range.from, HEADER_LINES + 1), to: range.to },
    true,
  ).run();
}

/** One walk over the chunks of a source. */
class Pass {
  private readonly reader: ChunkReader;
  private readonly chunks: ChunkFormatter;
  private readonly page: Page;
  private readonly output: ByteBuffer;
  private readonly locator: Locator;
  private readonly diagnostics: Diagnostic[] = [];
  private keptForms = 0;
  private lastForm: Neighbour | undefined = undefined;

  constructor(
    private readonly source: Uint8Array,
    private readonly style: Style,
    private readonly range: LineRange,
    private readonly keepsHeader = false,
  ) {
    this.page = {
      paper: style.paper,
      ribbon: style.ribbon,
      countsTrailingText: !style.mayOverrun,
      suffixColumn: COMMENT_STYLES[style.comments].column,
      usesCrlf: source[lineEnd(source, 0) - 1] === Byte.Return,
    };
    this.output = new ByteBuffer(source.length + (source.length >> 2) + 64);
    this.chunks = new ChunkFormatter(source, style, this.page, this.output);
    this.reader = this.chunks.reader;
    this.locator = new Locator(source);
  }

  run(): Formatted {
    const { source, reader, output } = this;
    let copied = 0;
    let selectionStart = 0;
    let selectionEnd = 0;
    let wasSelected = this.range.from === 1;
    while (reader.next()) {
      if (reader.isFileIgnored) return this.untouched([]);
      const isSelected = this.isSelected();
      const hasGap = isSelected && wasSelected && output.length > 0;
      if (hasGap) newline(this.page, output);
      else if (!isSelected || !wasSelected)
        this.copyGap(copied, reader.start, isSelected || wasSelected);
      const start = output.length;
      const fault = isSelected ? this.writeChunk() : this.copyChunk();
      if (fault !== undefined) return this.untouched([this.locate(fault)]);
      const isSetApart = this.isSetApart(copied, start);
      if (hasGap && isSetApart) output.insert(start, this.page.usesCrlf ? CRLF : LF);
      if (isSelected && !wasSelected) selectionStart = start;
      if (isSelected) selectionEnd = output.length;
      copied = reader.end;
      wasSelected = isSelected;
    }
    if (!wasSelected) output.append(source, copied, source.length);
    else if (output.length > 0) newline(this.page, output);
    const text = this.style.alignComments
      ? alignComments(output.view(), selectionStart, selectionEnd)
      : output.view();
    const changed = !sameBytes(source, 0, source.length, text, 0, text.length);
    const { diagnostics, keptForms } = this;
    return { output: changed ? text : source, changed, diagnostics, keptForms };
  }

  private isSelected(): boolean {
    if (this.range === EVERY_LINE) return true;
    const first = this.locator.locate(this.reader.start).line;
    if (this.keepsHeader && first <= HEADER_LINES) return false;
    return first <= this.range.to && this.locator.locate(this.reader.end).line >= this.range.from;
  }

  /** Whether a blank line goes between `previousEnd` of the source and the chunk at `start`. */
  private isSetApart(previousEnd: number, start: number): boolean {
    const { reader, style } = this;
    const isAsWritten = isLineBetween(this.source, previousEnd, reader.start);
    const { padsBlocks } = COMMENT_STYLES[style.comments];
    if (style.heedsAuthor && !padsBlocks) return isAsWritten;
    const text = this.output.view(start);
    const above = this.lastForm;
    const isFormatted = reader.content === Content.Formattable;
    this.lastForm =
      isFormatted && reader.form ? describeForm(this.chunks.tokens, reader.form, text) : undefined;
    if (!isFormatted) return isAsWritten;
    if (style.heedsAuthor)
      return isAsWritten || (text[0] === Byte.Percent && text[1] === Byte.Percent);
    if (this.lastForm === undefined) return true;
    return above === undefined ? isAsWritten : isSetApart(above, this.lastForm);
  }

  /** Beside a formatted chunk, a gap within a line must not let a comment swallow what follows. */
  private copyGap(start: number, end: number, bordersFormatted: boolean): void {
    const needsNewline = bordersFormatted && start > 0 && lineEnd(this.source, start) >= end;
    if (needsNewline) newline(this.page, this.output);
    else this.output.append(this.source, start, end);
  }

  private copyChunk(): undefined {
    this.output.append(this.source, this.reader.start, this.reader.end);
  }

  /** Returns a problem that rules out changing the file. */
  private writeChunk(): Problem | undefined {
    const { reader } = this;
    if (reader.problem?.code === "limit") return reader.problem;
    if (reader.problem !== undefined) this.diagnostics.push(this.locate(reader.problem));
    if (reader.content === Content.Unparsed) this.keptForms++;
    return reader.content === Content.Formattable ? this.chunks.write() : this.copyChunk();
  }

  private locate({ offset, ...diagnostic }: Problem): Diagnostic {
    return { ...diagnostic, ...this.locator.locate(offset) };
  }

  private untouched(diagnostics: Diagnostic[]): Formatted {
    return { output: this.source, changed: false, diagnostics, keptForms: 0 };
  }
}
