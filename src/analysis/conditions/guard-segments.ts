/** Builds the segments of a bit string, each as a text of `0` and `1`. */
import type { Term } from "../../syntax/terms/term.js";
import {
  asFloat,
  asInteger,
  digitsOf,
  digitsOfBytes,
  giveUp,
  MOST_BITS,
  raise,
} from "./guard-values.js";

/** One of the words after the `/`, such as `little` or `unit:8`. */
export interface Specifier {
  name: string;
  value?: number;
}

interface SegmentType {
  type?: string;
  unit?: number;
  sign?: string;
  endianness?: string;
}

const MEANINGS = new Map<string, SegmentType>([
  ...["integer", "float", "binary", "utf8", "utf16", "utf32"].map(
    (type) => [type, { type }] as const,
  ),
  ...["big", "little", "native"].map((endianness) => [endianness, { endianness }] as const),
  ...["signed", "unsigned"].map((sign) => [sign, { sign }] as const),
  ["bytes", { type: "binary", unit: 8 }],
  ["bits", { type: "binary", unit: 1 }],
  ["bitstring", { type: "binary", unit: 1 }],
]);

export function segmentDigits(
  value: Term,
  size: Term | undefined,
  specifiers: readonly Specifier[],
): string {
  const { type = "integer", unit, endianness } = segmentType(specifiers);
  if (type === "binary") return leadingDigits(digitsOf(value), size, unit ?? 8);
  const inOrder = (digits: string) => withEndianness(digits, endianness);
  if (size === undefined && unit !== undefined) raise();
  if (type === "integer")
    return inOrder(integerDigits(asInteger(value), widthOf(size ?? 8n, unit)));
  if (type === "float") return inOrder(floatDigits(asFloat(value), widthOf(size ?? 64n, unit)));

  const code = asInteger(value);
  if (size !== undefined || code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
    raise();
  if (type === "utf32") return inOrder(integerDigits(code, 32));
  const character = String.fromCodePoint(Number(code));
  if (type === "utf8") return digitsOfBytes(new TextEncoder().encode(character));
  const halves = character.split("").map((half) => BigInt(half.charCodeAt(0)));
  return halves.map((half) => inOrder(integerDigits(half, 16))).join("");
}

/** A word may be repeated, but not contradicted. */
function segmentType(specifiers: readonly Specifier[]): SegmentType {
  let merged: SegmentType = {};
  for (const { name, value } of specifiers) {
    const isUnit = name === "unit" && value !== undefined && value >= 1 && value <= 256;
    const meaning = isUnit
      ? { unit: value }
      : (value === undefined && MEANINGS.get(name)) || raise();
    for (const key of Object.keys(meaning) as (keyof SegmentType)[])
      if (key in merged && merged[key] !== meaning[key]) raise();
    merged = { ...merged, ...meaning };
  }
  return merged;
}

function widthOf(size: Term, unit = 1): number {
  const width = Number(asInteger(size)) * unit;
  return width < 0 ? raise() : width;
}

function leadingDigits(digits: string, size: Term | undefined, unit: number): string {
  if (size === undefined || size === "all") return digits.length % unit === 0 ? digits : raise();
  const width = widthOf(size, unit);
  return width <= digits.length ? digits.slice(0, width) : raise();
}

function integerDigits(value: bigint, width: number): string {
  if (width > MOST_BITS) giveUp();
  return width === 0 ? "" : BigInt.asUintN(width, value).toString(2).padStart(width, "0");
}

function floatDigits(value: number, width: number): string {
  if (width === 16) return integerDigits(BigInt(halfFloat(value)), width);
  if (width !== 32 && width !== 64) raise();
  const view = new DataView(new ArrayBuffer(width / 8));
  if (width === 32) view.setFloat32(0, value);
  else view.setFloat64(0, value);
  return digitsOfBytes(new Uint8Array(view.buffer));
}

/** IEEE 754's binary16. A tie rounds to even, and what is too large becomes infinity. */
function halfFloat(value: number): number {
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const exponent = Math.max(-14, Math.floor(Math.log2(Math.abs(value))));
  const steps = Math.abs(value) / 2 ** (exponent - 10);
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
  return sign | Math.min(0x7c00, (exponent + 14) * 0x400 + rounded);
}

/** In little-endian order, the top bits that do not fill a byte come last. */
function withEndianness(digits: string, endianness = "big"): string {
  if (endianness === "big" || digits.length <= 8) return digits;
  if (endianness === "native") giveUp();
  const odd = digits.length % 8;
  return (digits.slice(odd).match(/.{8}/g) ?? []).reverse().join("") + digits.slice(0, odd);
}
