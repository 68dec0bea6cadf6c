import { load } from "./lazy-modules.js";
import { linesOf } from "./lines.js";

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
