/** Makes a form from a seed and a number: its derivation from the grammar, and its text. */
import { createHash } from "node:crypto";
import { Tape } from "../properties/tape.js";
import { GRAMMAR } from "./grammar.js";
import { LITERALS } from "./literals.js";

/** A token, with the white space and the comments before it. */
export interface Word {
  gap: string;
  token: string;
}
export type Derivation = Word | readonly Derivation[];

export interface Sample {
  derivation: Derivation;
  /** What follows the dot. */
  ending: string;
  usesCrlf: boolean;
  /** A narrow paper to try beside the styles' own. */
  paper: number;
}

const BLANKS = ["\n", "\n    ", "  \t", "\n\n   ", " \n\n\n", "   "];
const COMMENTS = [" % @\n", "\n%% @\n", "\n\n  % @ \n\n", "% @\n%%% @\n", ' %@\n\t%@ "é.\n', "%\n"];
const REPETITION = /^([A-Z]\w+)(?:\?|([+*])(.+))$/;

const ALTERNATIVES = new Map(
  Object.entries(GRAMMAR).map(([rule, alternatives]) => [rule, alternatives.flatMap(weighted)]),
);

function weighted(alternative: string): string[][] {
  const symbols = alternative.split(/ +/);
  const hasWeight = symbols[0].endsWith("×");
  return hasWeight ? Array(Number.parseInt(symbols[0], 10)).fill(symbols.slice(1)) : [symbols];
}

export function sampleOf(seed: number, index: number): Sample {
  const bytes = createHash("shake256", { outputLength: 6000 }).update(`${seed}/${index}`).digest();
  const choices: number[] = [];
  for (let at = 0; at < bytes.length; at += 2) choices.push(bytes.readUInt16BE(at));
  const tape = new Tape(choices);
  const [breakOdds, commentOdds] = [tape.pick([99, 12, 3]), tape.pick([9999, 30, 6])];
  const tightOdds = tape.pick([1, 2, 9999]);
  const [usesCrlf, paper] = [tape.oneIn(20), 10 + tape.below(60)];
  const functionName = LITERALS.Atom(tape);
  let comments = 0;

  const comment = () => tape.pick(COMMENTS).replaceAll("@", () => `c${comments++}`);
  function word(token: string): Word {
    if (tape.oneIn(commentOdds)) return { gap: comment(), token };
    if (tape.oneIn(breakOdds)) return { gap: tape.pick(BLANKS), token };
    return { gap: tape.oneIn(tightOdds) ? "" : " ", token };
  }

  /** `room` is about how many tokens it may have. With none, it is the simplest there is. */
  function derive(symbol: string, room: number): Derivation {
    if (symbol === "FunctionName") return word(functionName);
    if (Object.hasOwn(LITERALS, symbol)) return word(LITERALS[symbol](tape));
    const alternatives = ALTERNATIVES.get(symbol);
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

  const derivation = [derive("Form", tape.pick([5, 10, 20, 40])), word(".")];
  return { derivation, ending: tape.oneIn(commentOdds) ? comment() : "\n", usesCrlf, paper };
}

export function wordsOf(derivation: Derivation, words: Word[] = []): Word[] {
  if ("token" in derivation) words.push(derivation);
  else for (const part of derivation) wordsOf(part, words);
  return words;
}

export function textOf({ derivation, ending, usesCrlf }: Sample): string {
  const pieces = wordsOf(derivation).map(({ gap, token }, at, words) => {
    const before = words[at - 1]?.token ?? "";
    // White space after the period of a record's field would end the form.
    if (before === ".") return token;
    return (gap === "" && wouldFuse(before, token) ? " " : gap) + token;
  });
  const text = pieces.join("") + ending;
  return usesCrlf ? text.replaceAll("\n", "\r\n") : text;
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
