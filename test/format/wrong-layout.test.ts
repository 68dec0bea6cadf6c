/** A layout rule with a bug must never reach the user's file. */
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Doc } from "../../src/format/doc/doc.js";
import { CommentWriter } from "../../src/format/layout/comment-writer.js";
import { Printer } from "../../src/format/layout/printer.js";
import { selfChecks } from "../../src/format/pipeline/chunk-formatter.js";
import { formatFile } from "../../src/format/pipeline/format-file.js";
import { format } from "../../src/index.js";

const SOURCE = 'first( )->ok.\n\nsecond(A,B)->\n  log("a b",?M((A))), % note\n  (A-B)*2.\n';

beforeEach(() => {
  vi.restoreAllMocks();
  // Every token then goes through the printer, where the bugs below are planted.
  vi.spyOn(Doc.prototype, "mayAbridge", "get").mockReturnValue(false);
});

/** Makes the layout print each token that is a key of `misprints` as its value. */
function misprint(misprints: Record<string, string>): void {
  const { token } = Printer.prototype;
  vi.spyOn(Printer.prototype, "token").mockImplementation(function (this: Printer, index) {
    const text = misprints[this.tokens.text(index)];
    if (text === undefined) return token.call(this, index);
    const bytes = new TextEncoder().encode(text);
    this.doc.text(bytes, 0, bytes.length);
  });
}

function expectRefusal(code: string, line = 3, source = SOURCE): void {
  expect(format(source)).toMatchObject({
    text: source,
    diagnostics: [{ severity: "error", code, line, column: 1 }],
  });
}

test("the sound layout is accepted", () => {
  expect(format(SOURCE)).toEqual({
    text: 'first() -> ok.\n\nsecond(A, B) ->\n    log("a b", ?M((A))), % note\n    (A - B) * 2.\n',
    diagnostics: [],
  });
});

test.each<[string, Record<string, string>]>([
  ["drops a token", { log: "" }],
  ["breaks the syntax", { "*": "" }],
  ["changes an operator", { "-": "+" }],
  ["alters a string", { '"a b"': '"a  b"' }],
  ["adds a form", { "2": "2. extra" }],
  ["adds a comment", { "2": "2 % extra\n" }],
])("a layout that %s is refused, with the sound forms of its file", (_, misprints) => {
  misprint(misprints);
  expectRefusal("not-equivalent");
});

test("a layout that drops needed parentheses is refused", () => {
  misprint({ "(": "", ")": "" });
  expectRefusal("not-equivalent", 1, "(1-2)*3.\n");
});

test("a layout that loses a comment is refused", () => {
  vi.spyOn(CommentWriter.prototype, "writeAfter").mockImplementation(function (
    this: CommentWriter,
    token,
  ) {
    this.skipThrough(token + 1);
  });
  expectRefusal("not-equivalent");
});

test("a layout that throws is reported", () => {
  vi.spyOn(Printer.prototype, "token").mockImplementation(() => {
    throw new Error("no such rule");
  });
  expectRefusal("internal", 1);
});

test("a refused file counts as unchanged, so it is not written", () => {
  misprint({ "-": "+" });
  const bytes = new TextEncoder().encode(SOURCE);
  expect(formatFile(bytes, {})).toMatchObject({ output: bytes, changed: false });
});

test("a layout that never settles is reported", () => {
  const { token } = Printer.prototype;
  let round = 0;
  vi.spyOn(Printer.prototype, "token").mockImplementation(function (this: Printer, index) {
    if (index === 1) this.insert(" ".repeat(++round));
    token.call(this, index);
  });
  expectRefusal("internal", 1);
});

test("a rule that forgets to call its output unsettled fails the tests", () => {
  vi.spyOn(Printer.prototype, "unsettleIfTall").mockImplementation(() => {});
  expectRefusal("internal", 1, "f() -> (begin a end)(b).\n");
});

describe("a one-liner with a bug", () => {
  /** Makes each one-liner end in `text`. */
  function append(text: string): void {
    vi.restoreAllMocks();
    const { abridgeSince } = Doc.prototype;
    vi.spyOn(Doc.prototype, "abridgeSince").mockImplementation(function (this: Doc, start) {
      this.text(Buffer.from(text), 0, text.length);
      abridgeSince.call(this, start);
    });
  }

  test("is refused if it changes the code", () => {
    selfChecks.distrustsOneLiners = false;
    onTestFinished(() => {
      selfChecks.distrustsOneLiners = true;
    });
    append(" + 1");
    expectRefusal("not-equivalent", 1, "{a, b}.\n");
  });

  test("fails the tests if it only changes the spacing", () => {
    append(" ");
    expectRefusal("internal", 1, "{a, b}.\n");
  });
});

test("format can be called while it runs", () => {
  const expected = format(SOURCE);
  const { token } = Printer.prototype;
  const inner: string[] = [];
  vi.spyOn(Printer.prototype, "token").mockImplementation(function (this: Printer, index) {
    if (this.tokens.is(index, "log")) inner.push(format("g( )->[1, % one\n2].").text);
    token.call(this, index);
  });
  expect(format(SOURCE)).toEqual(expected);
  expect(inner[0]).toBe("g() ->\n    [\n        1, % one\n        2\n    ].\n");
});
