import { expect, test } from "vitest";
import { ByteBuffer, sameWords, wordsOf } from "../../src/common/byte-buffer.js";

const PLACES = [0, 1, 2, 3, 5];
const LENGTHS = Array.from({ length: 14 }, (_, length) => length);

test("sameWords sees each bit of a run, and none outside it", () => {
  const wrong = [];
  for (const length of LENGTHS) {
    const run = Array.from({ length }, (_, at) => 200 - 13 * at);
    for (const leftStart of PLACES) {
      for (const rightStart of PLACES) {
        const left = Uint8Array.from([...Array(leftStart).fill(0), ...run]);
        const right = Uint8Array.from([...Array(rightStart).fill(255), ...run, 255]);
        const isSame = () =>
          sameWords(wordsOf(left), leftStart, wordsOf(right), rightStart, length);
        if (!isSame()) wrong.push({ length, leftStart, rightStart });
        for (let bit = 0; bit < 8 * length; bit++) {
          right[rightStart + (bit >> 3)] ^= 1 << (bit & 7);
          if (isSame()) wrong.push({ length, leftStart, rightStart, bit });
          right[rightStart + (bit >> 3)] ^= 1 << (bit & 7);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
});

test.each(LENGTHS)("a buffer repeats a byte %i times at its very end", (count) => {
  const buffer = new ByteBuffer(4);
  buffer.push(1);
  buffer.repeat(0xa0, count);
  buffer.push(2);
  expect([...buffer.view()]).toEqual([1, ...Array(count).fill(0xa0), 2]);
});
