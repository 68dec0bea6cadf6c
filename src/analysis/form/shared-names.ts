/**
 * One string for each name that a thread has met. A map has then hashed it once, and it keeps no
 * source alive, as a piece that is cut from a text would.
 */

const names: string[] = [""];
/** Pairs of a hash and an index into `names`, which is 0 in a free slot. At most half are taken. */
let slots = new Int32Array(1 << 13);

/** The bytes from `start` to `end`, which are ASCII and few. */
export function sharedName(source: Uint8Array, start: number, end: number): string {
  // `| 0` tells the executable's compiler that a number is a small integer.
  const from = start | 0;
  const length = (end - from) | 0;
  let hash = 0;
  for (let at = 0; at < length; at++) hash = ((hash << 7) + (hash >>> 25) + hash + source[from + at]) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b);
  const table = slots;
  let slot = firstSlot(hash, table);
  for (; table[slot + 1] !== 0; slot = (slot + 2) & (table.length - 1)) {
    if (table[slot] !== hash) continue;
    const name = names[table[slot + 1]];
    let same = 0;
    while (same < length && name.charCodeAt(same) === source[from + same]) same++;
    if (same === length && name.length === length) return name;
  }
  const name: string = Reflect.apply(String.fromCharCode, undefined, source.subarray(start, end));
  table[slot] = hash;
  table[slot + 1] = names.push(name) - 1;
  if (names.length > table.length >> 2) grow();
  return name;
}

function firstSlot(hash: number, table: Int32Array): number {
  return (hash >>> 8) & (table.length - 2);
}

function grow(): void {
  const old = slots;
  slots = new Int32Array(2 * old.length);
  for (let at = 0; at < old.length; at += 2) {
    if (old[at + 1] === 0) continue;
    let slot = firstSlot(old[at], slots);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
    slots[slot] = old[at];
    slots[slot + 1] = old[at + 1];
  }
}
