/** Sets of vertices and of edges, as sorted numbers: a large project has half a million calls. */

export type NumberSet = Readonly<Float64Array>;

/** More vertices than any project has, and few enough that a pair of them is an exact number. */
const VERTICES = 2 ** 26;

export const edge = (from: number, to: number): number => from * VERTICES + to;
export const callerOf = (pair: number): number => Math.floor(pair / VERTICES);
export const calleeOf = (pair: number): number => pair % VERTICES;

export function setOf(numbers: Iterable<number>): NumberSet {
  return Float64Array.from(numbers)
    .sort()
    .filter((number, at, all) => at === 0 || number !== all[at - 1]);
}

export function has(set: NumberSet, number: number): boolean {
  let [low, high] = [0, set.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (set[middle] < number) low = middle + 1;
    else high = middle;
  }
  return set[low] === number;
}

export function union(one: NumberSet, other: NumberSet): NumberSet {
  const both = new Float64Array(one.length + other.length);
  both.set(one);
  both.set(other, one.length);
  return setOf(both);
}

export function intersection(one: NumberSet, other: NumberSet): NumberSet {
  return one.filter((number) => has(other, number));
}

export function difference(one: NumberSet, other: NumberSet): NumberSet {
  return one.filter((number) => !has(other, number));
}
