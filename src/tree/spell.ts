/** The text of a literal: its own spelling if that is safe and still right, or else a new one. */
import { scanForm } from "../syntax/scanner.js";
import { isKeyword, SPELLINGS, Token } from "../syntax/token.js";
import { Tokens } from "../syntax/tokens.js";
import { Lowering, NoNode } from "./lower.js";
import type { Atom, Character, Float, Integer, MacroName, Sigil, StringLiteral } from "./nodes.js";
import { Places } from "./places.js";

export type Literal = Atom | Integer | Float | Character | StringLiteral | Sigil;

const BARE_ATOM = /^[a-zß-öø-ÿ][\w@À-ÖØ-öø-ÿ]*$/;
const BARE_NAME = /^[A-Za-z_À-ÖØ-öø-ÿ][\w@À-ÖØ-öø-ÿ]*$/;
const KEYWORDS = new Set(
  Object.entries(SPELLINGS).flatMap(([kind, text]) => (isKeyword(Number(kind)) ? [text] : [])),
);

/** What cannot be seen, or changes how the text round it is shown. */
const HIDDEN = /[\\"']|[\p{C}\p{Z}](?<! )/gu;
const ESCAPES: Record<string, string | undefined> = {
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
  "\x7f": "d",
};

const encoder = new TextEncoder();

export class Speller {
  private readonly tokens = new Tokens();
  private readonly known = new Map<string, Literal | undefined>();

  literal(node: Literal): string {
    const { spelling } = node;
    if (node.type === "Atom" && (spelling ?? node.value) === node.value) {
      const isWord = BARE_ATOM.test(node.value) && !KEYWORDS.has(node.value);
      if (isWord) return node.value;
    }
    return spelling && isSameLiteral(node, this.read(spelling)) ? spelling : spell(node);
  }

  /** After `?`, `#` or an attribute's `-`, where a keyword is a name. */
  name(node: Atom | MacroName, isBareByDefault: boolean): string {
    const { value, spelling } = node;
    const isWord = (node.type === "Atom" ? BARE_ATOM : BARE_NAME).test(value);
    if (isWord && (spelling ? spelling === value : isBareByDefault)) return value;
    return this.literal({ type: "Atom", value, spelling });
  }

  /** The literal that `spelling` is, if it is exactly one token. */
  private read(spelling: string): Literal | undefined {
    if (this.known.has(spelling)) return this.known.get(spelling);
    const { tokens } = this;
    const source = encoder.encode(spelling);
    scanForm(source, 0, tokens);
    let literal: Literal | undefined;
    if (tokens.count === 1 && tokens.starts[0] === 0 && tokens.ends[0] === source.length) {
      const places = new Places(tokens, spelling);
      places.follow();
      try {
        if (tokens.kinds[0] !== Token.Variable) literal = new Lowering(places).leaf(0) as Literal;
      } catch (thrown) {
        if (!(thrown instanceof NoNode)) throw thrown;
      }
    }
    this.known.set(spelling, literal);
    return literal;
  }
}

export function isSameLiteral(one: Literal, other: Literal | undefined): boolean {
  if (one.type !== other?.type) return false;
  if (one.type === "Integer")
    return one.value === other.value || BigInt(one.value) === BigInt(other.value);
  if (one.type === "Sigil" && other.type === "Sigil") {
    if (one.prefix !== other.prefix || (one.suffix ?? "") !== (other.suffix ?? "")) return false;
  }
  return (
    Object.is(one.value, other.value) || (one.type === "Character" && one.value === other.value)
  );
}

export function isNegative({ type, value }: Literal): boolean {
  if (type === "Integer") return BigInt(value) < 0n;
  return type === "Float" && (value < 0 || Object.is(value, -0));
}

export function spell(node: Literal): string {
  switch (node.type) {
    case "Atom":
      return BARE_ATOM.test(node.value) && !KEYWORDS.has(node.value)
        ? node.value
        : quoted(node.value, "'");
    case "Integer":
      return String(BigInt(node.value));
    case "Float": {
      const digits = String(Math.abs(node.value))
        .replace(/^(\d+)(?=e|$)/, "$1.0")
        .replace("+", "");
      return isNegative(node) ? `-${digits}` : digits;
    }
    case "Character":
      return node.value === 32 ? "$\\s" : `$${escaped(String.fromCodePoint(node.value), "")}`;
    case "String":
      return quoted(node.value, '"');
    case "Sigil":
      return `~${node.prefix}${sigilText(node)}${node.suffix ?? ""}`;
  }
}

function quoted(value: string, quote: string): string {
  return quote + escaped(value, quote) + quote;
}

function escaped(value: string, quote: string): string {
  return value.replace(HIDDEN, (character) => {
    if (character === "\\" || character === quote) return `\\${character}`;
    if (character === '"' || character === "'") return character;
    const hex = (character.codePointAt(0) as number).toString(16).toUpperCase();
    return `\\${ESCAPES[character] ?? `x{${hex}}`}`;
  });
}

/** A verbatim sigil has no escapes, so it needs a delimiter that its text lacks. */
function sigilText({ prefix, value }: Sigil): string {
  if (prefix === "" || prefix === "b" || prefix === "s") return quoted(value, '"');
  const delimiter = [..."\"'/|`#"].find((each) => !value.includes(each));
  return delimiter ? delimiter + value + delimiter : tripleQuoted(value);
}

export function tripleQuoted(value: string): string {
  const longest = (value.match(/"+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const quotes = '"'.repeat(longest + 1);
  // A return before the last line feed is no part of the value.
  return `${quotes}\n${value}${value.endsWith("\r") ? "\r" : ""}\n${quotes}`;
}
