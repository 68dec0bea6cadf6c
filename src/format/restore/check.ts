import {
  differenceBetween,
  differenceOutsideCode,
  firstDifference,
} from "../../equivalence/equivalent.js";
import type { DecodedFile, RefusedFile } from "../../source/encoding.js";
import { hasSameHeader } from "../../source/header.js";
import type { Source } from "../../source/kind.js";
import { Preamble } from "../../source/preamble.js";
import { cutIntoPieces } from "./pieces.js";

/** `result` is decoded afresh, since its text may come from a base in another encoding. */
export function isSameProgram(file: Source, result: DecodedFile | RefusedFile): boolean {
  if ("refusal" in result || !hasSameHeader(file.source, result.source, file.kind)) return false;
  if (differenceBetween(file, result) === undefined) return true;
  if (differenceOutsideCode(file, result) !== undefined) return false;
  const [left, right] = [file, result].map(({ source }) => new Preamble(source, file.kind).code);
  return isSameAroundKeptText(left, right);
}

/**
 * An unclosed quote turns the code after it into a string. As when formatting, the broken form
 * must then be the same text, and the stretches round it the same program.
 */
function isSameAroundKeptText(left: Uint8Array, right: Uint8Array): boolean {
  const [lefts, rights] = [left, right].map(stretchesOf);
  return (
    lefts.length === rights.length &&
    lefts.every(
      ({ code, keptBelow }, at) =>
        keptBelow === rights[at].keptBelow && firstDifference(code, rights[at].code) === undefined,
    )
  );
}

function stretchesOf(source: Uint8Array): { code: Uint8Array; keptBelow?: string }[] {
  const kept = cutIntoPieces(source).filter(({ kind }) => kind === "kept");
  return [...kept, undefined].map((below, at) => ({
    code: source.subarray(kept[at - 1]?.end ?? 0, below?.start),
    keptBelow: below?.key,
  }));
}
