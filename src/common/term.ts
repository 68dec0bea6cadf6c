/** An Erlang term, as a `.beam` or a file of terms holds it. */

/** A string is an atom, an array a proper list, and a number or a bigint an integer. */
export type Term = string | number | bigint | Term[] | Tuple | Other;

export class Tuple {
  constructor(readonly items: Term[]) {}
}

type Other =
  | { kind: "float"; value: number }
  | { kind: "improper"; items: Term[]; tail: Term }
  /** Keys and values take turns. */
  | { kind: "map"; items: Term[] }
  /** Of the last byte, only the top `lastBits` count. */
  | { kind: "bits"; bytes: Uint8Array; lastBits: number }
  | { kind: "fun"; items: Term[] };

/** What is wrong with an input, for its user. */
export class BadInput extends Error {
  override name = "BadInput";
}

/** A list in the abstract format nests a level for each element. */
export const MAX_TERM_DEPTH = 500_000;
export const TOO_DEEP = `a term is nested deeper than the limit of ${MAX_TERM_DEPTH} levels`;

export function isInteger(term: Term): term is number | bigint {
  return typeof term === "number" || typeof term === "bigint";
}

export function isOther(term: Term): term is Other {
  return typeof term === "object" && "kind" in term;
}

/** The items of a tuple that starts with the atom `tag`, without it. */
export function tagged(term: Term | undefined, tag: string): Term[] | undefined {
  return term instanceof Tuple && term.items[0] === tag ? term.items.slice(1) : undefined;
}

/** The pairs of a map, or of a list of `{Key, Value}`, whose keys are atoms. */
export function properties(term: Term | undefined): Map<string, Term> {
  const found = new Map<string, Term>();
  const add = (key: Term, value: Term) => typeof key === "string" && found.set(key, value);
  if (Array.isArray(term)) {
    for (const item of term) {
      if (item instanceof Tuple && item.items.length === 2) add(item.items[0], item.items[1]);
    }
  } else if (term !== undefined && isOther(term) && term.kind === "map") {
    for (let at = 0; at < term.items.length; at += 2) add(term.items[at], term.items[at + 1]);
  }
  return found;
}

/** `items` before `tail`. */
export function listOf(items: Term[], tail: Term): Term {
  if (Array.isArray(tail)) return tail.length === 0 ? items : items.concat(tail);
  return items.length === 0 ? tail : { kind: "improper", items, tail };
}

/** Enough of a term to find it by. */
export function show(term: Term | undefined, depth = 3): string {
  if (typeof term !== "object") return String(term ?? "nothing").slice(0, 40);
  if (isOther(term)) return term.kind === "float" ? String(term.value) : `a ${term.kind} term`;
  const [items, open, close] = Array.isArray(term) ? [term, "[", "]"] : [term.items, "{", "}"];
  const shown = depth === 0 ? [] : items.slice(0, 5).map((item) => show(item, depth - 1));
  return open + [...shown, ...(shown.length < items.length ? ["..."] : [])].join(",") + close;
}
