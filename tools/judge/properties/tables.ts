/** What must hold for tables and for rows of numbers, judged from the text alone. */
import fc from "fast-check";
import { format } from "../../../src/index.js";
import { demand, formatTwice } from "./properties.js";

/** The text above the rows, a row's two halves, what joins the rows, and the text below. */
const SHAPES = [
  ["f() ->\n#{", "@", "=> 1", ",", "}."],
  ["f() ->\n#r{", "@", "= g(X)", ",", "}."],
  ["-record(r, {", "@", ":: t()", ",", "})."],
  ["f(X) ->\ncase X of", "@", "-> ok", ";", "end."],
  ["", "f(@)", "-> ok", ";", "."],
  ["", "-define(@,", "1).", "", ""],
  ["f() ->\n[", "@,", "% note", "", "z]."],
];

const names = fc.array(
  fc.integer({ min: 1, max: 20 }).map((length) => "a".repeat(length)),
  { minLength: 3, maxLength: 8 },
);

/** A table comes out at its narrowest, even after an edit, and code without padding gains none. */
export const table = fc.property(
  fc.constantFrom(...SHAPES),
  names,
  fc.option(fc.integer({ min: 2, max: 6 })),
  fc.option(fc.integer({ min: 1, max: 40 })),
  ([above, head, rest, separator, below], keys, slack, editedLength) => {
    const heads = keys.map((key) => head.replace("@", key));
    const place = Math.max(...heads.map(({ length }) => length)) + (slack ?? 0);
    const rows = heads.map((each) => (slack === null ? `${each} ` : each.padEnd(place)) + rest);
    if (editedLength !== null) {
      heads[0] = head.replace("@", "b".repeat(editedLength));
      rows[0] = `${heads[0]} ${rest}`;
    }
    const source = `${above}\n${rows.join(`${separator}\n`)}\n${below}\n`;
    const { text } = formatTwice(source, {});
    const lines = text
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line.includes(rest));
    const width = slack === null ? 0 : Math.max(...heads.map(({ length }) => length));
    const isRight = heads.every((each, at) =>
      lines[at]?.startsWith(`${each.padEnd(width)} ${rest}`),
    );
    demand(isRight, "the rows are not as narrow as they can be, in one column", source, text);
    demand(
      !/\S {2}/.test(format(source, { style: "erlfmt" }).text),
      "erlfmt keeps padding",
      source,
    );
  },
);

const number = fc.constantFrom("0", "16#ff", "-1", "2.5", "$a");

/** A list of numbers in rows keeps them. */
export const numberRows = fc.property(
  fc.array(fc.array(number, { minLength: 2, maxLength: 8 }), { minLength: 2, maxLength: 6 }),
  (rows) => {
    const source = `f() -> [${rows.map((row) => row.join(",")).join(",\n")}].`;
    const body = rows.map((row) => `        ${row.join(", ")}`).join(",\n");
    const { text } = formatTwice(source, {});
    demand(text === `f() ->\n    [\n${body}\n    ].\n`, "the rows are lost", source, text);
  },
);
