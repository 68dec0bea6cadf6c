/** Expands macros as epp does. */
import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  stringValue,
} from "../../syntax/literals.js";
import { Token } from "../../syntax/token.js";
import type { Position } from "../../tree/nodes.js";
import { spell } from "../../tree/spell.js";
import { nameIn, type Word } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import { argumentEnds, type Macro, type MacroTable } from "./macros.js";

/** What an expansion asked the table. With the same answers, it comes out the same. */
export interface Lookup {
  name: string;
  arity: MacroArity;
  macro: Macro | undefined;
  /** The words of the arguments that this definition has no use for. */
  dropped: readonly Word[];
  /** Whether the use stands where the last word of its body would name a function. */
  isCallee: boolean;
}

/** Whether the atom before this word names a function, as in `f(X)` and `fun f/1`. */
export function followsCallee(word: Word | undefined): boolean {
  return word?.kind === Token.OpenParen || word?.kind === Token.Slash;
}

export class ExpansionFailure {
  constructor(
    readonly reason: "undefined" | "endless",
    readonly name: string,
    readonly arity: MacroArity,
    readonly position: Position,
  ) {}
}

/** No real form comes near it. */
const MOST_WORDS = 500_000;
const MOST_NESTING = 200;
const NO_WORDS: readonly Word[] = [];

/** Expands the macros of one form. */
export class Expander {
  readonly lookups: Lookup[] = [];
  /** If it traces: the words that a macro has turned into a string. */
  readonly stringified: { word: Word; macro: Macro }[] = [];
  private room = MOST_WORDS;
  private nesting = 0;

  constructor(
    private readonly table: Pick<MacroTable, "find">,
    /** What `-file` has added to the lines. */
    private readonly lineShift: number,
    /** Whether to give each word from a body its `origin`. */
    private readonly traces = false,
  ) {}

  /** Throws an `ExpansionFailure`. */
  expandForm(words: readonly Word[]): Word[] {
    this.room += 4 * words.length;
    const expanded = this.expand(words);
    const at = expanded.findIndex(({ kind }) => kind === Token.Question);
    return at < 0 ? expanded : withFunctionMacros(expanded);
  }

  private expand(words: readonly Word[]): Word[] {
    // The next word is the last, so that an expansion can be put in front of the rest.
    const input = words.toReversed();
    const output: Word[] = [];
    for (let word = input.pop(); word !== undefined; word = input.pop()) {
      const name = word.kind === Token.Question ? nameIn(input.at(-1)) : undefined;
      if (name === undefined || name === "FUNCTION_NAME" || name === "FUNCTION_ARITY") {
        output.push(word);
        continue;
      }
      const use = input.pop() as Word;
      const result = this.expandOne(name, use, input);
      this.room -= result.length + 1;
      if (this.room < 0) throw new ExpansionFailure("endless", name, "none", use.position);
      for (let at = result.length - 1; at >= 0; at--) input.push(result[at]);
    }
    return output;
  }

  /** Takes the arguments off `input`. */
  private expandOne(name: string, use: Word, input: Word[]): Word[] {
    const { position } = use;
    let line = use.line ?? position.line;
    if (name === "LINE")
      return [{ kind: Token.Integer, text: `${line + this.lineShift}`, position }];
    const ends = argumentEnds((at) => input[input.length - 1 - at]?.kind);
    const arity = ends?.length ?? "none";
    const macro = this.table.find(name, arity);
    const lookup: Lookup = { name, arity, macro, dropped: NO_WORDS, isCallee: true };
    if (this.lookups.length < MOST_WORDS / 10) this.lookups.push(lookup);
    if (macro === undefined) throw new ExpansionFailure("undefined", name, arity, position);
    const { parameters, body } = macro;
    const copyOf = (word: Word): Word => {
      const { kind, text } = word;
      if (!this.traces) return { kind, text, position, line };
      return { kind, text, position, line, origin: { macro, word, afterUse: input.at(-1) } };
    };
    if (!parameters || !ends) {
      if (++this.nesting > MOST_NESTING)
        throw new ExpansionFailure("endless", name, arity, position);
      const words = this.expand(body.map(copyOf));
      this.nesting--;
      return words;
    }
    const values = takeArguments(input, ends);
    lookup.isCallee = input.length === 0 || followsCallee(input.at(-1));
    const unused = new Set(values);
    const words: Word[] = [];
    for (let at = 0; at < body.length && words.length <= this.room; at++) {
      const isStringified =
        body[at].kind === Token.Question && body[at + 1]?.kind === Token.Question;
      const { kind, text } = body[isStringified && body[at + 2] ? at + 2 : at];
      const value = kind === Token.Variable ? values[parameters.indexOf(text)] : undefined;
      if (value === undefined) words.push(copyOf(body[at]));
      else if (isStringified) {
        words.push({ kind: Token.String, text: stringified(value), position });
        if (this.traces) for (const word of value) this.stringified.push({ word, macro });
        at += 2;
      } else {
        unused.delete(value);
        for (const word of value) words.push(word);
        line = value.at(-1)?.line ?? value.at(-1)?.position.line ?? line;
      }
    }
    if (unused.size > 0) lookup.dropped = [...unused].flat();
    return words;
  }
}

/** Takes the parentheses and the arguments between them off the reversed `input`. */
function takeArguments(input: Word[], ends: readonly number[]): Word[][] {
  const opener = input.length - 1;
  const values = ends.map((end, at) =>
    input.slice(opener - end + 1, opener - (ends[at - 1] ?? 0)).reverse(),
  );
  input.length = opener - (ends.at(-1) ?? 1);
  return values;
}

/** `?FUNCTION_NAME` and `?FUNCTION_ARITY`, which wait for the head to be expanded. */
function withFunctionMacros(words: Word[]): Word[] {
  const arity = argumentEnds((at) => words[at + 1]?.kind)?.length;
  return words.flatMap((word, at): Word | Word[] => {
    const name = word.kind === Token.Question ? nameIn(words[at + 1]) : undefined;
    if (name === undefined)
      return words[at - 1]?.kind === Token.Question && nameIn(word) ? [] : word;
    const { position } = words[at + 1];
    if (arity === undefined) throw new ExpansionFailure("undefined", name, "none", position);
    return name === "FUNCTION_NAME"
      ? { ...words[0], position }
      : { kind: Token.Integer, text: `${arity}`, position };
  });
}

/** The literal for `??Argument`: its tokens as Erlang writes them, between spaces. */
function stringified(words: readonly Word[]): string {
  return spell({ type: "String", value: words.map(written).join(" ") });
}

function written({ kind, text }: Word): string {
  switch (kind) {
    case Token.Atom: {
      const value = atomValue(text);
      return value === "maybe" || value === "else"
        ? value
        : inOctal(spell({ type: "Atom", value }));
    }
    case Token.String:
      return inOctal(spell({ type: "String", value: stringValue(text) }));
    case Token.Char:
      return inOctal(spell({ type: "Character", value: charValue(text).codePointAt(0) as number }));
    case Token.Integer:
      return String(integerValue(text));
    case Token.Float: {
      const value = floatValue(text);
      const scientific = value
        .toExponential()
        .replace(/^\d(?=e)/, "$&.0")
        .replace("+", "");
      const plain = spell({ type: "Float", value });
      return plain.length <= scientific.length ? plain : scientific;
    }
    default:
      return text;
  }
}

function inOctal(literal: string): string {
  return literal.replace(/\\(?:x\{(\w+)\}|.)/g, (whole, hex?: string) => {
    if (hex === undefined) return whole;
    const code = Number.parseInt(hex, 16);
    return code < 0xa0 ? `\\${code.toString(8).padStart(3, "0")}` : String.fromCodePoint(code);
  });
}
