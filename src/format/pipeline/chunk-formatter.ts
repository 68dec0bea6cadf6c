/** Lays out one chunk, again until it settles, and checks the result. */

import { ByteBuffer, equalBytes, sameBytes } from "../../common/byte-buffer.js";
import { isStackOverflow, STACK_LIMIT } from "../../common/stack.js";
import { Byte } from "../../syntax/characters.js";
import { isLineBetween, lineStart, usesCrlf } from "../../syntax/positions.js";
import type { Fault } from "../../syntax/read-form.js";
import { scanForm } from "../../syntax/scanner.js";
import type { FileKind } from "../../syntax/source/kind.js";
import { withTagsOf } from "../../syntax/source/template.js";
import { isModuleWithoutMacro } from "../../syntax/token-sensitive.js";
import type { Comments, Tokens } from "../../syntax/tokens.js";
import type { Page } from "../doc/render.js";
import { newline, render } from "../doc/render.js";
import { checkForm } from "../equivalence/compare-forms.js";
import { printForm } from "../layout/node.js";
import { suitsOneLiners } from "../layout/one-liners.js";
import type { Style } from "../options/style.js";
import { COMMENT_STYLES } from "../options/style.js";
import { ChunkKind, ChunkReader } from "./chunk-reader.js";
import type { Workbench } from "./workbench.js";

/** Layouts settle after one more round in practice. */
const MOST_ROUNDS = 5;

/** For tests: work that the short cuts spare, done all the same and compared. */
export const selfChecks = {
  /** Lay out again even the forms that no rule calls unsettled. */
  settlesEveryForm: false,
  /** Lay out each form without the short cut for one-liners too. */
  distrustsOneLiners: false,
};

export class ChunkFormatter {
  /** Whether a fault was that the thread's stack is too small. */
  ranOutOfStack = false;
  /** Whether personal options put breaks where the author's would be read otherwise. */
  private readonly isRearranged: boolean;
  private readonly abridges: boolean;
  /** Where in the output the form starts that the check read last. */
  private checkedAt = -1;

  constructor(
    private readonly kind: FileKind,
    private readonly style: Style,
    private readonly page: Page,
    private readonly workbench: Workbench,
  ) {
    this.abridges = suitsOneLiners(style);
    this.isRearranged =
      style.brackets === "aligned" || style.commaFirst || style.inlineItems !== undefined;
  }

  /** Appends the layout of the reader's chunk. A fault means that the output must not be used. */
  write(reader: ChunkReader): Fault | undefined {
    const { output, draftTokens } = this.workbench;
    const { source, tokens, form } = reader;
    const start = output.length;
    const offset = tokens.count > 0 ? tokens.starts[0] : reader.start;
    try {
      if (form !== undefined && isModuleWithoutMacro(form, tokens)) {
        output.append(source, reader.start, reader.end);
        return undefined;
      }
      const isSettled = this.layOut(reader, output);
      const { bytes, length } = output;
      if (sameBytes(source, reader.start, reader.end, bytes, start, length)) return undefined;
      if (!isSettled) this.settle(reader, start, MOST_ROUNDS);
      if (checkForm(tokens, output.view(), draftTokens, start)) {
        if (selfChecks.settlesEveryForm) this.settle(reader, start, 1);
        else this.checkedAt = start;
        return undefined;
      }
    } catch (error) {
      this.ranOutOfStack = isStackOverflow(error);
      if (this.ranOutOfStack)
        return { severity: "error", code: "limit", message: STACK_LIMIT, offset };
      const message = `internal error in this form; the file is left as it was (${String(error)})`;
      return { severity: "error", code: "internal", message, offset };
    }
    const message = "formatting would change this form or its comments; the file is left as it was";
    return { severity: "error", code: "not-equivalent", message, offset };
  }

  /** The tokens of the form that stands in the output from `start`. The check may have them already. */
  printedTokens(start: number): Tokens {
    const { output, draftTokens: tokens } = this.workbench;
    const isCurrent =
      this.checkedAt === start && tokens.source.length === output.length && tokens.count > 0;
    if (!isCurrent) scanForm(output.view(), start, tokens);
    return tokens;
  }

  /** Returns false if the new line breaks, read as the author's, might give another layout. */
  private layOut(reader: ChunkReader, output: ByteBuffer): boolean {
    const { style, page } = this;
    if (reader.form === undefined && style.epilogue !== "formatted") {
      writeEpilogue(reader.tokens.comments, style.epilogue, page, output);
      return true;
    }
    const start = output.length;
    let isSettled = this.printAndRender(reader, output, this.abridges);
    if (this.workbench.doc.stream.needsDetail) {
      output.length = start;
      isSettled = this.printAndRender(reader, output, false);
    } else if (selfChecks.distrustsOneLiners && this.abridges) {
      const inFull = new ByteBuffer();
      const isSettledInFull = this.printAndRender(reader, inFull, false);
      if (isSettledInFull !== isSettled || !equalBytes(inFull.view(), output.view(start))) {
        throw new Error("a one-liner differs from what the rules give");
      }
    }
    if (this.kind !== "template") return isSettled;
    const text = withTagsOf(reader.source.subarray(reader.start, reader.end), output.view(start));
    output.length = start;
    output.append(text, 0, text.length);
    return false;
  }

  /** Returns what `layOut` does. */
  private printAndRender(
    { tokens, form }: ChunkReader,
    output: ByteBuffer,
    abridges: boolean,
  ): boolean {
    const { style } = this;
    const { doc } = this.workbench;
    const isUnsettled = printForm(doc, tokens, form, style, abridges);
    const ranOutOfRoom = render(doc.stream, this.page, output);
    return !isUnsettled && (style.lineBreaks !== "steer" || (!ranOutOfRoom && !this.isRearranged));
  }

  /** Lays out the output from `start` again. Throws unless it stops changing within `rounds`. */
  private settle(written: ChunkReader, start: number, rounds: number): void {
    const { output } = this.workbench;
    for (let round = 0; round < rounds; round++) {
      const draft = output.view(start);
      const next = this.layOutDraft(written, draft);
      if (equalBytes(draft, next)) return;
      output.length = start;
      output.append(next, 0, next.length);
    }
    throw new Error(`the layout still changes in round ${rounds + 1}`);
  }

  /** A comment that moved past the dot is a chunk of its own here. */
  private layOutDraft(written: ChunkReader, draft: Uint8Array): Uint8Array {
    const { draftOutput: next, draftTokens } = this.workbench;
    next.length = 0;
    const reader = readerFor(draft, draftTokens, this.style, written);
    for (let end = 0; reader.next(); end = reader.end) {
      if (end > 0) newline(this.page, next);
      if (end > 0 && isLineBetween(draft, end, reader.start)) newline(this.page, next);
      if (reader.kind === ChunkKind.Formattable) this.layOut(reader, next);
      else next.append(draft, reader.start, reader.end);
    }
    return next.view();
  }
}

export function readerFor(
  source: Uint8Array,
  tokens: Tokens,
  style: Style,
  twin?: ChunkReader,
): ChunkReader {
  return new ChunkReader(source, tokens, !COMMENT_STYLES[style.comments].movesAbove, twin);
}

export function pageFor(source: Uint8Array, style: Style): Page {
  return {
    paper: style.paper,
    ribbon: style.ribbon,
    countsTrailingText: !style.overruns.trailingText,
    suffixColumn: COMMENT_STYLES[style.comments].column,
    usesCrlf: usesCrlf(source),
  };
}

/**
 * Writes the comments after the last form with their indentation and blank lines, as erlfmt does.
 * `copied` also keeps the blanks at the ends of lines.
 */
function writeEpilogue(
  { source, starts, ends, count }: Comments,
  mode: "trimmed" | "copied",
  page: Page,
  output: ByteBuffer,
): void {
  let end = mode === "copied" ? source.length : ends[count - 1];
  while (source[end - 1] === Byte.LineFeed || source[end - 1] === Byte.Return) end--;
  for (let index = 0; index < count; index++) {
    output.append(source, starts[index], ends[index]);
    const next = index + 1 < count ? starts[index + 1] : end;
    const indentation = mode === "copied" ? 0 : lineStart(source, next);
    for (let at = ends[index]; at < next; at++) {
      if (source[at] === Byte.LineFeed) newline(page, output);
      else if (at >= indentation && source[at] !== Byte.Return) output.push(source[at]);
    }
  }
}
