import { firstDifference } from "../../equivalence/equivalent.js";
import { hasSameHeader } from "../../syntax/header.js";
import { decodeFile } from "../encoding.js";
import { cutIntoPieces } from "./pieces.js";

/** Decodes `output` afresh, since its text may come from a base in another encoding. */
export function isSameProgram(source: Uint8Array, output: Uint8Array): boolean {
  const result = decodeFile(output);
  if ("refusal" in result || !hasSameHeader(source, result.source)) return false;
  return (
    firstDifference(source, result.source) === undefined ||
    isSameAroundKeptText(source, result.source)
  );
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
