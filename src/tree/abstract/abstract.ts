/** Takes apart the terms of the abstract format, and turns plain terms into expressions. */

import {
  BadInput,
  codePoints,
  isInteger,
  isKind,
  isTuple,
  type Term,
  writeTerm,
} from "../../syntax/terms/term.js";
import { exactInteger } from "../lower.js";
import type { Association, Atom, Expression, Integer, Segment } from "../nodes.js";
import { isCodePoint } from "../shapes.js";

export function refuse(term: Term | undefined, wanted: string): never {
  throw new BadInput(`expected ${wanted} in the abstract format, not ${writeTerm(term)}`);
}

/** `{Tag, Annotation, ...Parts}` as a shape such as `call/2`, and the parts. */
export function open(term: Term): [shape: string, ...parts: Term[]] {
  if (!isTuple(term) || typeof term.items[0] !== "string") return [""];
  const [tag, , ...parts] = term.items;
  return [`${tag}/${parts.length}`, ...parts];
}

export function list(term: Term): Term[] {
  if (isKind(term, "string")) return codePoints(term.value);
  return Array.isArray(term) ? term : refuse(term, "a list");
}

/** The items of a tuple that has one of these sizes. */
export function tuple(term: Term, ...sizes: number[]): Term[] {
  if (isTuple(term) && sizes.includes(term.items.length)) return term.items;
  return refuse(term, `a tuple of ${sizes.join(" or ")}`);
}

export function word(term: Term): string {
  return typeof term === "string" ? term : refuse(term, "an atom");
}

export function atom(term: Term): Atom {
  return { type: "Atom", value: word(term) };
}

export function integer(term: Term): Integer {
  return isInteger(term)
    ? { type: "Integer", value: exactInteger(term) }
    : refuse(term, "an integer");
}

/** A parse transform can leave a string that no literal spells. */
export function characters(items: Term[]): Expression {
  const isSpellable = (item: Term) => isCodePoint(item) && item !== 0xfffe && item !== 0xffff;
  if (!items.every(isSpellable)) return { type: "List", elements: items.map(integer) };
  return {
    type: "String",
    value: items.map((item) => String.fromCodePoint(item as number)).join(""),
  };
}

function isText(items: readonly Term[]): boolean {
  const isPrintable = (item: Term) =>
    isCodePoint(item) && !/[^\P{C}\t\n\r]/u.test(String.fromCodePoint(item));
  return (
    items.some((item) => typeof item === "number" && item > 32 && item < 127) &&
    items.every(isPrintable)
  );
}

/** The expression whose value is `term`. */
export function literal(term: Term): Expression {
  if (typeof term === "string") return atom(term);
  if (isInteger(term)) return integer(term);
  if (isTuple(term)) return { type: "Tuple", elements: term.items.map(literal) };
  if (Array.isArray(term))
    return isText(term) ? characters(term) : { type: "List", elements: term.map(literal) };
  switch (term.kind) {
    case "string":
      return literal(list(term));
    case "code":
      return refuse(term, "a term");
    case "float":
      return { type: "Float", value: term.value };
    case "improper":
      return { type: "List", elements: term.items.map(literal), tail: literal(term.tail) };
    case "bits":
      return { type: "Bitstring", segments: segmentsOf([...term.bytes], term.lastBits) };
    case "fun": {
      const [module, name, arity] = term.items;
      return {
        type: "FunReference",
        module: atom(module),
        name: atom(name),
        arity: integer(arity),
      };
    }
    case "map": {
      const associations: Association[] = [];
      for (let at = 0; at < term.items.length; at += 2) {
        const [key, value] = term.items.slice(at, at + 2).map(literal);
        associations.push({ type: "Association", operator: "=>", key, value });
      }
      return { type: "Map", associations };
    }
  }
}

function segmentsOf(bytes: number[], lastBits: number): Segment[] {
  if (lastBits === 8 && isText(bytes)) return [{ type: "Segment", value: characters(bytes) }];
  return bytes.map((byte, at) =>
    lastBits < 8 && at === bytes.length - 1
      ? { type: "Segment", value: integer(byte >> (8 - lastBits)), size: integer(lastBits) }
      : { type: "Segment", value: integer(byte) },
  );
}
