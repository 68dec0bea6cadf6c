/**
 * The terms that a guard computes with. Here an integer is always a bigint, and a string a list.
 */
import { isKind, type Term } from "../../syntax/terms/term.js";

/** Erlang would raise an exception. */
export class Raised extends Error {}
/** The preprocessor refuses the condition, or its value depends on the machine. */
export class CannotTell extends Error {}

export function raise(): never {
  throw new Raised();
}

export function giveUp(): never {
  throw new CannotTell();
}

/** The value of `self()`, and so the only pid that a condition can have. */
export const SELF: Term = { kind: "code" };
/** The value of `node()`: an atom that is no boolean, and whose name is not known. */
export const NODE: Term = { kind: "code" };

/** Beyond about this, the release and the machine decide whether a value fits. */
export const MOST_BITS = 4_000_000;

export function isAtom(term: Term): boolean {
  return typeof term === "string" || term === NODE;
}

export function isNumber(term: Term): boolean {
  return typeof term === "bigint" || isKind(term, "float");
}

export function asBoolean(term: Term): boolean {
  return term === "true" || (term === "false" ? false : raise());
}

export function asInteger(term: Term): bigint {
  return typeof term === "bigint" ? term : raise();
}

/** Of any number that a float can hold. */
export function asFloat(term: Term): number {
  return isKind(term, "float") ? term.value : finite(Number(asInteger(term)));
}

export function floatOf(value: number): Term {
  return { kind: "float", value: finite(value) };
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : raise();
}

/** The elements of a tuple, or the keys and values of a map in turn. */
export function itemsOf(term: Term, kind: "tuple" | "map"): Term[] {
  return isKind(term, kind) ? term.items : raise();
}

/** The elements of a list, and what ends it. Any other term is such an end by itself. */
export function cellsOf(term: Term): { items: Term[]; tail: Term } {
  if (Array.isArray(term)) return { items: term, tail: [] };
  return isKind(term, "improper") ? term : { items: [], tail: term };
}

/** A bit string as a text of `0` and `1`. */
export function digitsOf(term: Term): string {
  if (!isKind(term, "bits")) raise();
  const digits = digitsOfBytes(term.bytes);
  return digits.slice(0, digits.length - 8 + term.lastBits);
}

export function digitsOfBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");
}

export function bitsOf(digits: string): Term {
  const bytes = Uint8Array.from(digits.match(/.{1,8}/g) ?? [], (byte) =>
    Number.parseInt(byte.padEnd(8, "0"), 2),
  );
  return { kind: "bits", bytes, lastBits: digits.length % 8 || 8 };
}
