import { expect, test } from "vitest";
import { ByteBuffer, sameBytes } from "../../src/common/byte-buffer.js";

const LENGTHS = [0, 1, 7, 8, 9, 96, 97, 104, 111];

test.each(LENGTHS)("sameBytes sees each of %i bytes, and none round them", (length) => {
  const run = Array.from({ length }, (_, at) => 255 - at);
  const left = Uint8Array.from([0, ...run]);
  const right = Uint8Array.from([1, 1, 1, ...run, 1]);
  const isSame = (other) => sameBytes(left, 1, 1 + length, other, 3, 3 + length);
  expect(isSame(right)).toBe(true);
  expect(run.filter((byte, at) => isSame(right.with(3 + at, byte ^ 0x80)))).toEqual([]);
});

test.each(LENGTHS)("a buffer repeats a byte %i times at its very end", (count) => {
  const buffer = new ByteBuffer(4);
  buffer.push(1);
  buffer.repeat(0xa0, count);
  buffer.push(2);
  expect([...buffer.view()]).toEqual([1, ...Array(count).fill(0xa0), 2]);
});
