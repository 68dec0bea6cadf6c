/** Looks over a project that has no configuration yet, from the current folder. */
import { readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { formatFile } from "../../format/format-file.js";
import type { StyleName } from "../../options/style.js";
import { lineAt } from "../../source/header.js";
import { identify, isFoundBySearch } from "../../source/kind.js";
import { slashedRelative } from "../../system/paths.js";
import type { FoundFile } from "../select/find-files.js";
import { walkFolder } from "../select/walk-folder.js";

export const USUAL_PAPERS = [100, 80, 120];
/** Enough to tell the styles apart, in a few seconds. */
const MOST_SAMPLE_BYTES = 1 << 20;

export interface Trial {
  style: StyleName;
  paper: number;
  /** Lines removed and lines added. */
  changedLines: number;
}

export interface Trials {
  /** In the order of the styles and the papers given. */
  trials: Trial[];
  fileCount: number;
  lineCount: number;
}

/** Formats the files, or an even sample of a large project's, in each style on each paper. */
export function tryStyles(files: FoundFile[], styles: StyleName[], papers: number[]): Trials {
  const step = Math.ceil(files.reduce((sum, { size }) => sum + size, 1) / MOST_SAMPLE_BYTES);
  const trials = styles.flatMap((style) =>
    papers.map((paper) => ({ style, paper, changedLines: 0 })),
  );
  const sample = files.filter((_, at) => at % step === 0);
  let lineCount = 0;
  for (const { path } of sample) {
    const input = readOrEmpty(path);
    const lines = linesIn(input);
    lineCount += lines.length - 1;
    for (const trial of trials) {
      const { style, paper } = trial;
      const { output, changed } = formatFile(input, { style, paper, filepath: path });
      if (changed) trial.changedLines += countUnshared(lines, linesIn(output));
    }
  }
  return { trials, fileCount: sample.length, lineCount };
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

/** `platen fmt` will report a file that cannot be read. */
function readOrEmpty(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch {
    return new Uint8Array();
  }
}
