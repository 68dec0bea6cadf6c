/** How a file would change: as a patch, or as runs of lines. */
import type { StructuredPatchHunk } from "diff";
import { load } from "../host/system/packaging.js";

/** The search for the smallest diff is quadratic. Past this many edits, one hunk has the file. */
const MOST_PATCH_EDITS = 4000;

/** A patch for `git apply`, exact to the byte whatever the file's encoding and line endings. */
export function unifiedDiff(name: string, before: Uint8Array, after: Uint8Array): Uint8Array {
  const [oldText, newText] = [before, after].map((bytes) => Buffer.from(bytes).toString("latin1"));
  const options = { context: 3, maxEditLength: MOST_PATCH_EDITS };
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

/** The search for the smallest diff is quadratic. Past this many edits, there is one run. */
const MOST_EDITS = 2000;

/** Adjacent lines that would change, counted from 1 in the text before formatting. */
export interface ChangedRun {
  line: number;
  endLine: number;
}

/** For two texts that differ. New lines count against the line that they would come before. */
export function changedRuns(before: Uint8Array, after: Uint8Array): ChangedRun[] {
  const [oldLines, newLines] = [before, after].map(linesOf);
  const changes = load("diff").diffArrays(oldLines, newLines, { maxEditLength: MOST_EDITS });
  const lastLine = Math.max(1, oldLines.length);
  if (changes === undefined) {
    const first = oldLines.findIndex((text, index) => text !== newLines[index]);
    return [{ line: first < 0 ? lastLine : first + 1, endLine: lastLine }];
  }

  const runs: ChangedRun[] = [];
  let next = 1;
  for (const [index, { added, removed, count }] of changes.entries()) {
    if (removed || (added && !changes[index - 1]?.removed)) {
      const line = Math.min(next, lastLine);
      const endLine = removed ? next + count - 1 : line;
      const previous = runs.at(-1);
      if (previous && line <= previous.endLine + 1) previous.endLine = endLine;
      else runs.push({ line, endLine });
    }
    if (!added) next += count;
  }
  return runs;
}

/** Each with its line ending, and one character for each byte, so that any encoding is exact. */
function linesOf(bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes).toString("latin1");
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
