/** Looks over a project that has no configuration yet, from the current folder. */
import { statSync } from "node:fs";
import { extname } from "node:path";
import type { StyleName } from "../../format/options/style.js";
import { formatFile } from "../../format/pipeline/format-file.js";
import { slashedRelative } from "../../host/system/paths.js";
import { walkFolder } from "../../host/system/walk-folder.js";
import { isGenerated } from "../../syntax/source/generated.js";
import { lineAt } from "../../syntax/source/header.js";
import { identify, isFoundBySearch } from "../../syntax/source/kind.js";
import { MOST_SAMPLE_BYTES, readOrEmpty, type SampleFile } from "./sample.js";

export interface Layout {
  style: StyleName;
  paper: number;
  indent: number;
}

/** How many lines that layout would remove from the files, and add to them. */
export function changedLines(files: readonly SampleFile[], layout: Layout): number {
  let count = 0;
  for (const { path, bytes } of files) {
    const { output, changed } = formatFile(bytes, { ...layout, filepath: path });
    if (changed) count += countUnshared(linesIn(bytes), linesIn(output));
  }
  return count;
}

export function lineCount(files: readonly SampleFile[]): number {
  return files.reduce((sum, { bytes }) => sum + linesIn(bytes).length - 1, 0);
}

function linesIn(bytes: Uint8Array): string[] {
  return Buffer.from(bytes).toString("latin1").split("\n");
}

function countUnshared(before: string[], after: string[]): number {
  const surplus = new Map<string, number>();
  for (const line of before) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of after) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  return [...surplus.values()].reduce((sum, count) => sum + Math.abs(count), 0);
}

const OTHER_ENDINGS = [".yrl", ".xrl", ".config", ".script", ".appup", ".rel", ".spec", ".schema"];

/**
 * Patterns for the Erlang files that a search passes over: a glob where every file with that ending
 * can be formatted, and otherwise the names of those that can.
 */
export function otherErlangFiles(isSettled: (path: string) => boolean): string[] {
  const byEnding = new Map<string, string[]>();
  for (const path of walkFolder(".", () => {})) {
    const ending = extname(path);
    const isCandidate = ending === "" ? isEscript(path) : OTHER_ENDINGS.includes(ending);
    if (!isCandidate || isFoundBySearch(path) || isSettled(path)) continue;
    if (isGenerated(readOrEmpty(path))) continue;
    byEnding.set(ending, [...(byEnding.get(ending) ?? []), slashedRelative(".", path)]);
  }
  return [...byEnding].flatMap(([ending, paths]) => {
    const sound = paths.filter(
      (filepath) => formatFile(readOrEmpty(filepath), { filepath }).diagnostics.length === 0,
    );
    return ending !== "" && sound.length === paths.length ? [`**/*${ending}`] : sound;
  });
}

/** One that holds compiled code, as rebar3 does, has nothing to format. */
function isEscript(path: string): boolean {
  const bytes = statSync(path).size <= MOST_SAMPLE_BYTES ? readOrEmpty(path) : new Uint8Array();
  return /^#!.*\bescript\b/.test(lineAt(bytes, 0)) && identify(bytes, path).kind !== "archive";
}
