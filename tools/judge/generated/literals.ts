/** The tokens that have many spellings, as OTP 29's scanner takes them. */
import type { Tape } from "../properties/tape.js";

const words = (text: string): string[] => text.split(" ");

const ATOMS = [
  ...words("a b ok error undefined a_rather_long_name_for_an_atom node@host ère aB_9 ßÿ"),
  ...words("record spec 'Quoted' 'plain' 'end' 'maybe' 'else' 'cond' 'let' '' '_' '%' '雨'"),
  ...["'a. b'", "'it\\'s'", "'\\x{41}\\n'", "'two\n lines'"],
];
const VARIABLES = words("X Y Acc _Unused _1 ARatherLongVariableName Été Node@1");
const INTEGERS = words(
  "0 1 8 42 007 1_000 16#ff 16#Dead_Beef 2#1010 36#Zz 1_6#e 123456789012345678901234567890",
);
const FLOATS = words(
  "0.0 1.5 2.5e-3 1.0E+10 1_0.0_1e1_0 1.0e308 4.9e-324 2#1.01 16#f.8#e-2 2#0.1#E+3 10#1.5#e2 3#0.1 36#z.z#e3",
);
const ESCAPES = words(
  "\\n \\t \\s \\d \\e \\\\ \\\" \\' \\z \\0 \\12 \\101 \\x41 \\x{1F600} \\^G \\^z \\^? \\^\\",
).concat("\\\n", "\\ ");
const CHARACTERS = [..."aZ9%\"'.,$#?~(]λé😀 \t\n", ...ESCAPES];
const TEXTS = [
  ...words("a text 100% ~p ünï 雨 😀 end. ?M $ {{a}} ) ] > / | ' ` #"),
  ...[" ", "  ", "\t", ". ", "a sentence that is long enough to fill a line"],
];
const SIGIL_DELIMITERS = words("\"\" () [] {} <> // || '' `` ##");
const MARGINS = ["", "  ", "    ", "\t", " \t", " ".repeat(13)];

function repeat(tape: Tape, most: number, make: () => string): string[] {
  return Array.from({ length: tape.below(most + 1) }, make);
}

/** What stands between delimiters on a line, or with a line feed among `others` on several. */
function content(tape: Tape, others: readonly string[], closer: string): string {
  const pieces = repeat(tape, 3, () => tape.pick(tape.oneIn(3) ? others : TEXTS));
  return pieces.filter((piece) => piece === `\\${closer}` || !piece.includes(closer)).join("");
}

function delimited(tape: Tape, [opener, closer]: string, hasEscapes: boolean): string {
  const others = ["\n", "\n  ", '"', ...(hasEscapes ? [...ESCAPES, `\\${closer}`] : ["\\", "\\n"])];
  return opener + content(tape, others, closer) + closer;
}

function tripleQuoted(tape: Tape, hasEscapes: boolean): string {
  const quotes = '"'.repeat(tape.pick([3, 3, 3, 4, 5]));
  const margin = tape.pick(MARGINS);
  const others = ['"x', `${quotes.slice(1)} `, ...(hasEscapes ? ESCAPES : ["\\", "\\n"])];
  const lines = repeat(tape, 3, () => {
    if (tape.oneIn(5)) return "";
    const text = content(tape, others, "\0");
    // The scanner reads escapes first: a line that then starts with a break needs no margin.
    if (hasEscapes && text.startsWith("\\n") && !text.includes("\n")) return text;
    const isEscaped = hasEscapes && text.startsWith("\\s");
    const own = isEscaped ? margin.replaceAll(" ", "\\s") : margin;
    return own + text.replaceAll("\n", `\n${margin}`);
  });
  return [quotes + tape.pick(["", "", "", " ", "\t"]), ...lines, margin + quotes].join("\n");
}

function sigil(tape: Tape): string {
  const name = tape.pick(["", "s", "S", "b", "B"]);
  const asksForEscapes = name === "s" || name === "b";
  const quoted = tape.oneIn(3)
    ? tripleQuoted(tape, asksForEscapes)
    : delimited(tape, tape.pick(SIGIL_DELIMITERS), asksForEscapes || name === "");
  return `~${name}${quoted}`;
}

export const LITERALS: Readonly<Record<string, (tape: Tape) => string>> = {
  Atom: (tape) => tape.pick(tape.oneIn(3) ? ATOMS : ATOMS.slice(0, 6)),
  NamedVariable: (tape) => tape.pick(VARIABLES),
  Integer: (tape) => tape.pick(INTEGERS),
  Float: (tape) => tape.pick(FLOATS),
  Character: (tape) => `$${tape.pick(CHARACTERS)}`,
  String: (tape) => (tape.oneIn(3) ? tripleQuoted(tape, false) : delimited(tape, '""', true)),
  Sigil: sigil,
};
