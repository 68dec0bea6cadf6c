/**
 * Formatting changes little but white space. So the words and signs of the two texts are matched,
 * which is quick however many lines differ, and only what lies between them is edited.
 */

import type { TextEdit } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { load } from "../host/system/packaging.js";

const PIECE = /\w+|\S/gu;
/** The search is quadratic in the pieces that differ. Past this many, only the ends are matched. */
const MOST_DIFFERENCES = 1000;
/** Editors apply edits one by one. Past this many, neighbours are joined. */
const MOST_EDITS = 5000;

/** `start` to `end` of the old text becomes `newStart` to `newEnd` of the new one. */
interface Change {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** Edits that turn the document into `after`: in order, apart, and splitting no character or CRLF. */
export function smallEdits(document: TextDocument, after: string): TextEdit[] {
  const before = document.getText();
  if (before === after) return [];
  return joinNeighbours(changesBetween(before, after)).map(({ start, end, newStart, newEnd }) => ({
    range: { start: document.positionAt(start), end: document.positionAt(end) },
    newText: after.slice(newStart, newEnd),
  }));
}

function changesBetween(before: string, after: string): Change[] {
  const changes: Change[] = [];
  const [oldPieces, newPieces] = [piecesOf(before), piecesOf(after)];
  let [start, newStart] = [0, 0];
  const closeGap = (end: number, newEnd: number) => {
    if (before.slice(start, end) === after.slice(newStart, newEnd)) return;
    changes.push(trim({ start, end, newStart, newEnd }, before, after));
  };
  for (const [oldIndex, newIndex] of matches(oldPieces.texts, newPieces.texts)) {
    const [end, newEnd] = [oldPieces.starts[oldIndex], newPieces.starts[newIndex]];
    closeGap(end, newEnd);
    start = end + oldPieces.texts[oldIndex].length;
    newStart = newEnd + newPieces.texts[newIndex].length;
  }
  closeGap(before.length, after.length);
  return changes;
}

function piecesOf(text: string): { texts: string[]; starts: number[] } {
  const texts: string[] = [];
  const starts: number[] = [];
  for (const match of text.matchAll(PIECE)) {
    texts.push(match[0]);
    starts.push(match.index);
  }
  return { texts, starts };
}

/** The indexes of the pieces that the two have in common, rising. */
function* matches(before: string[], after: string[]): Generator<[number, number]> {
  const runs = load("diff").diffArrays(before, after, { maxEditLength: MOST_DIFFERENCES });
  if (runs === undefined) return yield* matchesAtEnds(before, after);
  let [oldIndex, newIndex] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) newIndex += count;
    else if (removed) oldIndex += count;
    else for (let done = 0; done < count; done++) yield [oldIndex++, newIndex++];
  }
}

function* matchesAtEnds(before: string[], after: string[]): Generator<[number, number]> {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  for (; head < most && before[head] === after[head]; head++) yield [head, head];
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  for (; tail > 0; tail--) yield [before.length - tail, after.length - tail];
}

/** Leaves out what the two sides share at either end. */
function trim({ start, end, newStart, newEnd }: Change, before: string, after: string): Change {
  const most = Math.min(end - start, newEnd - newStart);
  let [head, tail] = [0, 0];
  while (head < most && before[start + head] === after[newStart + head]) head++;
  if (splitsPair(before, start + head) || splitsPair(after, newStart + head)) head--;
  while (head + tail < most && before[end - tail - 1] === after[newEnd - tail - 1]) tail++;
  if (splitsPair(before, end - tail) || splitsPair(after, newEnd - tail)) tail--;
  return { start: start + head, end: end - tail, newStart: newStart + head, newEnd: newEnd - tail };
}

function splitsPair(text: string, offset: number): boolean {
  if (offset === 0) return false;
  return text.startsWith("\r\n", offset - 1) || (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}

function joinNeighbours(changes: Change[]): Change[] {
  const size = Math.ceil(changes.length / MOST_EDITS);
  const joined: Change[] = [];
  for (let first = 0; first < changes.length; first += size) {
    const { end, newEnd } = changes[Math.min(first + size, changes.length) - 1];
    joined.push({ ...changes[first], end, newEnd });
  }
  return joined;
}
