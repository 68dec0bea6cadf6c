/** The `@format` comment, by which a file opts in to formatting. Places and spellings are erlfmt's. */

import { ByteBuffer } from "../../common/byte-buffer.js";
import { Byte } from "../../syntax/characters.js";
import { isLineBetween, lineEnd, lineStart, usesCrlf } from "../../syntax/positions.js";
import { Tokens } from "../../syntax/tokens.js";
import { ChunkKind, ChunkReader } from "./chunk-reader.js";

const WORD = "@format";
/** A comment that says nothing else, so that nothing is lost with it. */
const BARE_PRAGMA = /^[%\s]+@format$/;
/** EDoc takes this spelling for a tag, and warns. The extra `%` of the newer one hides it. */
const OLD_PRAGMA = "%% @format";
const DEFAULT_PERCENTS = "%%%";

const encoder = new TextEncoder();

interface Comment {
  text: string;
  start: number;
  end: number;
}

/** The start of a source, up to the end of its first line of code. */
interface Opening {
  /** The comments above the code, without an escript's `#!` and `%%!` lines. */
  above: Comment[];
  /** Every comment, with the one that ends the first line of code. */
  all: Comment[];
  codeStart: number;
  isEditable: boolean;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Whether `@format` occurs in a comment above the first form, or on that form's first line. */
export function hasPragma(source: Uint8Array): boolean {
  return readOpening(source)?.all.some(isPragma) ?? false;
}

/** Adds the pragma to formatted source, or renews an old one. Otherwise returns `source` itself. */
export function insertPragma(source: Uint8Array): Uint8Array {
  const opening = readOpening(source);
  if (!opening?.isEditable) return source;
  const { above, all, codeStart } = opening;
  if (all.some(isPragma)) return applyEdits(source, renewals(source, above));

  const newline = usesCrlf(source) ? "\r\n" : "\n";
  const last = above.at(-1);
  const at = last?.end ?? lineStart(source, codeStart);
  const text = last ? newline + pragmaBelow(last) : pragmaBelow(undefined) + newline + newline;
  return applyEdits(source, [{ start: at, end: at, text }]);
}

/** Removes the pragmas that stand alone in their comments. Without any, returns `source` itself. */
export function deletePragma(source: Uint8Array): Uint8Array {
  const opening = readOpening(source);
  if (!opening?.isEditable) return source;
  const pragma = opening.all.find(({ text }) => BARE_PRAGMA.test(text));
  if (pragma === undefined) return source;
  return deletePragma(applyEdits(source, [removal(source, pragma, opening)]));
}

/** Nothing for a source without code, or whose first form opts out: erlfmt sees no pragma there. */
function readOpening(source: Uint8Array): Opening | undefined {
  const tokens = new Tokens();
  const reader = new ChunkReader(source, tokens, false);
  if (!reader.next() || reader.kind === ChunkKind.OptedOut || tokens.count === 0) return undefined;
  const { comments } = tokens;
  const codeStart = tokens.starts[0];
  const limit = lineEnd(source, codeStart);
  const all: Comment[] = [];
  for (let index = 0; index < comments.count && comments.starts[index] < limit; index++) {
    const text = comments.text(index);
    all.push({ text, start: comments.starts[index], end: comments.ends[index] });
  }
  const above = all.slice(escriptLines(all)).filter(({ start }) => start < codeStart);
  return { above, all, codeStart, isEditable: reader.kind === ChunkKind.Formattable };
}

/** How many of the first comments address the shell and the emulator. */
function escriptLines(comments: Comment[]): number {
  if (!comments[0]?.text.startsWith("#!")) return 0;
  return (
    1 +
    Math.max(
      0,
      comments.slice(0, 3).findIndex(({ text }) => text.startsWith("%%!")),
    )
  );
}

function isPragma({ text }: Comment): boolean {
  return text.includes(WORD);
}

/** The pragma starts with as many `%` as the comment that it continues. */
function pragmaBelow(comment: Comment | undefined): string {
  return `${comment?.text.match(/^%+/)?.[0] ?? DEFAULT_PERCENTS} % ${WORD}`;
}

/** Only within the first block of comments. */
function renewals(source: Uint8Array, comments: Comment[]): Edit[] {
  const edits: Edit[] = [];
  for (const [index, { text, start, end }] of comments.entries()) {
    const previous: Comment | undefined = comments[index - 1];
    if (previous && isLineBetween(source, previous.end, start)) break;
    if (text === OLD_PRAGMA) edits.push({ start, end, text: pragmaBelow(previous) });
  }
  return edits;
}

/** A pragma that is a block of its own takes the blank line below it along. */
function removal(source: Uint8Array, pragma: Comment, { above, all, codeStart }: Opening): Edit {
  if (pragma.start > codeStart) {
    let start = pragma.start;
    while (source[start - 1] === Byte.Space) start--;
    return { start, end: pragma.end, text: "" };
  }
  const previous: Comment | undefined = above[above.indexOf(pragma) - 1];
  const startsBlock = previous === undefined || isLineBetween(source, previous.end, pragma.start);
  const next = Math.min(codeStart, all[all.indexOf(pragma) + 1]?.start ?? codeStart);
  const end = startsBlock ? lineStart(source, next) : lineEnd(source, pragma.end) + 1;
  return { start: lineStart(source, pragma.start), end, text: "" };
}

function applyEdits(source: Uint8Array, edits: Edit[]): Uint8Array {
  if (edits.length === 0) return source;
  const output = new ByteBuffer(source.length + 64);
  let copied = 0;
  for (const { start, end, text } of edits) {
    const bytes = encoder.encode(text);
    output.append(source, copied, start);
    output.append(bytes, 0, bytes.length);
    copied = end;
  }
  output.append(source, copied, source.length);
  return output.view();
}
