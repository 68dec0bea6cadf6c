/** What a fix is, and how several are applied to one text. */

import type { Span } from "../../analysis/locations.js";
import { reachable } from "../../common/collections.js";
import { withLeftoverSpace } from "./deletions.js";

/** Puts `text` in place of a stretch of a file's text. */
export interface Edit extends Span {
  text: string;
  /** Where the text starts that its layout rests on. An edit of that puts it off to the next round. */
  restsOn?: number;
  /** Several fixes may have this very edit, which is then made once. */
  isShared?: boolean;
}

export interface Fix {
  /** Applied all or none. Empty if the fix must wait for another to be applied first. */
  edits: Edit[];
  /** The file to edit, if that is not the finding's: a header that defines a macro. */
  path?: string;
  /**
   * Makes it unsafe: what must be true for the program to do what it did. It follows the words
   * "assumes that". A safe fix keeps behaviour exactly, stack frames and line numbers aside.
   */
  assumes?: string;
  /** An unsafe fix that `--unsafe-fixes` applies in its place. */
  shorter?: Fix;
  /** For a deletion: others that it is safe only with. They may have more, and lead back to it. */
  alongWith?: Fix[];
}

/** Fixes that overlap take a round each. So do those that start on one line. */
export const MOST_ROUNDS = 100;

export function safeFix(...edits: Edit[]): Fix {
  return { edits };
}

export function unsafeFix(assumes: string, ...edits: Edit[]): Fix {
  return { edits, assumes };
}

export function withAssumptions(fix: Fix, assumptions: readonly string[]): Fix {
  if (assumptions.length === 0) return fix;
  const { edits, assumes } = fix.shorter ?? fix;
  return { edits, assumes: [assumes ?? [], ...assumptions].flat().join(", and that ") };
}

/** The one to apply, if there is one. */
export function chosenFix(fix: Fix | undefined, allowsUnsafe: boolean): Fix | undefined {
  if (allowsUnsafe) return fix?.shorter ? { path: fix.path, ...fix.shorter } : fix;
  return fix?.assumes === undefined ? fix : undefined;
}

/** It takes along the white space that would be left over. */
export function deletion(spans: readonly Span[]): Fix {
  return { edits: spans.map(({ start, end }) => ({ start, end, text: "" })) };
}

export function isDeletion({ edits }: Fix): boolean {
  return edits.every(({ text }) => text === "");
}

/**
 * As many of `fixes` as fit together, and their edits: in order, and apart from each other.
 * Deletions may overlap and are joined. Any other fix that meets one taken before it is left out, and
 * is found again in the next round if it is still due.
 */
export function editsFor(text: string, fixes: readonly Fix[]): { edits: Edit[]; applied: Fix[] } {
  const applied = fixes.filter(isDeletion);
  const taken = deletion(withLeftoverSpace(text, allEditsOf(applied))).edits;
  // An insertion takes the character after it.
  const isTaken = new Uint8Array(text.length + 1);
  const placeOf = ({ start, end, restsOn = start }: Edit) =>
    isTaken.subarray(restsOn, Math.max(end, start + 1));
  for (const edit of taken) placeOf(edit).fill(1);
  const shared = new Set<string>();
  const keyOf = ({ start, end, text }: Edit) => `${start} ${end} ${text}`;
  for (const fix of fixes) {
    const due = fix.edits.filter((edit) => !(edit.isShared && shared.has(keyOf(edit))));
    if (isDeletion(fix) || due.some((edit) => placeOf(edit).includes(1))) continue;
    for (const edit of due) {
      if (edit.isShared) shared.add(keyOf(edit));
      placeOf(edit).fill(1);
      taken.push(edit);
    }
    applied.push(fix);
  }
  return { edits: taken.sort((a, b) => a.start - b.start || a.end - b.end), applied };
}

/** With those of the fixes that they take along. */
export function allEditsOf(fixes: readonly Fix[]): Edit[] {
  return [...reachable(fixes, ({ alongWith }) => alongWith)].flatMap(({ edits }) => edits);
}

/** `edits` are in order, and apart from each other. */
export function withEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map(
    (edit, at) => text.slice(edits[at - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}
