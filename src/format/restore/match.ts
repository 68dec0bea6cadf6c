/** Decides which piece of the base each piece of a source stands for, and whether it was edited. */

import { isSameComment } from "./inner-comments.js";
import { Pairing, UNPAIRED } from "./pairing.js";
import type { Piece } from "./pieces.js";

export interface Match {
  /** One piece, or a form and the comments that a style has moved out of it. */
  pieces: Piece[];
  /** The index of the base's piece, or `UNPAIRED` for something new. */
  origin: number;
  isUnedited: boolean;
}

/** How many comments have left a form, upward and downward. */
interface Strays {
  above: number;
  below: number;
}

/** The matches hold every piece once, in order. */
export function matchPieces(pieces: Piece[], base: Piece[]): Match[] {
  const matches = matchForms(pieces, base);
  const pairing = new Pairing(
    matches.map((match) => match.pieces.find(isForm) ?? match.pieces[0]),
    base,
  );
  for (const [index, { origin }] of matches.entries()) {
    if (origin !== UNPAIRED) pairing.pair(index, origin);
  }
  pairing.pairEqual((piece) => (isForm(piece) ? undefined : piece.key));
  pairing.pairNeighbours((piece) => (isForm(piece) ? undefined : piece.kind));

  for (const [index, match] of matches.entries()) {
    const origin = pairing.partners[index];
    if (origin === UNPAIRED || isForm(base[origin])) continue;
    const above: Match | undefined = matches[index - 1];
    // Its indentation is right only under the line that it was aligned with.
    const isAdrift = base[origin].isContinuation && !above?.isUnedited;
    match.origin = origin;
    match.isUnedited = base[origin].key === match.pieces[0].key && !isAdrift;
  }
  return matches;
}

/**
 * `base`, with the comments that continue the one after a dot made part of their form wherever
 * `pieces` has them inside it, since a style gave them to a last item.
 */
export function withContinuationsTakenIn(base: Piece[], pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of base) {
    const form = result.at(-1);
    const last = form?.comments.at(-1);
    const holdsIt = ({ key, comments }: Piece) =>
      key === form?.key && comments[form.comments.length]?.text === piece.key;
    if (piece.isContinuation && form && last && pieces.some(holdsIt)) {
      const comments = [...form.comments, { ...last, text: piece.key }];
      result[result.length - 1] = { ...form, comments, end: piece.end };
    } else result.push(piece);
  }
  return result;
}

/** Leaves the comments between forms unpaired. */
function matchForms(pieces: Piece[], base: Piece[]): Match[] {
  const baseForms = [...base.keys()].filter((index) => isForm(base[index]));
  const pairing = new Pairing(pieces.filter(isForm), base.filter(isForm));
  pairing.pairEqual(({ key }) => key);
  pairing.pairEqual(({ name }) => name);
  pairing.pairNeighbours(({ kind }) => kind);

  const matches: Match[] = [];
  let done = 0;
  const addLooseComments = (end: number) => {
    for (const piece of pieces.slice(done, end)) {
      matches.push({ pieces: [piece], origin: UNPAIRED, isUnedited: false });
    }
  };
  let formCount = 0;
  for (const [index, form] of pieces.entries()) {
    if (!isForm(form)) continue;
    let next = index + 1;
    while (next < pieces.length && !isForm(pieces[next])) next++;
    const [above, below] = [pieces.slice(done, index), pieces.slice(index + 1, next)];
    const straysFrom = (origin: number) => findStrays(base[origin], form, above, below);

    let origin = baseForms[pairing.partners[formCount++]] ?? UNPAIRED;
    let strays = origin === UNPAIRED ? undefined : straysFrom(origin);
    if (strays === undefined) {
      // A copy, or one of several forms that only their comments tell apart.
      origin = baseForms.find(straysFrom) ?? origin;
      if (origin !== UNPAIRED) strays = straysFrom(origin);
    }
    const first = index - (strays?.above ?? countRisen(base[origin], above));
    addLooseComments(first);
    done = index + 1 + (strays?.below ?? 0);
    matches.push({ pieces: pieces.slice(first, done), origin, isUnedited: strays !== undefined });
  }
  addLooseComments(pieces.length);
  return matches;
}

/** Nothing unless a style could have made `form`, and some comments round it, from `original`. */
function findStrays(
  original: Piece,
  form: Piece,
  above: Piece[],
  below: Piece[],
): Strays | undefined {
  if (original.key !== form.key) return undefined;
  const missing = original.comments.length - form.comments.length;
  const outside = (place: number) => (piece: Piece) => {
    return { text: piece.key, place, endsLineOfCode: false, mayRise: false };
  };
  for (let risen = Math.min(missing, above.length); risen >= 0; risen--) {
    if (missing - risen > below.length) break;
    const comments = [
      ...above.slice(above.length - risen).map(outside(0)),
      ...form.comments,
      ...below.slice(0, missing - risen).map(outside(form.lastPlace)),
    ];
    if (original.comments.every((comment, at) => isSameComment(comment, comments[at]))) {
      return { above: risen, below: missing - risen };
    }
  }
  return undefined;
}

/** How many of the last comments above an edited form were inside it in the base. */
function countRisen(original: Piece | undefined, above: Piece[]): number {
  let count = 0;
  for (const { text, mayRise } of [...(original?.comments ?? [])].reverse()) {
    if (mayRise && above.at(-1 - count)?.key === text) count++;
  }
  return count;
}

function isForm({ kind }: Piece): boolean {
  return kind !== "comment";
}
