import { ByteBuffer, sameBytes } from "../../common/byte-buffer.js";
import { byteText } from "../../common/utf8.js";
import { Byte } from "../../syntax/characters.js";
import { isLineBetween } from "../../syntax/positions.js";
import type { FileKind } from "../../syntax/source/kind.js";
import type { Style } from "../options/style.js";
import { formatChunks } from "../pipeline/pass.js";
import { choosesBlankLines } from "../pipeline/spacing.js";
import { type Comparison, steerEditedForms } from "./edited-forms.js";
import { type Match, matchPieces, withContinuationsTakenIn } from "./match.js";
import { UNPAIRED } from "./pairing.js";
import { cutIntoPieces, type Piece } from "./pieces.js";

/**
 * `source` with the text of `base` for each form and comment that was not edited, and the base's
 * white space between those that are still neighbours. Both are UTF-8. The result is unchecked.
 * Given the `style` that `source` is formatted in, edited forms get their earlier line breaks.
 */
export function restoreSource(
  source: Uint8Array,
  base: Uint8Array,
  kind: FileKind,
  style?: Style,
): Uint8Array {
  if (sameBytes(source, 0, source.length, base, 0, base.length)) return source;
  const basePieces = cutIntoPieces(base);
  const compare = (text: Uint8Array): Comparison => {
    const pieces = cutIntoPieces(text);
    const originals = withContinuationsTakenIn(basePieces, pieces);
    return { source: text, base, originals, matches: matchPieces(pieces, originals) };
  };
  const comparison = compare(source);
  const steered = style ? steerEditedForms(comparison, kind, style) : source;
  const restored = assemble(
    steered === source ? comparison : compare(steered),
    style !== undefined && choosesBlankLines(style),
  );
  return style?.keepsTables ? withDefinitionsLinedUp(restored, base, kind, style) : restored;
}

const DEFINITION = "-(?:define|type|opaque|nominal)";
/** Lines that start one, with the comments between them. */
const DEFINITIONS = new RegExp(`^${DEFINITION}.*\n(?:(?:${DEFINITION}|[ \t]*%).*\n)*`, "gm");

/** A table of `-define`s or `-type`s that an edit touched mends itself, so its unedited rows may move too. */
function withDefinitionsLinedUp(
  text: Uint8Array,
  base: Uint8Array,
  kind: FileKind,
  style: Style,
): Uint8Array {
  const [content, earlier] = [text, base].map(byteText);
  const unedited = new Set(earlier.match(DEFINITIONS));
  let result = text;
  for (const { 0: run, index } of [...content.matchAll(DEFINITIONS)].reverse()) {
    if (unedited.has(run) || !/\S[ \t]{2,}\S/.test(run.replace(/(?<=%).*/g, ""))) continue;
    const from = content.slice(0, index).split("\n").length;
    const range = {
      from,
      to:
        from +
        run
          .trimEnd()
          .split("\n")
          .findLastIndex((line) => line[0] === "-"),
    };
    result = formatChunks(result, style, { kind, ranges: [range] }).output;
  }
  return result;
}

/** Where the style chooses the blank lines, it has the last word on those beside an edit. */
function assemble(
  { source, base, originals, matches }: Comparison,
  isSpacedByStyle: boolean,
): Uint8Array {
  const output = new ByteBuffer(base.length + 64);
  const write = (text: Uint8Array) => output.append(text, 0, text.length);
  const baseGapBefore = (index: number) => between(base, originals[index - 1], originals[index]);

  /** An absent match is an end of the file. */
  function gap(above: Match | undefined, below: Match | undefined): Uint8Array {
    const own = between(source, above?.pieces.at(-1), below?.pieces[0]);
    const afterAbove = above?.origin === UNPAIRED ? undefined : (above?.origin ?? -1) + 1;
    const beforeBelow =
      below?.origin === UNPAIRED ? undefined : (below?.origin ?? originals.length);
    if (afterAbove !== undefined && afterAbove === beforeBelow) {
      const original = baseGapBefore(afterAbove);
      const isUnedited = above?.isUnedited !== false && below?.isUnedited !== false;
      return isUnedited || (!isSpacedByStyle && original.includes(Byte.LineFeed)) ? original : own;
    }
    if (isSpacedByStyle || above === undefined || below === undefined || !hasBlankLine(own))
      return own;
    // Keeping the base's blank lines makes an insertion or a removal nothing more than that.
    const inner = [beforeBelow ?? 0, afterAbove ?? 0].filter(
      (at) => at > 0 && at < originals.length,
    );
    return inner.map(baseGapBefore).find(hasBlankLine) ?? own;
  }

  for (const [index, match] of matches.entries()) {
    write(gap(matches[index - 1], match));
    if (match.isUnedited) {
      output.append(base, originals[match.origin].start, originals[match.origin].end);
      continue;
    }
    for (const [at, piece] of match.pieces.entries()) {
      // Any blank line below a comment that rose out of the form is a style's doing.
      if (at > 0) write(firstLine(between(source, match.pieces[at - 1], piece)));
      output.append(source, piece.start, piece.end);
    }
  }
  write(gap(matches.at(-1), undefined));
  return output.view();
}

function between(text: Uint8Array, above: Piece | undefined, below: Piece | undefined): Uint8Array {
  return text.subarray(above?.end ?? 0, below?.start ?? text.length);
}

function hasBlankLine(gap: Uint8Array): boolean {
  return isLineBetween(gap, 0, gap.length);
}

function firstLine(gap: Uint8Array): Uint8Array {
  return gap.subarray(0, gap.indexOf(Byte.LineFeed) + 1);
}
