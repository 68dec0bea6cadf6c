/** The functions that a guard may call, as OTP 29 has them. */
import { isKind, isTuple, listOf, type Term } from "../../syntax/terms/term.js";
import type { Operations } from "./guard-operators.js";
import { compare, valueAt } from "./guard-order.js";
import {
  asFloat,
  asInteger,
  bitsOf,
  cellsOf,
  digitsOf,
  floatOf,
  isAtom,
  isNumber,
  itemsOf,
  NODE,
  raise,
  SELF,
} from "./guard-values.js";

/** No guard can make a fun, a port, a reference or a native record. */
const never = () => false;

export const GUARD_FUNCTIONS: Operations = {
  "is_atom/1": isAtom,
  "is_binary/1": (a) => isKind(a, "bits") && a.lastBits === 8,
  "is_bitstring/1": (a) => isKind(a, "bits"),
  "is_boolean/1": (a) => a === "true" || a === "false",
  "is_float/1": (a) => isKind(a, "float"),
  "is_function/1": never,
  "is_function/2": (_, arity) => asInteger(arity) < 0n && raise(),
  "is_integer/1": (a) => typeof a === "bigint",
  "is_integer/3": isIntegerBetween,
  "is_list/1": (a) => Array.isArray(a) || isKind(a, "improper"),
  "is_map/1": (a) => isKind(a, "map"),
  "is_number/1": isNumber,
  "is_pid/1": (a) => a === SELF,
  "is_port/1": never,
  "is_record/1": never,
  "is_record/2": hasTag,
  "is_record/3": isRecordOfSize,
  "is_reference/1": never,
  "is_tuple/1": isTuple,

  "abs/1": (a) => (typeof a === "bigint" ? (a < 0n ? -a : a) : floatOf(Math.abs(asFloat(a)))),
  "ceil/1": rounding(Math.ceil),
  "floor/1": rounding(Math.floor),
  "round/1": rounding((value) => Math.sign(value) * Math.round(Math.abs(value))),
  "trunc/1": rounding(Math.trunc),
  "float/1": (a) => floatOf(asFloat(a)),
  "max/2": (a, b) => (compare(a, b, false) < 0 ? b : a),
  "min/2": (a, b) => (compare(a, b, false) > 0 ? b : a),

  "hd/1": (list) => cellsOf(list).items[0] ?? raise(),
  "tl/1": tailOf,
  "length/1": (list) => (Array.isArray(list) ? BigInt(list.length) : raise()),

  "element/2": (index, tuple) => itemsOf(tuple, "tuple")[Number(asInteger(index)) - 1] ?? raise(),
  "tuple_size/1": (tuple) => BigInt(itemsOf(tuple, "tuple").length),
  "size/1": (a) => BigInt(isTuple(a) ? a.items.length : Math.floor(digitsOf(a).length / 8)),

  "is_map_key/2": (key, map) => valueAt(map, key) !== undefined,
  "map_get/2": (key, map) => valueAt(map, key) ?? raise(),
  "map_size/1": (map) => BigInt(itemsOf(map, "map").length / 2),

  "bit_size/1": (bits) => BigInt(digitsOf(bits).length),
  "byte_size/1": (bits) => BigInt(Math.ceil(digitsOf(bits).length / 8)),
  "binary_part/2": (binary, part) => {
    const items = itemsOf(part, "tuple");
    return items.length === 2 ? binaryPart(binary, items[0], items[1]) : raise();
  },
  "binary_part/3": binaryPart,

  "self/0": () => SELF,
  "node/0": () => NODE,
  "node/1": (a) => (a === SELF ? NODE : raise()),
};

function isIntegerBetween(term: Term, low: Term, high: Term): boolean {
  const [from, to] = [asInteger(low), asInteger(high)];
  return typeof term === "bigint" && from <= term && term <= to;
}

function hasTag(term: Term, tag: Term): boolean {
  if (!isAtom(tag)) raise();
  return isTuple(term) && term.items.length > 0 && compare(term.items[0], tag, true) === 0;
}

/** With an atom for the size, it asks for a native record of a module. */
function isRecordOfSize(term: Term, tag: Term, size: Term): boolean {
  if (isAtom(tag) && isAtom(size)) return false;
  const count = asInteger(size);
  // The size must fit in a word, beside the word's own tag.
  if (BigInt.asIntN(60, count) !== count) raise();
  return hasTag(term, tag) && itemsOf(term, "tuple").length === Number(count);
}

function rounding(round: (value: number) => number) {
  return (term: Term) => (typeof term === "bigint" ? term : BigInt(round(asFloat(term))));
}

function tailOf(list: Term): Term {
  const { items, tail } = cellsOf(list);
  return items.length === 0 ? raise() : listOf(items.slice(1), tail);
}

/** A negative length counts back from the start. */
function binaryPart(binary: Term, start: Term, length: Term): Term {
  const digits = digitsOf(binary);
  const ends = [asInteger(start), asInteger(start) + asInteger(length)].map((at) => 8 * Number(at));
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  if (digits.length % 8 !== 0 || from < 0 || to > digits.length) raise();
  return bitsOf(digits.slice(from, to));
}
