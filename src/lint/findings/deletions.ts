/** Widens deletions by the white space that they would leave over. */
import type { Span } from "../../analysis/locations.js";

/** In order, and apart from each other. A span that is all of its lines takes them along. */
export function withLeftoverSpace(text: string, spans: readonly Span[]): Span[] {
  const widened = merged(
    spans.map((span) => withItsLines(text, span)),
    text,
  );
  return merged(
    widened.map((span) => withSpareBlankLines(text, span)),
    text,
  );
}

/** A comment after a form's dot is the form's, with the lines that stand under it. */
function withItsLines(text: string, { start, end }: Span): Span {
  if (text[end - 1] !== ".") return { start, end };
  const lineStart = text.lastIndexOf("\n", start - 1) + 1;
  const rest = /[ \t]*(?:%[^\r\n]*(?:\r?\n[ \t]{8,}%[^\r\n]*)*)?(\r?\n|$)|[ \t]*/y;
  rest.lastIndex = end;
  const [after, ending] = rest.exec(text) as RegExpExecArray;
  const before = text.slice(start === 0 ? 0 : lineStart, start);
  if (ending === undefined) return { start, end: end + after.length };
  if (before.trim() === "") return { start: start - before.length, end: end + after.length };
  const blanks = before.length - before.trimEnd().length;
  return { start: start - blanks, end: end + after.length - ending.length };
}

/** Between two blank stretches, or one and an end of the text, one of them goes too. */
function withSpareBlankLines(text: string, { start, end }: Span): Span {
  if (start > 0 && text[start - 1] !== "\n") return { start, end };
  const below = /(?:[ \t]*\r?\n)*/y;
  below.lastIndex = end;
  const next = end + (below.exec(text) as RegExpExecArray)[0].length;
  let previous = start;
  while (previous > 0 && /\s/.test(text[previous - 1])) previous--;
  previous = previous === 0 ? 0 : text.indexOf("\n", previous) + 1;
  if (next === text.length) return { start: previous, end: next };
  return { start, end: previous < start || start === 0 ? next : end };
}

/** Whole lines with only blank ones between them are one span. */
function merged(spans: readonly Span[], text: string): Span[] {
  const result: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    const touches =
      last &&
      (start <= last.end ||
        (text[last.end - 1] === "\n" && text.slice(last.end, start).trim() === ""));
    if (last && touches) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}
