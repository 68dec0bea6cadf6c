/** Measures the paper and the indent that code is written with. */
import { sep } from "node:path";
import { textWidth } from "../../common/width.js";
import { shownColumn } from "../../syntax/positions.js";
import { decodeFile } from "../../syntax/source/encoding.js";
import type { FileKind } from "../../syntax/source/kind.js";
import { type Clue, type Clues, commonest } from "./clues.js";
import type { SampleFile } from "./sample.js";

export const USUAL_PAPERS = [80, 100, 120];
/** Every project has a few long strings, which say nothing of the width that it keeps to. */
const MOST_WIDER_SHARE = 0.01;
/** Code that never gets this wide has met no margin. */
const TELLING_WIDTH = 60;
/** A body that starts further in is lined up with something. */
const DEEPEST_INDENT = 8;

/** A file of terms has long addresses and paths, and no functions. */
const CODE_KINDS: readonly FileKind[] = ["module", "header", "escript"];
const FUNCTION_HEAD = /^[a-z'].*->\s*(%.*)?$/;

export function measureCode(files: readonly SampleFile[]): Clues {
  const texts = files.map(codeLinesOf);
  // Samples and test data are often other people's code, in many small functions.
  const product = texts.filter((_, at) => isProduct(files[at].path)).flat();
  const all = texts.flat();
  return { paper: measurePaper(all), indent: measureIndent(product) ?? measureIndent(all) };
}

function isProduct(path: string): boolean {
  const folders = path.split(sep).slice(0, -1);
  return folders.includes("src") && !folders.some((name) => /^tests?\b/.test(name));
}

/** Without blank lines and comment lines, which no style wraps. */
function codeLinesOf({ path, bytes }: SampleFile): string[] {
  const file = decodeFile(bytes, path);
  if ("refusal" in file || !CODE_KINDS.includes(file.kind)) return [];
  const lines = new TextDecoder().decode(file.source).split("\n");
  return lines.map((line) => line.trimEnd()).filter((line) => /^\s*[^\s%]/.test(line));
}

/** The narrowest usual paper that all but a few lines fit. */
function measurePaper(lines: readonly string[]): Clue | undefined {
  const widths = lines.map(widthOf);
  const shareOver = (paper: number) => widths.filter((each) => each > paper).length / widths.length;
  if (!widths.some((width) => width > TELLING_WIDTH)) return undefined;
  const value =
    USUAL_PAPERS.find((paper) => shareOver(paper) <= MOST_WIDER_SHARE) ?? Math.max(...USUAL_PAPERS);
  return { value, origin: `measured: ${percent(1 - shareOver(value))} of the lines of code fit` };
}

/** A function's body is one level in, whatever the style does with the levels below it. */
function measureIndent(lines: readonly string[]): Clue | undefined {
  const bodies = lines.filter((_, at) => at > 0 && FUNCTION_HEAD.test(lines[at - 1]));
  // A tab is as wide as each reader likes.
  const clues = bodies
    .map((line) => ({ value: /^ +(?=\S)/.exec(line)?.[0].length ?? 0, origin: "" }))
    .filter(({ value }) => value > 0 && value <= DEEPEST_INDENT);
  const value = commonest(clues)?.value;
  if (value === undefined) return undefined;
  const share = clues.filter((each) => each.value === value).length / bodies.length;
  return { value, origin: `measured: ${percent(share)} of the function bodies have it` };
}

function widthOf(line: string): number {
  const bytes = Buffer.from(line);
  return shownColumn(bytes, bytes.length, textWidth);
}

/** Rounded down, so that 100% means all. */
function percent(share: number): string {
  return `${Math.floor(share * 1000) / 10}%`;
}
