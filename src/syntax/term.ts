/** Reads a syntax tree as data. Nothing is evaluated. */
import {
  atomValue,
  floatValue,
  integerValue,
  sigilContent,
  splitSigil,
  stringValue,
} from "./literals.js";
import { isAtom, Token } from "./token.js";
import type { Tokens } from "./tokens.js";
import { Kind, type Node } from "./tree.js";

type TermValue =
  | { kind: "atom" | "string"; value: string }
  | { kind: "number"; value: number }
  /** A map's items are its associations, each as a tuple of two. */
  | { kind: "list" | "tuple" | "map"; items: Term[] }
  /** Any other expression. */
  | { kind: "code" };

/** A binary that holds text is a `string`. `start` and `end` are offsets in `source`. */
export type Term = TermValue & { source: Uint8Array; start: number; end: number };

export interface Property {
  key: string;
  value: Term;
  start: number;
}

export function readTerm(node: Node, tokens: Tokens): Term {
  const { source, starts, ends } = tokens;
  return { ...readValue(node, tokens), source, start: starts[node.first], end: ends[node.last] };
}

/** `{Key, Value}` or, as in `proplists`, a bare atom that stands for `{Atom, true}`. */
export function asProperty(term: Term): Property | undefined {
  const { start } = term;
  if (term.kind === "atom") return { key: term.value, value: { ...term, value: "true" }, start };
  if (term.kind !== "tuple" || term.items.length !== 2) return undefined;
  const [key, value] = term.items;
  return key.kind === "atom" || key.kind === "string"
    ? { key: key.value, value, start }
    : undefined;
}

/** The value as JSON would have it. What JSON has no word for equals nothing, and shows as its text. */
export function plainValue(term: Term): unknown {
  switch (term.kind) {
    case "atom":
      return term.value === "true" || term.value === "false" ? term.value === "true" : term.value;
    case "string":
    case "number":
      return term.value;
    case "list":
      return term.items.map(plainValue);
    default:
      return { toJSON: () => termText(term) };
  }
}

export function termText({ source, start, end }: Term): string {
  return new TextDecoder().decode(source.subarray(start, end)).replace(/\s+/g, " ");
}

function readValue(node: Node, tokens: Tokens): TermValue {
  const items = () => node.items.map((item) => readTerm(item, tokens));
  switch (node.kind) {
    case Kind.Leaf:
      return readLiteral(tokens.kinds[node.first], tokens.text(node.first));
    case Kind.Parens:
      return readValue(node.left, tokens);
    case Kind.List:
      return { kind: "list", items: items() };
    case Kind.Tuple:
      return { kind: "tuple", items: items() };
    case Kind.Map:
      return node.left === null ? { kind: "map", items: items() } : { kind: "code" };
    case Kind.Chain:
      return {
        kind: tokens.kinds[node.mark] === Token.Associate ? "tuple" : "code",
        items: items(),
      };
    case Kind.Adjacent:
    case Kind.Bits: {
      const parts = items().map((part) => (part.kind === "string" ? part.value : undefined));
      return parts.includes(undefined)
        ? { kind: "code" }
        : { kind: "string", value: parts.join("") };
    }
    default:
      return { kind: "code" };
  }
}

function readLiteral(token: Token, text: string): TermValue {
  if (isAtom(token)) return { kind: "atom", value: atomValue(text) };
  switch (token) {
    case Token.Integer:
      return { kind: "number", value: Number(integerValue(text)) };
    case Token.Float:
      return { kind: "number", value: floatValue(text) };
    case Token.String:
      return { kind: "string", value: stringValue(text) };
    case Token.Sigil:
      return { kind: "string", value: sigilContent(splitSigil(text)) };
    default:
      return { kind: "code" };
  }
}
