/** Makes a form for the compiler to judge, from a seed and a number. */
import { createHash } from "node:crypto";
import { Tape } from "../properties/tape.js";
import { type Derivation, deriveForm, written } from "./derive.js";
import { Spacing } from "./spacing.js";

export interface Sample {
  derivation: Derivation;
  /** What follows the dot. */
  ending: string;
  usesCrlf: boolean;
  /** A narrow paper to try beside the styles' own. */
  paper: number;
}

export function sampleOf(seed: number, index: number): Sample {
  const bytes = createHash("shake256", { outputLength: 6000 }).update(`${seed}/${index}`).digest();
  const choices: number[] = [];
  for (let at = 0; at < bytes.length; at += 2) choices.push(bytes.readUInt16BE(at));
  const tape = new Tape(choices);
  const spacing = new Spacing(tape);
  const [usesCrlf, paper] = [tape.oneIn(20), 10 + tape.below(60)];
  const derivation = deriveForm(tape, spacing, { hasMacros: false, sizes: [5, 10, 20, 40] });
  return { derivation, ending: spacing.comment() ?? "\n", usesCrlf, paper };
}

export function textOf({ derivation, ending, usesCrlf }: Sample): string {
  const text = written(derivation) + ending;
  return usesCrlf ? text.replaceAll("\n", "\r\n") : text;
}
