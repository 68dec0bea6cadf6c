/** The lead byte of U+0300, the first character that can combine with another. */
const FIRST_COMBINING_LEAD = 0xcc;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let segmenter: Intl.Segmenter | undefined;

/** The number of user-perceived characters in one line of UTF-8. */
export function textWidth(bytes: Uint8Array, start: number, end: number): number {
  let codePoints = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] >= FIRST_COMBINING_LEAD) return countGraphemes(bytes.subarray(start, end));
    if ((bytes[at] & 0xc0) !== 0x80) codePoints++;
  }
  return codePoints;
}

/** Segmenting takes quadratic time in V8, so long text goes through it in slices. */
const SLICE = 256;

function countGraphemes(bytes: Uint8Array): number {
  segmenter ??= new Intl.Segmenter();
  const text = decoder.decode(bytes);
  let count = 0;
  for (let start = 0; start < text.length; ) {
    const segments = [...segmenter.segment(text.slice(start, start + SLICE))];
    // The slice may have cut its last two segments short: they are read again with the next one.
    const whole = start + SLICE < text.length ? Math.max(1, segments.length - 2) : segments.length;
    count += whole;
    start += segments[whole]?.index ?? SLICE;
  }
  return count;
}
