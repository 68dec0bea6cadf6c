/** Term files that a release tool expands with mustache, to which any `{{` opens a tag. */
import { ByteBuffer } from "../../common/byte-buffer.js";
import { byteText } from "../../common/utf8.js";
import { Byte } from "../characters.js";
import { scanForm } from "../scanner.js";
import { Token } from "../token.js";
import { Tokens } from "../tokens.js";

const TAG = /\{\{\{\s*[\w.@-]+\s*\}\}\}|\{\{&?\s*[\w.@-]+\s*\}\}/g;
/** A section, a partial, a comment or new delimiters: what the terms are depends on the expansion. */
const STRUCTURE = /\{\{(?:[#^/>]\s*[\w.@-]+\s*|![^}]*|=\s*\S+\s+\S+\s*=)\}\}/;
const VARIABLE = /\$\{[A-Za-z_]\w*(?::?[-=][^}\n]*)?\}/g;

interface Span {
  start: number;
  end: number;
}

/** Terms such as `{{127, 0, 0, 1}, 80}` show that the file is not expanded, whatever its strings hold. */
export function isTemplate(source: Uint8Array): boolean {
  const text = byteText(source);
  if (STRUCTURE.test(text)) return true;
  if (text.search(TAG) < 0) return false;
  const { tags, strayOpenings } = readBraces(source);
  return tags.length > 0 || strayOpenings === 0;
}

/** The offset of the first tag that makes terms come or go, or -1. */
export function findStructureTag(source: Uint8Array): number {
  return byteText(source).search(STRUCTURE);
}

/** Whether a `{{name}}` or a `${NAME}` stands in the code of these tokens, not in a literal. */
export function hasPlaceholder({ source, starts, ends, count }: Tokens): boolean {
  const text = byteText(source.subarray(starts[0], ends[count - 1]));
  const offsets = new Set(starts.subarray(0, count));
  const matches = [...text.matchAll(TAG), ...text.matchAll(VARIABLE)];
  return matches.some(({ index }) => offsets.has(starts[0] + index));
}

/** Whether mustache finds the same tags in both, and as many `{{` that open none. */
export function hasSameTags(before: Uint8Array, after: Uint8Array): boolean {
  const describe = (source: Uint8Array) =>
    JSON.stringify([byteText(source).match(TAG), readBraces(source).strayOpenings]);
  return describe(before) === describe(after);
}

/**
 * `layout`, which has the braces of `original`, with its tags as they were written and with a
 * space between braces that must not come to touch.
 *
 *     { {a}, {{ b }} }    not    {{a}, {{b}}}
 */
export function withTagsOf(original: Uint8Array, layout: Uint8Array): Uint8Array {
  const { offsets: written, tags } = readBraces(original);
  const { offsets: printed } = readBraces(layout);
  const tagEnds = new Map(tags.map(({ start, end }) => [start, end]));
  const output = new ByteBuffer(layout.length + 64);
  const wereJoined = (left: number) =>
    printed[left] + 1 === printed[left + 1] && written[left] + 1 !== written[left + 1];
  /** For each open brace, whether a space follows it. Its partner gets one too. */
  const isSpaced: boolean[] = [];
  let copied = 0;
  let afterTag = -1;
  for (let brace = 0; brace < printed.length; brace++) {
    const at = printed[brace];
    output.append(layout, copied, at);
    const tagEnd = tagEnds.get(written[brace]);
    if (tagEnd !== undefined) {
      output.append(original, written[brace], tagEnd);
      while (written[brace + 1] < tagEnd) brace++;
      afterTag = brace + 1;
    } else if (layout[at] === Byte.OpenBrace) {
      isSpaced.push(wereJoined(brace) && layout[at + 1] === Byte.OpenBrace);
      output.push(Byte.OpenBrace);
      if (isSpaced.at(-1)) output.push(Byte.Space);
    } else {
      const needsSpace = isSpaced.pop() || (brace === afterTag && wereJoined(brace - 1));
      if (needsSpace && layout[at - 1] > Byte.Space) output.push(Byte.Space);
      output.push(Byte.CloseBrace);
    }
    copied = printed[brace] + 1;
  }
  output.append(layout, copied, layout.length);
  return output.view();
}

/** The braces outside literals and comments, the tags that they make, and the other `{{`. */
function readBraces(source: Uint8Array) {
  const offsets: number[] = [];
  const tokens = new Tokens();
  for (
    let end = scanForm(source, 0, tokens);
    tokens.count > 0;
    end = scanForm(source, end, tokens)
  ) {
    for (let index = 0; index < tokens.count; index++) {
      const kind = tokens.kinds[index];
      if (kind === Token.OpenBrace || kind === Token.CloseBrace) offsets.push(tokens.starts[index]);
    }
  }
  const inCode = new Set(offsets);
  const tags = [...byteText(source).matchAll(TAG)]
    .filter(({ index }) => inCode.has(index))
    .map(({ index, 0: text }): Span => ({ start: index, end: index + text.length }));
  const tagStarts = new Set(tags.map(({ start }) => start));
  const opensPair = (at: number) =>
    source[at] === Byte.OpenBrace && source[at + 1] === Byte.OpenBrace;
  const strays = offsets.filter(
    (at) => opensPair(at) && ![at - 1, at, at + 1].some((near) => tagStarts.has(near)),
  );
  return { offsets, tags, strayOpenings: strays.length };
}
