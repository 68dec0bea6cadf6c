/** What must hold for the style that keeps the author's lines, judged from the text alone. */
import fc from "fast-check";
import { format, type SourceToken, tokenize } from "../../../src/index.js";
import { demand, formatTwice } from "./properties.js";
import { anyChoices, Tape } from "./tape.js";

const NO_EDGE = { style: "classic", paper: 100_000 } as const;
const STARTS_COLUMN = /^(?:=|=>|:=|::|->)$/;

/** Each gap of a form is a blank or a line break. With `pads`, marks and comments stand in a few columns. */
function layOut(tokens: SourceToken[], tape: Tape, indentation: string, pads: boolean): string {
  const odds = tape.pick([3, 8, 30]);
  let text = tokens[0].text;
  const padding = (places: number[]) => {
    const column = text.length - text.lastIndexOf("\n");
    return " ".repeat(Math.max(1, tape.pick(places) - column));
  };
  for (let at = 1; at < tokens.length; at++) {
    const [before, token] = [tokens[at - 1], tokens[at]];
    const endsItem = before.text === "," || before.text === ";";
    if (before.category === "." || token.category === "dot") text += "";
    else if (tape.oneIn(endsItem ? 2 : odds)) {
      if (pads && tape.oneIn(3)) text += `${padding([70, 70, 0])}% note`;
      text += `\n${indentation}`;
    } else text += pads && STARTS_COLUMN.test(token.text) ? padding([50, 50, 50, 0]) : " ";
    text += token.text;
  }
  return `${text}\n`;
}

/** For each token, whether it starts a line. */
function lineStarts(text: string): boolean[] {
  return tokenize(text).map(({ line }, at, all) => at > 0 && line > all[at - 1].line);
}

/** The gaps within lines, by the index of the token after each. */
function blanks(text: string): (boolean | undefined)[] {
  const starts = lineStarts(text);
  return tokenize(text).map(({ column }, at, all) =>
    at === 0 || starts[at] ? undefined : column > all[at - 1].column + [...all[at - 1].text].length,
  );
}

/** `forms` must each be valid alone. */
export function keptLines(forms: readonly string[]) {
  // Others are kept as written, change their parentheses, or have blanks inside a token.
  const isPlain = (form: string) =>
    !format(` ${form}`).text.startsWith(" ") &&
    tokenize(format(form).text).length === tokenize(form).length &&
    tokenize(form).every(
      ({ text, category }) => !/[\n ]/.test(text) && !category.startsWith("sigil"),
    );
  const form = fc.constantFrom(...forms.filter(isPlain));
  const widths = fc.record({
    paper: fc.integer({ min: 20, max: 100 }),
    indent: fc.constantFrom(2, 4),
  });
  return fc.property(form, anyChoices(400), widths, (written, choices, narrow) => {
    const tokens = tokenize(written);
    const [source, shifted, padded] = [
      layOut(tokens, new Tape(choices), "", false),
      layOut(tokens, new Tape(choices), " \t ", false),
      layOut(tokens, new Tape(choices), "", true),
    ];
    const { text, diagnostics } = formatTwice(source, NO_EDGE);
    demand(diagnostics.length === 0, "it is refused", source);
    demand(`${lineStarts(text)}` === `${lineStarts(source)}`, "the lines differ", source, text);
    demand(format(shifted, NO_EDGE).text === text, "the old indentation shows", shifted, text);

    const usual = blanks(format(source, { paper: NO_EDGE.paper }).text);
    const isAsUsual = blanks(text).every(
      (blank, at) =>
        blank === undefined ||
        blank === (usual[at] ?? blank) ||
        // Comma first.
        /^(?:[([{]|<<)$/.test(tokens[at - 1].text),
    );
    demand(isAsUsual, "the blanks are not those of default", source, text);

    const split = formatTwice(source, { style: "classic", ...narrow }).text;
    const starts = lineStarts(split);
    demand(
      lineStarts(source).every((did, at) => !did || starts[at]),
      "lines are joined",
      source,
      split,
    );

    for (const options of [NO_EDGE, { style: "classic", ...narrow } as const]) {
      demand(formatTwice(padded, options).diagnostics.length === 0, "it is refused", padded);
    }
  });
}
