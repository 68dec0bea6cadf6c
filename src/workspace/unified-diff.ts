import type { StructuredPatchHunk } from "diff";
import { load } from "./lazy-modules.js";
import { linesOf } from "./lines.js";

/** The search for the smallest diff is quadratic. Past this many edits, one hunk has the file. */
const MOST_EDITS = 4000;

/** A patch for `git apply`, exact to the byte whatever the file's encoding and line endings. */
export function unifiedDiff(name: string, before: Uint8Array, after: Uint8Array): Uint8Array {
  const [oldText, newText] = [before, after].map((bytes) => Buffer.from(bytes).toString("latin1"));
  const options = { context: 3, maxEditLength: MOST_EDITS };
  const patch = load("diff").structuredPatch("", "", oldText, newText, "", "", options);
  const hunks = patch?.hunks ?? [replaceAll(linesOf(before), linesOf(after))];
  const header = `--- ${quoteName(`a/${name}`)}\n+++ ${quoteName(`b/${name}`)}\n`;
  return Buffer.concat([Buffer.from(header), Buffer.from(hunks.map(printHunk).join(""), "latin1")]);
}

function replaceAll(removed: string[], added: string[]): StructuredPatchHunk {
  const marked = (sign: string) => (line: string) =>
    line.endsWith("\n") ? sign + line.slice(0, -1) : `${sign}${line}\n\\ No newline at end of file`;
  const lines = [...removed.map(marked("-")), ...added.map(marked("+"))];
  return { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines };
}

function printHunk({ oldStart, oldLines, newStart, newLines, lines }: StructuredPatchHunk): string {
  // An empty side is numbered by the line before it.
  const span = (start: number, count: number) => `${count === 0 ? start - 1 : start},${count}`;
  return `@@ -${span(oldStart, oldLines)} +${span(newStart, newLines)} @@\n${lines.join("\n")}\n`;
}

/** As git writes names: C escapes in quotes where needed, and a tab to end a name with spaces. */
function quoteName(name: string): string {
  const escaped = name.replace(/["\\]|[^ -~\u0080-\uffff]/g, (character) =>
    /["\\]/.test(character)
      ? `\\${character}`
      : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
