import type { ByteBuffer } from "../../common/byte-buffer.js";
import { equalBytes } from "../../common/byte-buffer.js";
import { AttributeKind, attributeKind } from "../../syntax/attributes.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { Kind } from "../../syntax/parse-tree.js";
import { CRLF, LF, Locator, lineEnd, linesBetween } from "../../syntax/positions.js";
import type { Fault } from "../../syntax/read-form.js";
import type { FileKind } from "../../syntax/source/kind.js";
import { hasDirective } from "../comments/directives.js";
import { newline, type Page } from "../doc/render.js";
import type { LineRange } from "../options/options.js";
import type { Style } from "../options/style.js";
import { ChunkFormatter, pageFor, readerFor } from "./chunk-formatter.js";
import { ChunkKind, type ChunkReader } from "./chunk-reader.js";
import { moveHangingLines } from "./hanging-lines.js";
import type { Padding, Span } from "./line-up.js";
import { lineUp, lineUpComments, padded } from "./line-up.js";
import type { OldForms } from "./old-forms.js";
import {
  choosesBlankLines,
  commentLevel,
  describeForm,
  type Neighbour,
  SPACINGS,
} from "./spacing.js";
import type { Row } from "./tables.js";
import { definitionRow, follows, paddedTokens, runsIn } from "./tables.js";
import { Workbench } from "./workbench.js";

export interface Formatted {
  /** The input itself when nothing changed. */
  output: Uint8Array;
  changed: boolean;
  diagnostics: Diagnostic[];
  /** How many forms could not be parsed, and were kept as written. */
  keptForms: number;
  /** Whether a thread with a larger stack might do better. */
  ranOutOfStack?: boolean;
}

export function untouched(input: Uint8Array, ...diagnostics: Diagnostic[]): Formatted {
  return { output: input, changed: false, diagnostics, keptForms: 0 };
}

export interface PassOptions {
  kind: FileKind;
  /** If set, only the chunks that touch one of these are selected. */
  ranges?: readonly LineRange[];
  /** None of these is selected. */
  oldForms?: OldForms;
  /** No chunk that starts on one of the first so many lines is selected. */
  keptLines?: number;
}

/** One walk over the chunks of a source. It formats the selected ones and copies the others. */
export function formatChunks(source: Uint8Array, style: Style, options: PassOptions): Formatted {
  return Workbench.lend(source.length, (workbench) =>
    new Pass(source, style, options, workbench).run(),
  );
}

class Pass {
  private readonly reader: ChunkReader;
  private readonly chunks: ChunkFormatter;
  private readonly page: Page;
  private readonly ranges: readonly LineRange[] | undefined;
  private readonly oldForms: OldForms | undefined;
  private readonly keptLines: number;
  private readonly output: ByteBuffer;
  private readonly locator: Locator;
  private readonly choosesBlankLines: boolean;
  private readonly diagnostics: Diagnostic[] = [];
  private keptForms = 0;
  private readonly padding: Padding = new Map();
  /** The run of `-define`s or of `-type`s that the last chunk belongs to. */
  private definitions: Row[] = [];
  private definitionKind = AttributeKind.Define;
  /** Set if the whole source must stay as it is, to what there is to report. */
  private refusal: Diagnostic[] | undefined = undefined;

  /** The end of the last chunk in the source. */
  private lastEnd = 0;
  private wasSelected: boolean;
  private lastForm: Neighbour | undefined = undefined;
  /** Where each run of formatted chunks lies in the output. */
  private readonly selections: Span[] = [];

  constructor(
    private readonly source: Uint8Array,
    private readonly style: Style,
    { kind, ranges, oldForms, keptLines = 0 }: PassOptions,
    workbench: Workbench,
  ) {
    this.ranges = ranges;
    this.oldForms = oldForms;
    this.keptLines = keptLines;
    this.page = pageFor(source, style);
    this.choosesBlankLines = choosesBlankLines(style);
    this.output = workbench.output;
    this.output.length = 0;
    this.chunks = new ChunkFormatter(kind, style, this.page, workbench);
    this.reader = readerFor(source, workbench.tokens, style);
    this.locator = new Locator(source);
    this.wasSelected = keptLines === 0 && (ranges?.some(({ from }) => from === 1) ?? true);
  }

  run(): Formatted {
    this.writeChunks();
    const { source, output, refusal, diagnostics, keptForms } = this;
    if (refusal)
      return { ...untouched(source, ...refusal), ranOutOfStack: this.chunks.ranOutOfStack };
    if (!this.wasSelected) output.append(source, this.lastEnd, source.length);
    else if (output.length > 0) newline(this.page, output);
    this.endDefinitions();
    let text = padded(output.view(), this.padding);
    if (this.style.alignComments) {
      text = padded(text, lineUpComments(text, this.selections, this.padding));
    }
    const changed = !equalBytes(source, text);
    return { output: changed ? text.slice() : source, changed, diagnostics, keptForms };
  }

  /** Code after this loop would make V8 drop the loop's compiled code once for every file. */
  private writeChunks(): void {
    while (this.refusal === undefined && this.reader.next()) {
      if (this.reader.isFileIgnored) this.refusal = [];
      else if (this.isSelected()) this.formatChunk();
      else this.copyChunk();
      this.lastEnd = this.reader.end;
    }
  }

  private isSelected(): boolean {
    const { ranges, reader, locator } = this;
    if (this.oldForms?.has(reader)) return false;
    if (ranges === undefined && this.keptLines === 0) return true;
    const first = locator.locate(reader.start).line;
    if (first <= this.keptLines) return false;
    const last = locator.locate(reader.end).line;
    return ranges?.some(({ from, to }) => first <= to && last >= from) ?? true;
  }

  private copyChunk(): void {
    this.copyGap(this.wasSelected);
    const start = this.output.length;
    this.output.append(this.source, this.reader.start, this.reader.end);
    this.findTables(start, true);
    this.wasSelected = false;
    this.lastForm = undefined;
  }

  /** Beside a formatted chunk, a gap within a line must not let a comment swallow what follows. */
  private copyGap(bordersFormatted: boolean): void {
    const { source, lastEnd, reader } = this;
    const isWithinLine =
      bordersFormatted && lastEnd > 0 && lineEnd(source, lastEnd) >= reader.start;
    if (isWithinLine) newline(this.page, this.output);
    else this.output.append(source, lastEnd, reader.start);
  }

  private formatChunk(): void {
    const { output, page } = this;
    const hasGap = this.wasSelected && output.length > 0;
    const { mostBlankLines } = this.style;
    const written = linesBetween(this.source, this.lastEnd, this.reader.start, mostBlankLines);
    if (!this.wasSelected) this.copyGap(true);
    if (hasGap) newline(page, output);
    for (let line = 0; line < written && hasGap && !this.choosesBlankLines; line++)
      newline(page, output);
    const start = output.length;
    this.writeContent();
    if (this.choosesBlankLines) {
      const count = this.blankLinesAbove(start, written);
      for (let line = 0; line < count && hasGap; line++)
        output.insert(start, page.usesCrlf ? CRLF : LF);
    }
    if (this.refusal === undefined) this.findTables(start, false);
    const selection = this.wasSelected ? this.selections.at(-1) : undefined;
    if (selection === undefined) this.selections.push({ start, end: output.length });
    else selection.end = output.length;
    this.wasSelected = true;
  }

  private writeContent(): void {
    const { reader } = this;
    let fault: Fault | undefined;
    if (reader.fault?.code === "limit") fault = reader.fault;
    else if (reader.kind === ChunkKind.Formattable) fault = this.chunks.write(reader);
    else {
      if (reader.fault !== undefined) this.diagnostics.push(this.locate(reader.fault));
      if (reader.kind === ChunkKind.Unparsed) this.keptForms++;
      this.output.append(this.source, reader.start, reader.end);
    }
    if (fault !== undefined) this.refusal = [this.locate(fault)];
  }

  /** In the chunk that was just written at `start`. */
  private findTables(start: number, isFixed: boolean): void {
    const { form, tokens: written, kind } = this.reader;
    if (!this.style.keepsTables || form === undefined || kind !== ChunkKind.Formattable) return;
    const attribute = form.kind === Kind.Attribute ? attributeKind(written) : AttributeKind.Other;
    const isDefinition = attribute === AttributeKind.Define || attribute === AttributeKind.Type;
    if (!isDefinition && (isFixed || written.padded === undefined)) return;
    const padded = paddedTokens(written);
    if ((!isDefinition && padded.length === 0) || hasDirective(written.comments)) return;
    const output = this.output.view();
    const versions = { form, written, printed: this.chunks.printedTokens(start) };
    const row = isDefinition ? definitionRow(versions, attribute) : undefined;
    if (row !== undefined) {
      if (attribute !== this.definitionKind || !follows(this.definitions.at(-1), row, output))
        this.endDefinitions();
      this.definitionKind = attribute;
      row.isFixed = isFixed;
      this.definitions.push(row);
    } else if (!isFixed) {
      const { style, padding } = this;
      const keepsLines = style.lineBreaks === "kept";
      const { size } = padding;
      for (const run of runsIn(versions, keepsLines, padded)) lineUp(run, output, style, padding);
      if (keepsLines && padding.size > size) moveHangingLines(versions, style, padding);
    }
  }

  private endDefinitions(): void {
    lineUp(this.definitions, this.output.view(), this.style, this.padding);
    this.definitions = [];
  }

  /** Above the chunk that was just written at `start`, where the author has `written`. */
  private blankLinesAbove(start: number, written: number): number {
    const { kind, form, tokens } = this.reader;
    const { spacing } = this.style;
    const text = this.output.view(start);
    const above = this.lastForm;
    this.lastForm = undefined;
    if (kind !== ChunkKind.Formattable) return written;
    if (spacing === "author") return Math.max(written, Number(commentLevel(text) === 2));
    if (form === undefined) return 1;
    this.lastForm = describeForm(tokens, form, text, this.style);
    return above === undefined ? written : SPACINGS[spacing](above, this.lastForm);
  }

  private locate({ offset, ...diagnostic }: Fault): Diagnostic {
    return { ...diagnostic, ...this.locator.locate(offset) };
  }
}
