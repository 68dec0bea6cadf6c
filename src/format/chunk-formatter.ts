import { placeComments } from "../comments/place.js";
import { COMMENT_STYLES } from "../comments/rules.js";
import { ByteBuffer, sameBytes } from "../common/byte-buffer.js";
import { Doc } from "../doc/doc.js";
import { newline, type Page, render } from "../doc/render.js";
import { checkForm } from "../equivalence/check-form.js";
import { printForm } from "../layout/form.js";
import { Printer } from "../layout/printer.js";
import type { Style } from "../layout/style.js";
import type { FileKind } from "../source/kind.js";
import { withTagsOf } from "../source/template.js";
import { isLineBetween } from "../syntax/positions.js";
import { isModuleWithoutMacro } from "../syntax/preprocessor.js";
import { Tokens } from "../syntax/tokens.js";
import { writeEpilogue } from "./epilogue.js";
import { isStackOverflow, OUT_OF_STACK } from "./out-of-stack.js";
import { ChunkReader, Content } from "./reader.js";
import type { Problem } from "./unparsed.js";

/** Layouts settle after one more round in practice. This only rules out a cycle. */
const MOST_ROUNDS = 5;

// Their arrays are reused from file to file.
const tokens = new Tokens();
const draftTokens = new Tokens();
const doc = new Doc();
const draftOutput = new ByteBuffer();

/** Reads a source chunk by chunk, and writes the layout of each one that the caller asks for. */
export class ChunkFormatter {
  readonly reader: ChunkReader;
  private readonly printer: Printer;
  /** Whether personal options put breaks where the author's would be read otherwise. */
  private readonly isRearranged: boolean;
  private draftPrinter: Printer | undefined = undefined;

  constructor(
    private readonly source: Uint8Array,
    private readonly kind: FileKind,
    private readonly style: Style,
    private readonly page: Page,
    private readonly output: ByteBuffer,
  ) {
    this.reader = this.readerOf(source, tokens);
    this.printer = new Printer(tokens, style, doc);
    this.isRearranged =
      style.brackets === "aligned" || style.commaFirst || style.inlineItems !== undefined;
  }

  /** The current chunk's tokens. */
  get tokens(): Tokens {
    return tokens;
  }

  /** Appends the current chunk's layout. A problem means that the output must not be used. */
  write(): Problem | undefined {
    const { source, reader, output } = this;
    const start = output.length;
    const offset = tokens.count > 0 ? tokens.starts[0] : reader.start;
    try {
      if (reader.form !== undefined && isModuleWithoutMacro(reader.form, tokens)) {
        output.append(source, reader.start, reader.end);
        return undefined;
      }
      const isSettled = this.layOut(reader, this.printer, output);
      const { bytes, length } = output;
      if (sameBytes(source, reader.start, reader.end, bytes, start, length)) return undefined;
      if (!isSettled) this.settle(start);
      if (checkForm(tokens, output.view(start))) return undefined;
    } catch (error) {
      if (isStackOverflow(error)) {
        return { severity: "error", code: "limit", message: OUT_OF_STACK, offset };
      }
      const message = `internal error in this form; the file is left as it was (${String(error)})`;
      return { severity: "error", code: "internal", message, offset };
    }
    const message = "formatting would change this form or its comments; the file is left as it was";
    return { severity: "error", code: "not-equivalent", message, offset };
  }

  /** Returns false if the new line breaks, read as the author's, might give another layout. */
  private layOut(reader: ChunkReader, printer: Printer, output: ByteBuffer): boolean {
    const { form } = reader;
    const { epilogue, heedsAuthor } = this.style;
    if (form === undefined && epilogue !== "formatted") {
      writeEpilogue(printer.tokens.comments, epilogue, this.page, output);
      return true;
    }
    printForm(
      printer,
      form,
      placeComments(printer.tokens, form, printer.commentStyle, heedsAuthor),
    );
    const start = output.length;
    const ranOutOfRoom = render(printer.doc, this.page, output);
    if (this.kind === "template") {
      const original = printer.tokens.source.subarray(reader.start, reader.end);
      const text = withTagsOf(original, output.view(start));
      output.length = start;
      output.append(text, 0, text.length);
      return false;
    }
    if (printer.isUnsettled) return false;
    return !heedsAuthor || (!ranOutOfRoom && !this.isRearranged);
  }

  /** Lays out the output from `start` again until it stops changing. */
  private settle(start: number): void {
    const { output } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const draft = output.view(start);
      const next = this.layOutDraft(draft);
      if (sameBytes(draft, 0, draft.length, next.bytes, 0, next.length)) return;
      output.length = start;
      output.append(next.bytes, 0, next.length);
    }
  }

  /** A comment that moved past the dot is a chunk of its own here. */
  private layOutDraft(draft: Uint8Array): ByteBuffer {
    this.draftPrinter ??= new Printer(draftTokens, this.style, doc);
    const next = draftOutput;
    next.length = 0;
    const reader = this.readerOf(draft, draftTokens);
    for (let end = 0; reader.next(); end = reader.end) {
      if (end > 0) newline(this.page, next);
      if (end > 0 && isLineBetween(draft, end, reader.start)) newline(this.page, next);
      if (reader.content === Content.Formattable) this.layOut(reader, this.draftPrinter, next);
      else next.append(draft, reader.start, reader.end);
    }
    return next;
  }

  private readerOf(source: Uint8Array, into: Tokens): ChunkReader {
    return new ChunkReader(source, into, !COMMENT_STYLES[this.style.comments].movesAbove);
  }
}
