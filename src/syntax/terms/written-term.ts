/** A term together with its place in a source, for files whose faults are shown with a position. */
import { ParseFailure } from "../cursor.js";
import { parseForm } from "../parse-form.js";
import type { Tokens } from "../tokens.js";
import { type ItemTokens, readLeniently } from "./read-term.js";
import { isInteger, isKind, isTuple, type Term, textOf, tupleOf } from "./term.js";

export interface Property {
  key: string;
  value: WrittenTerm;
  start: number;
}

export class WrittenTerm {
  constructor(
    readonly term: Term,
    readonly source: Uint8Array,
    /** This and `end` are offsets in `source`. */
    readonly start: number,
    readonly end: number,
    /** The items of a list or a tuple. Those of a map are its associations, each a tuple of two. */
    readonly parts: readonly WrittenTerm[],
  ) {}

  /** As it is written, on one line. */
  get text(): string {
    const written = new TextDecoder().decode(this.source.subarray(this.start, this.end));
    return written.replace(/\s+/g, " ");
  }

  /** `{Key, Value}` or, as in `proplists`, a bare atom that stands for `{Atom, true}`. */
  get property(): Property | undefined {
    const { term, source, start, end, parts } = this;
    if (typeof term === "string")
      return { key: term, value: new WrittenTerm("true", source, start, end, []), start };
    if (!isTuple(term) || parts.length !== 2) return undefined;
    const key = typeof term.items[0] === "string" ? term.items[0] : textOf(term.items[0]);
    return key === undefined ? undefined : { key, value: parts[1], start };
  }

  /** The value as JSON would have it. What JSON has no word for equals nothing, and shows as its text. */
  get plainValue(): unknown {
    const { term } = this;
    if (typeof term === "string") return term === "true" ? true : term === "false" ? false : term;
    if (Array.isArray(term)) return this.parts.map((part) => part.plainValue);
    if (isInteger(term)) return Number(term);
    return isKind(term, "float") ? term.value : (textOf(term) ?? { toJSON: () => this.text });
  }
}

/** The term that a form is, or the one value of an attribute. Nothing if the form does not parse. */
export function writtenTermOf(tokens: Tokens): WrittenTerm | undefined {
  const form = parseForm(tokens);
  if (form instanceof ParseFailure || form.items.length !== 1) return undefined;
  const { source, starts, ends } = tokens;
  const itemTokens: ItemTokens = new Map();

  function placed(term: Term, first: number, last: number): WrittenTerm {
    const items = Array.isArray(term)
      ? term
      : isTuple(term) || isKind(term, "map")
        ? term.items
        : [];
    const spans = itemTokens.get(items);
    const parts = spans
      ? items.map((item, at) => placed(item, spans[2 * at], spans[2 * at + 1]))
      : [];
    const own = isKind(term, "map") ? associations(parts) : parts;
    return new WrittenTerm(term, source, starts[first], ends[last], own);
  }

  const { first, last } = form.items[0];
  // An attribute's parenthesis may enclose the value.
  const from = last < form.last ? first - 1 : first;
  return placed(readLeniently(tokens, from, itemTokens), first, last);
}

function associations(keysAndValues: WrittenTerm[]): WrittenTerm[] {
  return keysAndValues.flatMap((key, at) => {
    if (at % 2 === 1) return [];
    const value = keysAndValues[at + 1];
    const pair = tupleOf(key.term, value.term);
    return new WrittenTerm(pair, key.source, key.start, value.end, [key, value]);
  });
}
