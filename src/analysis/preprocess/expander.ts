/** Expands macros as epp does. */
import { reachable } from "../../common/collections.js";
import { MAX_NESTING } from "../../syntax/cursor.js";
import {
  atomValue,
  charValue,
  floatValue,
  integerValue,
  stringValue,
} from "../../syntax/literals.js";
import { Token } from "../../syntax/token.js";
import { spell } from "../../tree/spell.js";
import { nameIn, type Word } from "../form/words.js";
import type { MacroArity } from "../ids.js";
import type { Span } from "../locations.js";
import { argumentEnds, type Macro, type MacroTable } from "./macros.js";

/** A word from a macro's body has the span of the macro's name, where that is used. */
export interface ExpandedWord extends Word {
  /** The offset whose line `?LINE` sees, if it is another: in a body, epp goes on from the last argument. */
  readonly lineAt?: number;
  /** For a word from a macro's body, if its expander traces. */
  readonly origin?: Origin;
}

export interface Origin {
  macro: Macro;
  /** As it stands in the definition. */
  word: Word;
  /** The word after this use of the macro. Absent where the use ends the body of another. */
  afterUse: Word | undefined;
}

/** As it stands in the body of its macro, if it is from one. */
export function asWritten(word: ExpandedWord): Word {
  return word.origin?.word ?? word;
}

/** An expansion in which each word knows where it came from. */
export interface Traced {
  words: readonly ExpandedWord[];
  /** The words that a macro has turned into a string. */
  stringified: readonly { word: ExpandedWord; macro: Macro }[];
}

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
    /** What is `huge` or has too much `nesting` may have an end, beyond the limits. */
    readonly reason: "undefined" | "endless" | "huge" | "nesting",
    readonly name: string,
    readonly arity: MacroArity,
    readonly at: Span,
  ) {}
}

/** No real form comes near it. */
export const MOST_WORDS = 500_000;
const NO_WORDS: readonly Word[] = [];

/** Expands the macros of one form. */
export class Expander {
  readonly lookups: Lookup[] = [];
  /** If it traces: the words that a macro has turned into a string. */
  readonly stringified: Traced["stringified"][number][] = [];
  private room = MOST_WORDS;
  /** The macros without parameters that are being expanded. */
  private readonly open: Macro[] = [];
  private hasMacrosLeft = false;

  constructor(
    private readonly table: Pick<MacroTable, "find">,
    /** What `?LINE` is at an offset. Few callers care. */
    private readonly lineOf: (offset: number) => number = () => 1,
    /** Whether to give each word from a body its `origin`. */
    private readonly traces = false,
  ) {}

  /** Throws an `ExpansionFailure`. */
  static trace(words: readonly Word[], table: Pick<MacroTable, "find">) {
    const expander = new Expander(table, undefined, true);
    const { lookups, stringified } = expander;
    return { words: expander.expandForm(words), stringified, lookups };
  }

  /** Throws an `ExpansionFailure`. */
  expandForm(words: readonly Word[]): ExpandedWord[] {
    this.room += 4 * words.length;
    const expanded = this.expand(words);
    return this.hasMacrosLeft ? withFunctionMacros(expanded) : expanded;
  }

  private expand(words: readonly Word[]): Word[] {
    // The next word is the last, so that an expansion can be put in front of the rest.
    const input = words.toReversed();
    const output: Word[] = [];
    for (let word = input.pop(); word !== undefined; word = input.pop()) {
      if (word.kind !== Token.Question) {
        output.push(word);
        continue;
      }
      const name = nameIn(input.at(-1));
      if (name === undefined || isFunctionMacro(name)) {
        this.hasMacrosLeft = true;
        output.push(word);
        continue;
      }
      const use = input.pop() as Word;
      const result = this.expandOne(name, use, input);
      this.room -= result.length + 1;
      if (this.room < 0)
        throw new ExpansionFailure(
          this.leadsToItself(name) ? "endless" : "huge",
          name,
          "none",
          use,
        );
      for (let at = result.length - 1; at >= 0; at--) input.push(result[at]);
    }
    return output;
  }

  /** Through the bodies of the macros that were met so far. */
  private leadsToItself(name: string): boolean {
    const met = [...new Set(this.lookups.flatMap(({ macro }) => macro ?? []))];
    const usedBy = (user: string) =>
      met
        .flatMap((macro) => (macro.name === user ? macro.body : []))
        .flatMap((word, at, body) => (body[at - 1]?.kind === Token.Question && nameIn(word)) || []);
    return reachable(usedBy(name), usedBy).has(name);
  }

  /** Takes the arguments off `input`. */
  private expandOne(name: string, use: ExpandedWord, input: ExpandedWord[]): ExpandedWord[] {
    const { start, end } = use;
    let lineAt = use.lineAt ?? start;
    if (name === "LINE")
      return [{ kind: Token.Integer, text: `${this.lineOf(lineAt)}`, start, end }];
    const ends = argumentEnds((at) => input[input.length - 1 - at]?.kind);
    const arity = ends?.length ?? "none";
    const macro = this.table.find(name, arity);
    const lookup: Lookup = { name, arity, macro, dropped: NO_WORDS, isCallee: true };
    if (this.lookups.length < MOST_WORDS / 10) this.lookups.push(lookup);
    if (macro === undefined) throw new ExpansionFailure("undefined", name, arity, use);
    const { parameters, body } = macro;
    const copyOf = (word: Word): ExpandedWord => {
      const origin = this.traces ? { macro, word, afterUse: input.at(-1) } : undefined;
      return { kind: word.kind, text: word.text, start, end, lineAt, origin };
    };
    if (!parameters || !ends) {
      if (this.open.includes(macro)) throw new ExpansionFailure("endless", name, arity, use);
      if (this.open.push(macro) > MAX_NESTING)
        throw new ExpansionFailure("nesting", name, arity, use);
      const words = this.expand(body.map(copyOf));
      this.open.pop();
      return words;
    }
    const values = takeArguments(input, ends);
    lookup.isCallee = input.length === 0 || followsCallee(input.at(-1));
    const unused: (Word[] | undefined)[] = values.slice();
    const words: Word[] = [];
    for (let at = 0; at < body.length && words.length <= this.room; at++) {
      const isStringified =
        body[at].kind === Token.Question && body[at + 1]?.kind === Token.Question;
      const { kind, text } = body[isStringified && body[at + 2] ? at + 2 : at];
      const parameter = kind === Token.Variable ? parameters.indexOf(text) : -1;
      const value = parameter < 0 ? undefined : values[parameter];
      if (value === undefined) words.push(copyOf(body[at]));
      else if (isStringified) {
        words.push({ kind: Token.String, text: stringified(value), start, end });
        if (this.traces) for (const word of value) this.stringified.push({ word, macro });
        at += 2;
      } else {
        unused[parameter] = undefined;
        for (const word of value) words.push(word);
        lineAt = value.at(-1)?.lineAt ?? value.at(-1)?.start ?? lineAt;
      }
    }
    if (unused.some(Boolean)) lookup.dropped = unused.flatMap((value) => value ?? []);
    return words;
  }
}

/** Takes the parentheses and the arguments between them off the reversed `input`. */
function takeArguments(input: ExpandedWord[], ends: readonly number[]): ExpandedWord[][] {
  const opener = input.length - 1;
  const values = ends.map((end, at) =>
    input.slice(opener - end + 1, opener - (ends[at - 1] ?? 0)).reverse(),
  );
  input.length = opener - (ends.at(-1) ?? 1);
  return values;
}

function isFunctionMacro(name: string | undefined): name is "FUNCTION_NAME" | "FUNCTION_ARITY" {
  return name === "FUNCTION_NAME" || name === "FUNCTION_ARITY";
}

/** `?FUNCTION_NAME` and `?FUNCTION_ARITY`, which wait for the head to be expanded. */
function withFunctionMacros(words: Word[]): Word[] {
  const arity = argumentEnds((at) => words[at + 1]?.kind)?.length;
  return words.flatMap((word, at): Word | Word[] => {
    const name = word.kind === Token.Question ? nameIn(words[at + 1]) : undefined;
    if (!isFunctionMacro(name))
      return words[at - 1]?.kind === Token.Question && isFunctionMacro(nameIn(word)) ? [] : word;
    const { start, end } = words[at + 1];
    if (arity === undefined) throw new ExpansionFailure("undefined", name, "none", words[at + 1]);
    return name === "FUNCTION_NAME"
      ? { ...words[0], start, end }
      : { kind: Token.Integer, text: `${arity}`, start, end };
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
