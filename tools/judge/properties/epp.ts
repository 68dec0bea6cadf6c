/** Mutates parentheses and literals, and has epp judge every pair that `equivalent` calls the same. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { equivalent, tokenize } from "../../../src/index.js";
import { scratchFolder } from "../../otp.js";
import { anyChoices, Tape } from "./tape.js";

/** Macros that show what they were given, for the forms in epp-seeds.erl. */
const PRELUDE = `-define(S(X), ??X).
-define(D(X), X * 2).
-define(G(), ?D).
-define(H(), ?S).
-define(SUM, 1 + 2).
-define(SEGMENT, 1 / unit).
-define(CLASS, error:R).
-define(PAIR, (a, b)).
-define(APPLY(F, X), F(X)).
`;

/** Each paragraph is a program. */
const SEEDS = readFileSync(join(import.meta.dirname, "epp-seeds.erl"), "utf8").split("\n\n");

const OPENERS = new Set(["(", "[", "{", "<<"]);
const CLOSERS = new Set([")", "]", "}", ">>"]);

function mutate(tokens: string[], tape: Tape): string[] {
  const at = tape.below(tokens.length);
  if (tape.oneIn(4)) return tokens.with(at, respell(tokens[at], tape));
  // The ends of the balanced runs that start here.
  const ends: number[] = [];
  for (let end = at, depth = 0; end < tokens.length && depth >= 0; end++) {
    depth += Number(OPENERS.has(tokens[end])) - Number(CLOSERS.has(tokens[end]));
    if (depth === 0) ends.push(end);
  }
  if (ends.length === 0) return tokens;
  if (tokens[at] === "(" && tape.oneIn(2))
    return tokens.filter((_, index) => index !== at && index !== ends[0]);
  const end = ends[Math.min(tape.below(ends.length), tape.below(8))];
  return [...tokens.slice(0, at), "(", ...tokens.slice(at, end + 1), ")", ...tokens.slice(end + 1)];
}

function respell(token: string, tape: Tape): string {
  if (/^\d+$/.test(token))
    return tape.pick([`16#${Number(token).toString(16)}`, `0${token}`, `${token}.0`]);
  if (/^\w+$/.test(token)) return `'${token}'`;
  if (token.startsWith("$"))
    return tape.pick([`$\\x{${token.charCodeAt(1).toString(16)}}`, "$\\s"]);
  if (!token.startsWith('"')) return token;
  return tape.pick([token.replace("\\n", '\\n" "'), token.replace("\\n", "\n"), `${token} ""`]);
}

function programOf(tokens: string[]): string {
  return PRELUDE + tokens.join(" ").replaceAll(" . ", ".");
}

export interface EppVerdict {
  /** The pairs of different texts that we call the same. */
  pairs: number;
  /** Those of them that epp reads without an error. */
  valid: number;
  /** Those that it reads differently. */
  falseProofs: string[][];
}

export function judgeByEpp(runs: number, seed: number): EppVerdict {
  const pairs = new Map<string, string[]>();
  for (const choices of fc.sample(anyChoices(40), { numRuns: runs, seed, unbiased: true })) {
    const tape = new Tape(choices);
    let tokens = tokenize(tape.pick(SEEDS)).map(({ category, text }) =>
      category === "dot" ? ".\n" : text,
    );
    if (tape.oneIn(2)) tokens = mutate(tokens, tape);
    const pair = [tokens, mutate(tokens, tape)].map(programOf);
    if (pair[0] !== pair[1] && equivalent(pair[0], pair[1])) pairs.set(pair.join("\0"), pair);
  }
  const file = join(scratchFolder(), "pairs");
  writeFileSync(file, [...pairs.keys()].join("\0"));
  const judge = join(import.meta.dirname, "epp-judge.escript");
  const verdicts = execFileSync("escript", [judge, file], {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (verdicts.length !== pairs.size) throw new Error(`the judge says: ${verdicts}`);
  return {
    pairs: pairs.size,
    valid: [...verdicts].filter((verdict) => verdict === "=").length,
    falseProofs: [...pairs.values()]
      .filter((_, at) => verdicts[at] === "!")
      .map((pair) => pair.map((text) => text.slice(PRELUDE.length))),
  };
}
