/** What must hold for any input. Each property throws, with the texts, where it does not. */
import fc from "fast-check";
import type { FormatOptions } from "../../../src/format/options/options.js";
import { type Diagnostic, format, tokenize } from "../../../src/index.js";
import { anyOptions, STYLE_NAMES } from "../styles/mixes.js";
import { anyProgram, anyProgramWithoutMacros } from "./program.js";

const plainOptions = fc.record({
  style: fc.constantFrom(...STYLE_NAMES),
  paper: fc.integer({ min: 10, max: 100 }),
});
const options = fc.oneof(plainOptions, anyOptions);
const programs = fc.oneof(
  { arbitrary: anyProgram, weight: 7 },
  { arbitrary: anyProgramWithoutMacros, weight: 1 },
);

export function demand(holds: boolean, claim: string, ...texts: string[]): void {
  if (!holds) throw new Error([claim, ...texts].join("\n--------\n"));
}

function comments(text: string): string {
  const found = tokenize(text, { comments: true }).filter(({ category }) => category === "comment");
  return found.map((comment) => comment.text.trimEnd()).join("\n");
}

function describe(diagnostics: Diagnostic[]): string {
  return diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`).join("\n");
}

export function formatTwice(source: string, chosen: FormatOptions): ReturnType<typeof format> {
  const first = format(source, chosen);
  const second = format(first.text, chosen).text;
  demand(second === first.text, "a second run changes it", source, first.text, second);
  return first;
}

/** It passes the check, keeps each comment once and in order, and is settled. */
export const validProgram = fc.property(programs, options, (source, chosen) => {
  const { text, diagnostics } = formatTwice(source, chosen);
  demand(diagnostics.length === 0, describe(diagnostics), source);
  demand(comments(text) === comments(source), "the comments differ", source, text);
});

const INSERTS = [
  "",
  '"',
  "'",
  "$",
  "%",
  ".",
  ". ",
  "(",
  "]",
  ",",
  ";",
  "?",
  " end ",
  '"""\n',
  "\n",
  "\\",
  "~",
];
const FAULTS_OF_THE_SOURCE = new Set([
  "syntax",
  "unparsed-macro",
  "options",
  "merge-conflict",
  "template",
]);

/** One of `sources`, with a piece damaged or cut off. */
export function damagedTexts(sources: readonly string[]): fc.Arbitrary<string> {
  const damage = fc.record({
    source: fc.constantFrom(...sources),
    place: fc.noBias(fc.nat(1_000_000)),
    cut: fc.constantFrom(0, 1, 1, 3, 20, Number.POSITIVE_INFINITY),
    insert: fc.constantFrom(...INSERTS),
  });
  return damage.map(({ source, place, cut, insert }) => {
    const at = place % (source.length + 1);
    return (source.slice(0, at) + insert + source.slice(at + cut)).replace(/\p{Surrogate}/gu, "");
  });
}

/** A bad form is reported and kept as it is. */
export function damagedProgram(sources: readonly string[]) {
  return fc.property(damagedTexts(sources), plainOptions, (source, chosen) => {
    const { text, diagnostics } = formatTwice(source, chosen);
    demand(
      diagnostics.every(({ code }) => FAULTS_OF_THE_SOURCE.has(code)),
      describe(diagnostics),
      source,
    );
    for (const { line } of diagnostics) {
      // Forms before a bad one may share its line, so only the rest of the line is certain.
      const rest = [...source.split("\n")[line - 1]]
        .slice(columnOn(diagnostics, line) - 1)
        .join("");
      demand(text.includes(rest.trimEnd()), `line ${line} is not kept`, source, text);
    }
  });
}

function columnOn(diagnostics: Diagnostic[], line: number): number {
  return Math.max(...diagnostics.filter((each) => each.line === line).map(({ column }) => column));
}

/** After a form loses a quote or its dot, each later one is formatted as usual, or left as it is. */
export function lostDelimiter(forms: readonly string[]) {
  const form = fc.constantFrom(...forms);
  const later = fc.array(form, { minLength: 1, maxLength: 4 });
  return fc.property(form, fc.nat(), later, (first, choice, others) => {
    const delimiters = tokenize(first).filter(
      ({ category }) => category === "string" || category === "dot",
    );
    const { text: token } = delimiters[choice % delimiters.length];
    const end = first.lastIndexOf(token) + token.length;
    const source = [first.slice(0, end - 1) + first.slice(end), ...others].join("\n\n");
    const { text, diagnostics } = format(source);
    // Some such sources are still Erlang, with another meaning.
    if (diagnostics.length === 0) return;
    for (const other of others) {
      const isWhole = text.includes(other) || text.includes(format(other).text.trimEnd());
      demand(isWhole, "a later form is damaged", source, text);
    }
  });
}
