/** Derives a form from the grammar, and writes its text. */
import type { Tape } from "../properties/tape.js";
import { GRAMMAR } from "./grammar.js";
import { LITERALS } from "./literals.js";
import { MACRO_RULES, WITHOUT_RARE_SYNTAX } from "./macros.js";
import type { Spacing } from "./spacing.js";

/** A token, with the white space and the comments before it. */
export interface Word {
  gap: string;
  token: string;
}
export type Derivation = Word | readonly Derivation[];

const REPETITION = /^([A-Z]\w+)(?:\?|([+*])(.+))$/;

const WITHOUT_MACROS = alternativesOf(GRAMMAR);
const WITH_MACROS = alternativesOf({ ...GRAMMAR, ...WITHOUT_RARE_SYNTAX }, MACRO_RULES);

function alternativesOf(...grammars: (typeof GRAMMAR)[]): Map<string, string[][]> {
  const rules = new Map<string, string[][]>();
  for (const [rule, alternatives] of grammars.flatMap((each) => Object.entries(each)))
    rules.set(rule, [...(rules.get(rule) ?? []), ...alternatives.flatMap(weighted)]);
  return rules;
}

function weighted(alternative: string): string[][] {
  const symbols = alternative.split(/ +/);
  const hasWeight = symbols[0].endsWith("×");
  return hasWeight ? Array(Number.parseInt(symbols[0], 10)).fill(symbols.slice(1)) : [symbols];
}

export interface FormOptions {
  hasMacros: boolean;
  /** One is picked: about how many tokens the form may have. */
  sizes: readonly number[];
}

/** With its dot. */
export function deriveForm(
  tape: Tape,
  spacing: Spacing,
  { hasMacros, sizes }: FormOptions,
): Derivation {
  const rules = hasMacros ? WITH_MACROS : WITHOUT_MACROS;
  const functionName = LITERALS.Atom(tape);
  const word = (token: string): Word => ({ gap: spacing.gap(), token });

  /** `room` is about how many tokens it may have. With none, it is the simplest there is. */
  function derive(symbol: string, room: number): Derivation {
    if (symbol === "FunctionName") return word(functionName);
    if (Object.hasOwn(LITERALS, symbol)) return word(LITERALS[symbol](tape));
    const alternatives = rules.get(symbol);
    if (alternatives) {
      const symbols = room < 1 ? alternatives[0] : tape.pick(alternatives);
      const parts = symbols.filter((each) => /^[A-Z]/.test(each)).length;
      // Shared by the root of their number, since most parts use little of their room.
      const share = (room - 1) / Math.sqrt(Math.max(1, parts));
      return symbols.length === 1
        ? derive(symbols[0], room)
        : symbols.map((each) => derive(each, share));
    }
    const [, rule, sign, separator] = REPETITION.exec(symbol) ?? [];
    if (rule === undefined) return word(symbol);
    const least = sign === "+" ? 1 : 0;
    const counts = sign === undefined ? [0, 0, 1] : [least, 1, 1, 1, 2, 2, 3, 4];
    const count = room < 1 ? least : tape.pick(counts);
    return Array.from({ length: count }, (_, at) =>
      at === 0 ? derive(rule, room / count) : [word(separator), derive(rule, room / count)],
    );
  }

  return [derive("Form", tape.pick(sizes)), word(".")];
}

export function wordsOf(derivation: Derivation, words: Word[] = []): Word[] {
  if ("token" in derivation) words.push(derivation);
  else for (const part of derivation) wordsOf(part, words);
  return words;
}

export function written(derivation: Derivation): string {
  const pieces = wordsOf(derivation).map(({ gap, token }, at, words) => {
    const before = words[at - 1]?.token ?? "";
    // White space after the period of a record's field would end the form.
    if (before === ".") return token;
    return (gap === "" && wouldFuse(before, token) ? " " : gap) + token;
  });
  return pieces.join("");
}

const LONG_TOKENS = "-> -- ++ << <- <= <: >> >= =< => == =: =/ /= :: := || .. #_".split(" ");
const NAME_CHARACTER = /[\w@À-ÿ]/;

function wouldFuse(before: string, token: string): boolean {
  if (LONG_TOKENS.includes(before.slice(-1) + token[0]))
    return before.length === 1 || before === "..";
  if (/^\d/.test(before) && token[0] === "#") return true;
  if (before.endsWith('"') && token[0] === '"') return true;
  const takesName = NAME_CHARACTER.test(before.slice(-1)) || before[0] === "~";
  return takesName && NAME_CHARACTER.test(token[0]);
}
