/** Larger copies of the arrays that a pass works in. */

/** So short that the first forms outgrow it. V8 drops its optimised code when a field first changes. */
export const FIRST_LENGTH = 16;

/** The pages of an array cost nothing until they are used, while each outgrown one does until it is collected. */
const GROWTH = 8;
/** Beyond this length, address space counts too. */
const LARGE = 1 << 24;

export function grownLength(length: number): number {
  return length * (length < LARGE ? GROWTH : 2);
}

export function moreNumbers(array: Int32Array): Int32Array {
  const larger = new Int32Array(grownLength(array.length));
  larger.set(array);
  return larger;
}

export function moreBytes(array: Uint8Array): Uint8Array {
  const larger = new Uint8Array(grownLength(array.length));
  larger.set(array);
  return larger;
}
