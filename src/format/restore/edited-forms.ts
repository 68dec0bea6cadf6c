import { ByteBuffer } from "../../common/byte-buffer.js";
import { CRLF, LF, usesCrlf } from "../../syntax/positions.js";
import type { FileKind } from "../../syntax/source/kind.js";
import type { Style } from "../options/style.js";
import { formatChunks } from "../pipeline/pass.js";
import { withBreaksOf } from "./line-breaks.js";
import type { Match } from "./match.js";
import { UNPAIRED } from "./pairing.js";
import type { Piece } from "./pieces.js";

/** A source and its base, cut into pieces that are matched. */
export interface Comparison {
  source: Uint8Array;
  base: Uint8Array;
  originals: Piece[];
  matches: Match[];
}

/**
 * Lays out each edited form again, steered by its earlier self: the style would otherwise take the
 * line breaks that a profile made for the author's. Returns the source itself if no form is edited.
 */
export function steerEditedForms(
  { source, base, originals, matches }: Comparison,
  kind: FileKind,
  style: Style,
): Uint8Array {
  const steered = new ByteBuffer();
  const lineEnding = usesCrlf(source) ? CRLF : LF;
  let copied = 0;
  for (const [index, { pieces, origin, isUnedited }] of matches.entries()) {
    if (isUnedited || origin === UNPAIRED) continue;
    if (!isParsedForm(originals[origin]) || !isParsedForm(pieces[pieces.length - 1])) continue;
    const { start } = pieces[0];
    let last = index;
    while (continuesAbove(matches[last + 1], originals)) last++;
    const { end } = matches[last].pieces.at(-1) as Piece;
    const earlier = base.subarray(originals[origin].start);
    const draft = withBreaksOf(earlier, source.subarray(start, end), lineEnding, style);
    if (draft === undefined) continue;
    const { output, changed, diagnostics } = formatChunks(draft, style, { kind });
    if (!changed || diagnostics.length > 0) continue;
    steered.append(source, copied, start);
    steered.append(output, 0, output.length - lineEnding.length);
    copied = end;
  }
  if (copied === 0) return source;
  steered.append(source, copied, source.length);
  return steered.view();
}

function isParsedForm({ kind }: Piece): boolean {
  return kind === "attribute" || kind === "function";
}

/** Whether a comment is, or was, aligned under the one after the dot above it. */
function continuesAbove(match: Match | undefined, originals: Piece[]): boolean {
  return (
    match !== undefined &&
    (match.pieces[0].isContinuation || originals[match.origin]?.isContinuation)
  );
}
