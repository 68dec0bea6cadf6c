/** Erlang's terms as plain data, whether they come from a `.beam`, a file of terms or an attribute. */
import { firstInvalidUtf8 } from "../../common/utf8.js";

/** A string is an atom, an array a proper list, and a number or a bigint an integer. */
export type Term = string | number | bigint | Term[] | Boxed;

export type Boxed =
  | Tuple
  | { kind: "float"; value: number }
  /** A list of characters that its source wrote between quotes. */
  | { kind: "string"; value: string }
  | { kind: "improper"; items: Term[]; tail: Term }
  /** Keys and values take turns. */
  | { kind: "map"; items: Term[] }
  /** Of the last byte, only the top `lastBits` count. */
  | { kind: "bits"; bytes: Uint8Array; lastBits: number }
  | { kind: "fun"; items: Term[] }
  /** An expression that stands where a term should. Nothing is ever evaluated. */
  | { kind: "code" };

export interface Tuple {
  kind: "tuple";
  items: Term[];
}

/** What is wrong with an input, for its user. */
export class BadInput extends Error {
  override name = "BadInput";
}

/** A list in the abstract format nests a level for each element. */
export const MAX_TERM_DEPTH = 500_000;
export const TOO_DEEP = `a term is nested deeper than the limit of ${MAX_TERM_DEPTH} levels`;

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

export function tupleOf(...items: Term[]): Tuple {
  return { kind: "tuple", items };
}

/** `items` before `tail`. */
export function listOf(items: Term[], tail: Term): Term {
  if (Array.isArray(tail)) return tail.length === 0 ? items : items.concat(tail);
  return items.length === 0 ? tail : { kind: "improper", items, tail };
}

export function isInteger(term: Term | undefined): term is number | bigint {
  return typeof term === "number" || typeof term === "bigint";
}

export function isKind<Kind extends Boxed["kind"]>(
  term: Term | undefined,
  kind: Kind,
): term is Extract<Boxed, { kind: Kind }> {
  return typeof term === "object" && !Array.isArray(term) && term.kind === kind;
}

export function isTuple(term: Term | undefined): term is Tuple {
  return isKind(term, "tuple");
}

/** The items of a tuple that starts with the atom `tag`, without it. */
export function tagged(term: Term | undefined, tag: string): Term[] | undefined {
  return isTuple(term) && term.items[0] === tag ? term.items.slice(1) : undefined;
}

/** The members of a term that may be a list, at any depth, or a single one. Code is left out. */
export function membersOf(term: Term | undefined): Term[] {
  const members: Term[] = [];
  function add(each: Term): void {
    if (Array.isArray(each)) for (const item of each) add(item);
    else if (isKind(each, "improper")) add([each.items, each.tail]);
    else if (!isKind(each, "code")) members.push(each);
  }
  if (term !== undefined) add(term);
  return members;
}

/** The pairs of a map, or of a list of `{Key, Value}`, whose keys are atoms. */
export function properties(term: Term | undefined): Map<string, Term> {
  const found = new Map<string, Term>();
  const add = (key: Term, value: Term) => typeof key === "string" && found.set(key, value);
  if (Array.isArray(term)) {
    for (const item of term) {
      if (isTuple(item) && item.items.length === 2) add(item.items[0], item.items[1]);
    }
  } else if (isKind(term, "map")) {
    for (let at = 0; at < term.items.length; at += 2) add(term.items[at], term.items[at + 1]);
  }
  return found;
}

/** What a quoted string says, or a binary of UTF-8. */
export function textOf(term: Term | undefined): string | undefined {
  if (isKind(term, "string")) return term.value;
  const isText = isKind(term, "bits") && term.lastBits === 8 && firstInvalidUtf8(term.bytes) < 0;
  return isText ? utf8.decode(term.bytes) : undefined;
}

/** An atom, a text or an integer, where tools take them alike. Empty for any other term. */
export function nameOf(term: Term | undefined): string {
  return typeof term === "string" || isInteger(term) ? String(term) : (textOf(term) ?? "");
}

export function codePoints(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

/** Enough of a term to find it by, for a message. */
export function writeTerm(term: Term | undefined, depth = 3): string {
  if (typeof term !== "object") return String(term ?? "nothing").slice(0, 40);
  if (isKind(term, "float")) return String(term.value);
  if (isKind(term, "string")) return JSON.stringify(term.value.slice(0, 40));
  if (!Array.isArray(term) && !isTuple(term)) return `a ${term.kind} term`;
  const [items, open, close] = Array.isArray(term) ? [term, "[", "]"] : [term.items, "{", "}"];
  const shown = depth === 0 ? [] : items.slice(0, 5).map((item) => writeTerm(item, depth - 1));
  return open + [...shown, ...(shown.length < items.length ? ["..."] : [])].join(",") + close;
}
