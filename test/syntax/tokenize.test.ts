import fc from "fast-check";
import { expect, test } from "vitest";
import { tokenize } from "../../src/syntax/tokenize.js";

const EVERYTHING = { comments: true, whiteSpace: true };
const pairs = (text, options) => tokenize(text, options).map((t) => [t.category, t.text]);

test("categories are erl_scan's", () => {
  const tokens = tokenize("a 'b' C 1 1.0 $d \"e\" case maybe else -> @ X#r.f. % g");
  expect(tokens.map((token) => token.category).join(" ")).toBe(
    "atom atom var integer float char string case maybe else -> @ var # atom . atom dot",
  );
});

test("a sigil is a prefix, a string and a suffix", () => {
  expect(pairs('~"a" ~é[b]ü')).toEqual([
    ["sigil_prefix", "~"],
    ["string", '"a"'],
    ["sigil_suffix", ""],
    ["sigil_prefix", "~é"],
    ["string", "[b]"],
    ["sigil_suffix", "ü"],
  ]);
});

test("lines and columns count code points from 1, across forms", () => {
  const places = tokenize('"😀" a.\r\n\t"\n" b').map(({ line, column }) => `${line}:${column}`);
  expect(places).toEqual(["1:1", "1:5", "1:6", "2:2", "3:3"]);
});

test("comments and white space come on request", () => {
  const text = "% a \n\n b";
  expect(pairs(text)).toEqual([["atom", "b"]]);
  expect(pairs(text, { comments: true })).toEqual([
    ["comment", "% a"],
    ["atom", "b"],
  ]);
  expect(pairs(text, { whiteSpace: true })).toEqual([
    ["white_space", " "],
    ["white_space", "\n"],
    ["white_space", "\n "],
    ["atom", "b"],
  ]);
});

test("each error has its message, and scanning goes on", () => {
  expect(tokenize('λ "a\nb')).toEqual([
    { category: "error", text: "λ", line: 1, column: 1, message: "illegal character" },
    { category: "error", text: '"a', line: 1, column: 3, message: "unterminated string" },
    { category: "atom", text: "b", line: 2, column: 1 },
  ]);
});

test("the texts join to the input, whatever it is", () => {
  const pieces = [..."aA1_#!.e$\\^x{}%~bs\"'/ \t\r\n\u00a0é×😀\ufeff", '"""\n', "16#"];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), (text) => {
      const texts = tokenize(text, EVERYTHING).map((token) => token.text);
      expect(texts.join("")).toBe(text);
    }),
    { numRuns: 5000, seed: 1 },
  );
});
