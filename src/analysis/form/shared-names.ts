/**
 * One string for each name that a thread has met. A map has then hashed it once, and it keeps no
 * source alive, as a piece that is cut from a text would.
 */

const FIRST_SLOTS = 1 << 12;

let names: (string | undefined)[] = new Array(FIRST_SLOTS).fill(undefined);
let hashes = new Int32Array(FIRST_SLOTS);
let count = 0;

/** The bytes from `start` to `end`, which are ASCII and few. */
export function sharedName(source: Uint8Array, start: number, end: number): string {
  let hash = 0;
  for (let at = start | 0; at < end; at++) hash = Math.imul(hash ^ source[at], 0x01000193);
  hash ^= hash >>> 15;
  const mask = hashes.length - 1;
  let slot = hash & mask;
  for (let name = names[slot]; name !== undefined; name = names[slot]) {
    if (hashes[slot] === hash && spells(name, source, start, end)) return name;
    slot = (slot + 1) & mask;
  }
  const name: string = Reflect.apply(String.fromCharCode, undefined, source.subarray(start, end));
  names[slot] = name;
  hashes[slot] = hash;
  if (++count > mask >> 1) grow();
  return name;
}

function spells(name: string, source: Uint8Array, start: number, end: number): boolean {
  const length = (end - start) | 0;
  if (name.length !== length) return false;
  for (let at = 0; at < length; at++) if (name.charCodeAt(at) !== source[start + at]) return false;
  return true;
}

function grow(): void {
  const [oldNames, oldHashes] = [names, hashes];
  names = new Array(2 * oldNames.length).fill(undefined);
  hashes = new Int32Array(names.length);
  const mask = names.length - 1;
  for (let at = 0; at < oldNames.length; at++) {
    if (oldNames[at] === undefined) continue;
    let slot = oldHashes[at] & mask;
    while (names[slot] !== undefined) slot = (slot + 1) & mask;
    names[slot] = oldNames[at];
    hashes[slot] = oldHashes[at];
  }
}
