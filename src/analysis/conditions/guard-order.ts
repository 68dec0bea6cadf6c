/** Erlang's order of terms, and maps, whose keys are kept in that order. */
import { codePoints, isKind, listOf, type Term } from "../../syntax/terms/term.js";
import {
  cellsOf,
  digitsOf,
  giveUp,
  isAtom,
  isNumber,
  itemsOf,
  NODE,
  SELF,
} from "./guard-values.js";

const TYPES = ["number", "atom", "pid", "tuple", "map", "nil", "list", "bits"] as const;

function typeOf(term: Term): (typeof TYPES)[number] {
  if (isNumber(term)) return "number";
  if (isAtom(term)) return "atom";
  if (term === SELF) return "pid";
  if (isKind(term, "tuple") || isKind(term, "map") || isKind(term, "bits")) return term.kind;
  return cellsOf(term).items.length === 0 ? "nil" : "list";
}

/**
 * Negative if `a` comes first, and 0 if the two are equal. The exact order is that of `=:=` and of
 * a map's keys: every integer comes before every float, and `-0.0` before `0.0`.
 */
export function compare(a: Term, b: Term, isExact: boolean): number {
  const type = typeOf(a);
  if (type !== typeOf(b)) return TYPES.indexOf(type) - TYPES.indexOf(typeOf(b));
  switch (type) {
    case "number":
      return compareNumbers(a, b, isExact);
    case "atom":
      if (a === b) return 0;
      return a === NODE || b === NODE ? giveUp() : compare(lettersOf(a), lettersOf(b), true);
    case "tuple":
      return compareBySize(itemsOf(a, type), itemsOf(b, type), isExact);
    case "map":
      return (
        compareBySize(keysOf(a), keysOf(b), true) ||
        compareBySize(valuesOf(a), valuesOf(b), isExact)
      );
    case "list":
      return compareLists(a, b, isExact);
    case "bits":
      return order(digitsOf(a), digitsOf(b));
    default:
      return 0;
  }
}

function order<Value extends string | number | bigint>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function lettersOf(atom: Term): Term {
  return codePoints(String(atom)).map(BigInt);
}

function compareNumbers(a: Term, b: Term, isExact: boolean): number {
  const [x, y] = [a, b].map((each) => (isKind(each, "float") ? each.value : (each as bigint)));
  if (!isExact) return order(x, y);
  if (typeof x !== typeof y) return typeof x === "bigint" ? -1 : 1;
  return order(x, y) || Number(Object.is(y, -0)) - Number(Object.is(x, -0));
}

function compareBySize(a: Term[], b: Term[], isExact: boolean): number {
  let result = a.length - b.length;
  for (let at = 0; result === 0 && at < a.length; at++) result = compare(a[at], b[at], isExact);
  return result;
}

function compareLists(a: Term, b: Term, isExact: boolean): number {
  const [x, y] = [cellsOf(a), cellsOf(b)];
  const shared = Math.min(x.items.length, y.items.length);
  const [restOfA, restOfB] = [x, y].map(({ items, tail }) => listOf(items.slice(shared), tail));
  return (
    compareBySize(x.items.slice(0, shared), y.items.slice(0, shared), isExact) ||
    compare(restOfA, restOfB, isExact)
  );
}

function keysOf(map: Term): Term[] {
  return itemsOf(map, "map").filter((_, at) => at % 2 === 0);
}

function valuesOf(map: Term): Term[] {
  return itemsOf(map, "map").filter((_, at) => at % 2 === 1);
}

export function valueAt(map: Term, key: Term): Term | undefined {
  const at = keysOf(map).findIndex((each) => compare(each, key, true) === 0);
  return at < 0 ? undefined : valuesOf(map)[at];
}

export function withValueAt(map: Term, key: Term, value: Term): Term {
  const items = [...itemsOf(map, "map")];
  let at = 0;
  while (at < items.length && compare(items[at], key, true) < 0) at += 2;
  const isThere = at < items.length && compare(items[at], key, true) === 0;
  items.splice(at, isThere ? 2 : 0, key, value);
  return { kind: "map", items };
}
