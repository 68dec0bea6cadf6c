/** Byte-for-byte comparison of tokens and comments. Nothing here allocates. */
import { sameBytes } from "../common/byte-buffer.js";
import type { Comments, Tokens } from "../syntax/tokens.js";

/** How many tokens match pairwise, from `aFrom` in `a` and `bFrom` in `b`. */
export function identicalTokens(a: Tokens, aFrom: number, b: Tokens, bFrom: number): number {
  const most = Math.min(a.count - aFrom, b.count - bFrom);
  const { kinds: aKinds, starts: aStarts, ends: aEnds, source: aSource } = a;
  const { kinds: bKinds, starts: bStarts, ends: bEnds, source: bSource } = b;
  for (let count = 0; count < most; count++) {
    const i = aFrom + count;
    const j = bFrom + count;
    if (aKinds[i] !== bKinds[j]) return count;
    if (!sameBytes(aSource, aStarts[i], aEnds[i], bSource, bStarts[j], bEnds[j])) return count;
  }
  return most;
}

/** Whether all of `part` appears in `whole`, in a row that starts at `from`. */
export function commentsMatchAt(whole: Comments, from: number, part: Comments): boolean {
  if (from + part.count > whole.count) return false;
  const { source, starts, ends } = whole;
  for (let i = 0, j = from; i < part.count; i++, j++) {
    if (!sameBytes(source, starts[j], ends[j], part.source, part.starts[i], part.ends[i])) {
      return false;
    }
  }
  return true;
}
