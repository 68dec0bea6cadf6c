/**
 * Long lists of small natural numbers, as text. A project has millions, and they take a byte or two
 * each this way: in memory, between threads and in the cache. No character needs an escape in JSON.
 */

const BITS = 5;
const BASE = 1 << BITS;
/** The character for 0 as the last digit of a number, and as any other. The lowest comes first. */
const LAST = "#".charCodeAt(0);
const MORE = "]".charCodeAt(0);

const decoder = new TextDecoder();

export function packNumbers(numbers: readonly number[]): string {
  const bytes = new Uint8Array(numbers.length * Math.ceil(31 / BITS));
  let length = 0;
  for (let rest of numbers) {
    for (; rest >= BASE; rest >>= BITS) bytes[length++] = MORE + (rest % BASE);
    bytes[length++] = LAST + rest;
  }
  return decoder.decode(bytes.subarray(0, length));
}

export function unpackNumbers(text: string): number[] {
  const numbers: number[] = [];
  for (let at = 0, value = 0, shift = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= MORE) {
      value |= (code - MORE) << shift;
      shift += BITS;
    } else {
      numbers.push(value | ((code - LAST) << shift));
      value = shift = 0;
    }
  }
  return numbers;
}
