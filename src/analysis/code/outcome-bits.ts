/** What may come of running some code, as bits that flow from a function to its callers. */

/**
 * What a value is known to be: a type that `is_` tests for, one of three atoms, or `other`, which may be
 * of any type. None of them is `{'EXIT', _}`.
 */
export const VALUE_KINDS = [
  "integer",
  "float",
  "atom",
  "list",
  "binary",
  "map",
  "pid",
  "tuple",
  "true",
  "false",
  "ok",
  "other",
] as const;
export type ValueKind = (typeof VALUE_KINDS)[number];

/** An error has no bit, since any code may raise one. */
export const OUTCOME_NAMES = [
  ...VALUE_KINDS,
  "any",
  // A throw or an exit that is in sight, and one that code out of sight may make.
  "throws",
  "exits",
  "mayThrow",
  "mayExit",
] as const;
export type OutcomeName = (typeof OUTCOME_NAMES)[number];

export function bitsOf(...names: readonly OutcomeName[]): number {
  return names.reduce((bits, name) => bits | (1 << OUTCOME_NAMES.indexOf(name)), 0);
}

export function namesIn(bits: number): OutcomeName[] {
  return OUTCOME_NAMES.filter((name) => bits & bitsOf(name));
}

export const ANY_VALUE = bitsOf("any");
export const VALUES = bitsOf(...VALUE_KINDS, "any");
export const THROWS = bitsOf("throws", "mayThrow");
export const EXITS = bitsOf("exits", "mayExit");
/** Of code that is out of sight. */
export const UNSEEN = bitsOf("any", "mayThrow", "mayExit");

export function kindOfAtom(value: string): ValueKind {
  return value === "true" || value === "false" || value === "ok" ? value : "atom";
}

/** For each `is_` test that no `{'EXIT', _}` passes: the kinds of which every value passes it. */
export const KINDS_OF_TYPES: ReadonlyMap<string, readonly ValueKind[]> = new Map([
  ["integer", ["integer"]],
  ["float", ["float"]],
  ["number", ["integer", "float"]],
  ["atom", ["atom", "true", "false", "ok"]],
  ["boolean", ["true", "false"]],
  ["list", ["list"]],
  ["binary", ["binary"]],
  ["map", ["map"]],
  ["pid", ["pid"]],
]);
