import fc from "fast-check";
import { expect, test } from "vitest";
import { Range } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { smallEdits } from "../../src/lsp/small-edits.js";

function checkedEdits(before: string, after: string) {
  const document = TextDocument.create("a.erl", "erlang", 1, before);
  const edits = smallEdits(document, after);
  expect(TextDocument.applyEdits(document, edits)).toBe(after);
  return edits;
}

test("edits only the white space that differs", () => {
  expect(checkedEdits("f( X) ->\n  X.\n", "f(X) ->\n    X.\n")).toEqual([
    { range: Range.create(0, 2, 0, 3), newText: "" },
    { range: Range.create(1, 2, 1, 2), newText: "  " },
  ]);
});

test("turns any text into any other, and splits no character", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", ",", " ", "\n", "\r", "😀", "😁") });
  fc.assert(
    fc.property(text, text, (before, after) => {
      for (const { newText } of checkedEdits(before, after))
        expect(newText).not.toMatch(/\p{Surrogate}/u);
    }),
    { numRuns: 2000 },
  );
});

test("bounds the number of edits in a huge file", () => {
  expect(checkedEdits("f()->1.\n".repeat(20_000), "f() -> 1.\n".repeat(20_000))).toHaveLength(5000);
});

test("keeps the ends of texts that differ too much to compare", () => {
  const edits = checkedEdits(`x,${"a ".repeat(2000)},y`, `x,${"b ".repeat(2000)},y`);
  expect(edits.map(({ range }) => range)).toEqual([Range.create(0, 2, 0, 4001)]);
});
