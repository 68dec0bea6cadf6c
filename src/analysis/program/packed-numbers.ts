/**
 * Long lists of integers, as text. A project has millions. Each is written as its distance from the one
 * before, and so takes a byte or two: in memory, between threads and in the cache. No character needs
 * an escape in JSON.
 */

const BITS = 5;
const BASE = 1 << BITS;
/** The character for 0 as the last digit of a number, and as any other. The lowest comes first. */
const LAST = "#".charCodeAt(0);
const MORE = "]".charCodeAt(0);

const decoder = new TextDecoder();
let room = new Uint8Array(1 << 12);

/** The number of each item. No two lie more than 2^30 apart. */
export function packNumbers<Item>(
  items: readonly Item[],
  numberOf: (item: Item) => number,
): string {
  if (items.length === 0) return "";
  const most = items.length * Math.ceil(31 / BITS);
  if (room.length < most) room = new Uint8Array(2 * most);
  const bytes = room;
  let length = 0;
  for (let at = 0, previous = 0; at < items.length; at++) {
    const distance = (numberOf(items[at]) - previous) | 0;
    previous = (previous + distance) | 0;
    // The lowest bit is the sign.
    let rest = (distance << 1) ^ (distance >> 31);
    for (; rest >= BASE; rest >>= BITS) bytes[length++] = MORE + (rest & (BASE - 1));
    bytes[length++] = LAST + rest;
  }
  return decoder.decode(bytes.subarray(0, length));
}

export function unpackNumbers(text: string): number[] {
  const numbers: number[] = [];
  for (let at = 0, value = 0, shift = 0, previous = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= MORE) {
      value |= (code - MORE) << shift;
      shift += BITS;
    } else {
      value |= (code - LAST) << shift;
      previous += (value >> 1) ^ -(value & 1);
      numbers.push(previous);
      value = shift = 0;
    }
  }
  return numbers;
}
