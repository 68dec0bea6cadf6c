/** What a fix is, and how several are applied to one text. */
import type { Span } from "../analysis/source-file.js";
import { withLeftoverSpace } from "./deletions.js";

/** Puts `text` in place of a stretch of a file's text. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Fix {
  /** A safe fix keeps what the program does. `--fix` applies no other. */
  safety: "safe" | "unsafe";
  /** Applied all or none. Empty if the fix must wait for another to be applied first. */
  edits: Edit[];
}

export function safeFix(...edits: Edit[]): Fix {
  return { safety: "safe", edits };
}

/** It takes along the white space that would be left over. */
export function deletion(spans: readonly Span[]): Fix {
  return { safety: "safe", edits: spans.map(([start, end]) => ({ start, end, text: "" })) };
}

export function isDeletion({ edits }: Fix): boolean {
  return edits.every(({ text }) => text === "");
}

/**
 * The edits that carry out as many of `fixes` as fit together: in order, and apart from each other.
 * Deletions may overlap and are joined. Any other fix that meets one taken before it is left out, and
 * is found again in the next round if it is still due.
 */
export function editsFor(text: string, fixes: readonly Fix[]): Edit[] {
  const spans = fixes
    .filter(isDeletion)
    .flatMap(({ edits }) => edits.map(({ start, end }): Span => [start, end]));
  const taken = deletion(withLeftoverSpace(text, spans)).edits;
  const meetsTaken = ({ start, end }: Edit) =>
    taken.some((other) => (start < other.end && other.start < end) || start === other.start);
  for (const fix of fixes)
    if (!isDeletion(fix) && !fix.edits.some(meetsTaken)) taken.push(...fix.edits);
  return taken.sort((a, b) => a.start - b.start);
}

/** `edits` are in order, and apart from each other. */
export function withEdits(text: string, edits: readonly Edit[]): string {
  const pieces = edits.map(
    (edit, at) => text.slice(edits[at - 1]?.end ?? 0, edit.start) + edit.text,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}
