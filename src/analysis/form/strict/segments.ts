/** The sizes and the specifiers that a segment of a binary may have. */
import type { Segment } from "../../../tree/nodes.js";
import { atomIn } from "../expressions.js";
import type { Refusals } from "./refusals.js";

/** What a segment's specifiers have said. */
export interface BitType {
  type?: string;
  unit?: number;
  sign?: string;
  endianness?: string;
}

const PROPERTIES = ["type", "unit", "sign", "endianness"] as const;
const UNSPECIFIED: BitType = {};
const LARGEST_UNIT = 256;

const SPECIFIERS = new Map<string, BitType>([
  ...["integer", "float", "binary", "utf8", "utf16", "utf32"].map((type): [string, BitType] => [
    type,
    { type },
  ]),
  ["bytes", { type: "binary", unit: 8 }],
  ["bits", { type: "binary", unit: 1 }],
  ["bitstring", { type: "binary", unit: 1 }],
  ["signed", { sign: "signed" }],
  ["unsigned", { sign: "unsigned" }],
  ["big", { endianness: "big" }],
  ["little", { endianness: "little" }],
  ["native", { endianness: "native" }],
]);

export function isUtf({ type }: BitType): boolean {
  return type?.startsWith("utf") === true;
}

/** Checks all of a segment but the expressions in it. Nothing if its specifiers are wrong. */
export function checkSegment(segment: Segment, found: Refusals): BitType | undefined {
  const { value, size, unit } = segment;
  if (value.type === "UnaryOperation" && value.operand.type === "UnaryOperation")
    found.unexpected(value.operand, "the value of a segment needs parentheses");
  if (size?.type === "UnaryOperation")
    found.unexpected(size, "the size of a segment needs parentheses");
  if (size && unit) found.unexpected(found.after(size), "only a type has a unit there");
  const type = typeOf(segment, found);
  if (type === undefined) return undefined;
  const refuse = (message: string) => void found.add("bad_segment", segment, message);
  if (isUtf(type)) {
    if (type.unit !== undefined || (size && atomIn(size) !== "undefined"))
      return refuse(`a ${type.type} segment can have neither a size nor a unit`);
  } else if (type.unit !== undefined && !size && type.type !== "binary")
    return refuse("a segment with a unit needs a size");
  return type;
}

function typeOf(segment: Segment, found: Refusals): BitType | undefined {
  const refuse = (message: string) => void found.add("bad_segment", segment, message);
  let merged = UNSPECIFIED;
  for (const { name, value } of segment.specifiers ?? []) {
    if (name.type !== "Atom") return void found.unexpected(name, "a specifier is an atom");
    if (value && value.type !== "Integer")
      return void found.unexpected(value, "a unit is an integer");
    const unit = value && Number(value.value);
    if (unit !== undefined && name.value === "unit" && (unit < 1 || unit > LARGEST_UNIT))
      return refuse(`a unit is from 1 to ${LARGEST_UNIT}`);
    const own = unit === undefined ? SPECIFIERS.get(name.value) : name.value === "unit" && { unit };
    if (!own) return refuse(`${name.value}${value ? `:${unit}` : ""} is no specifier of a segment`);
    if (merged !== UNSPECIFIED) {
      const [before, next]: BitType[] = [merged, own];
      const clash = PROPERTIES.find(
        (key) => key in before && key in next && before[key] !== next[key],
      );
      if (clash) return refuse(`the ${clash} is both ${before[clash]} and ${next[clash]}`);
    }
    merged = merged === UNSPECIFIED ? own : { ...merged, ...own };
  }
  return merged;
}
