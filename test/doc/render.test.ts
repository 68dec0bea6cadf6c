import { describe, expect, test } from "vitest";
import { ByteBuffer } from "../../src/common/byte-buffer.js";
import { Doc } from "../../src/format/doc/doc.js";
import { type Page, render } from "../../src/format/doc/render.js";
import { writeVerbatim } from "../../src/format/layout/literals.js";

/** Text, or the calls that build a part of a document. */
type Part = string | ((doc: Doc) => void);

function bytesOf(text: string): [Uint8Array, number, number] {
  const bytes = new TextEncoder().encode(text);
  return [bytes, 0, bytes.length];
}

function concat(...parts: Part[]): (doc: Doc) => void {
  return (doc) => {
    for (const part of parts) {
      if (typeof part === "string") doc.text(...bytesOf(part));
      else part(doc);
    }
  };
}

const line: Part = (doc) => doc.line();
const softLine: Part = (doc) => doc.softLine();
const hardLine: Part = (doc) => doc.hardLine();
const space: Part = (doc) => doc.space();
const row: Part = (doc) => doc.row();

const enclosing =
  (enclose) =>
  (...parts: Part[]): Part =>
  (doc) =>
    enclose(doc, () => concat(...parts)(doc));
const group = enclosing((doc, content) => doc.group(false, content));
const brokenGroup = enclosing((doc, content) => doc.group(true, content));
const nest = enclosing((doc, content) => doc.indent(2, content));
const nestIfBroken = enclosing((doc, content) => doc.indentIfBroken(2, content));
const hug = enclosing((doc, content) => doc.hug(1, content));
const paired = (open) =>
  enclosing((doc, content) => {
    const opened = open(doc);
    content();
    doc.close(opened);
  });
const fillItem = paired((doc) => doc.openFillItem());
const suffix = (text: string) => concat((doc) => doc.suffix(...bytesOf(text)));

function list(...items: Part[]): Part {
  const separated = items.flatMap((item, index) => (index > 0 ? [",", line, item] : [item]));
  return group("[", nestIfBroken(softLine, ...separated), softLine, "]");
}

function fill(first: Part, ...rest: Part[]): Part {
  return paired((doc) => doc.openFill())(first, ...rest.map((item) => fillItem(line, item)));
}

function run(doc: Doc, paper: number, page: Partial<Page> = {}) {
  const output = new ByteBuffer(16);
  const defaults = {
    paper,
    ribbon: paper,
    countsTrailingText: false,
    usesCrlf: false,
    suffixColumn: 0,
  };
  const ranOutOfRoom = render(doc.stream, { ...defaults, ...page }, output);
  return { text: new TextDecoder().decode(output.view()), ranOutOfRoom };
}

function build(part: Part): Doc {
  const doc = new Doc();
  doc.build(() => concat(part)(doc));
  return doc;
}

function show(part: Part, paper = 80, page: Partial<Page> = {}): string {
  return run(build(part), paper, page).text;
}

describe("a group", () => {
  test("is flat up to the last column, and then breaks all of its lines", () => {
    expect(show(list("a", "b"), 6)).toBe("[a, b]");
    expect(show(list("a", "b"), 5)).toBe("[\n  a,\n  b\n]");
  });

  test("breaks before the groups inside it", () => {
    expect(show(list(list("a", "b"), "c"), 9)).toBe("[\n  [a, b],\n  c\n]");
  });

  test("is measured from its own column", () => {
    expect(show(concat("x = ", list("a")), 7)).toBe("x = [a]");
    expect(show(concat("x = ", list("a")), 6)).toBe("x = [\n  a\n]");
  });

  test.each<[string, Part, string]>([
    ["a hard line", concat("a", hardLine, "b"), "a\n    b"],
    ["a broken group", brokenGroup("a"), "a"],
    ["verbatim lines", (doc) => writeVerbatim(doc, ...bytesOf("a\n b")), "a\n b"],
  ])("breaks round %s, as do those outside it, but not its neighbours", (_, part, inner) => {
    expect(show(list(list(part), list("c")))).toBe(`[\n  [\n    ${inner}\n  ],\n  [c]\n]`);
  });

  test("stays flat round a loose line", () => {
    expect(
      show(
        list(
          "a",
          concat("b", (doc) => doc.looseLine(), "c"),
        ),
      ),
    ).toBe("[a, b\nc]");
  });

  test("tells whether it broke for lack of room", () => {
    expect(run(build(list("a")), 2).ranOutOfRoom).toBe(true);
    expect(run(build(list("a")), 3).ranOutOfRoom).toBe(false);
    expect(run(build(list(concat("a", hardLine, "b"))), 80).ranOutOfRoom).toBe(false);
  });
});

describe("text after a group", () => {
  const followed = concat(list("a"), " ->");

  test("counts as one column", () => {
    expect(show(followed, 4)).toBe("[a] ->");
    expect(show(followed, 3)).toBe("[\n  a\n] ->");
  });

  test("counts as what countNextAs says", () => {
    const reserving = concat(list("a"), (doc) => doc.countNextAs(3), " ->");
    expect(show(reserving, 6)).toBe("[a] ->");
    expect(show(reserving, 5)).toBe("[\n  a\n] ->");
  });

  test("counts in full if the page says so", () => {
    expect(show(followed, 6, { countsTrailingText: true })).toBe("[a] ->");
    expect(show(followed, 5, { countsTrailingText: true })).toBe("[\n  a\n] ->");
  });
});

describe("lines", () => {
  test("start at the sum of the open nests", () => {
    expect(show(concat("a", nest(hardLine, "b", nest(hardLine, "c")), hardLine, "d"))).toBe(
      "a\n  b\n    c\nd",
    );
  });

  test("have no blanks at their ends", () => {
    expect(show(nest("a", space, (doc) => doc.hardLine(true), "b"))).toBe("a\n\n  b");
  });

  test("end in CRLF on request, except in verbatim text", () => {
    const part = concat("a", hardLine, (doc) => writeVerbatim(doc, ...bytesOf("b\nc")));
    expect(show(part, 80, { usesCrlf: true })).toBe("a\r\nb\nc");
  });
});

describe("paper and ribbon", () => {
  const indented = nest(nest("x", hardLine, list("a", "b")));
  const flat = "x\n    [a, b]";
  const broken = "x\n    [\n      a,\n      b\n    ]";

  test("the paper counts the indentation", () => {
    expect(show(indented, 10, { ribbon: 80 })).toBe(flat);
    expect(show(indented, 9, { ribbon: 80 })).toBe(broken);
  });

  test("the ribbon does not", () => {
    expect(show(indented, 80, { ribbon: 6 })).toBe(flat);
    expect(show(indented, 80, { ribbon: 5 })).toBe(broken);
  });
});

describe("a hugged part", () => {
  const call = list("aa", hug(list("bb", "cc")));

  test("is flat if all fits", () => {
    expect(show(call, 14)).toBe("[aa, [bb, cc]]");
  });

  test("breaks alone while the text before its first line fits", () => {
    expect(show(call, 6)).toBe("[aa, [\n  bb,\n  cc\n]]");
    expect(show(call, 5)).toBe("[\n  aa,\n  [\n    bb,\n    cc\n  ]\n]");
  });

  test("may hold a hard line, but not follow one", () => {
    const tall = concat("b", hardLine, "c");
    expect(show(list("a", hug(list(tall))))).toBe("[a, [\n  b\n  c\n]]");
    expect(show(list(tall, hug(list("a"))))).toBe("[\n  b\n  c,\n  [a]\n]");
  });
});

describe("a fill", () => {
  test("puts as many items on a line as fit", () => {
    const words = fill("aa", "bb", "cc", "dd", "ee");
    expect(show(words, 8)).toBe("aa bb cc\ndd ee");
    expect(show(words, 7)).toBe("aa bb\ncc dd\nee");
  });

  test("starts a line after an item in which a group broke", () => {
    const tall = concat("a", hardLine, "b");
    expect(show(fill(group(tall), "c", "d"))).toBe("a\nb\nc d");
    expect(show(fill(tall, "c", "d"))).toBe("a\nb c d");
  });
});

describe("rows", () => {
  const clauses = (separator: Part) =>
    group("a", nest(line, "b;"), separator, "c", nest(line, "d"));

  test("stay flat together, or break together", () => {
    expect(show(clauses(row), 4)).toBe("a b;\nc d");
    expect(show(clauses(row), 3)).toBe("a\n  b;\nc\n  d");
  });

  test("may overhang the paper", () => {
    expect(
      show(
        clauses((doc) => doc.row(false, 1)),
        3,
      ),
    ).toBe("a b;\nc d");
  });

  test("break the groups further out", () => {
    expect(show(list(clauses(row)))).toBe("[\n  a b;\n  c d\n]");
  });
});

describe("a suffix", () => {
  test("takes no width", () => {
    expect(show(concat(list("a", "b"), suffix("% a long remark")), 6)).toBe(
      "[a, b] % a long remark",
    );
  });

  test("waits for the end of the line, and makes the next line a newline", () => {
    expect(show(list(concat("a", suffix("% note")), "b"))).toBe("[\n  a, % note\n  b\n]");
  });

  test("goes under the one before it", () => {
    expect(show(concat("雨é", suffix("% one"), suffix("% two")))).toBe("雨é % one\n   % two");
  });
});

test.each([
  ["Latin-1 letters", "éß", 2],
  ["a combining accent", "e\u0301", 1],
  ["ideographs", "小雨", 2],
  ["a flag", "🇵🇹", 1],
  ["joined emoji", "👩‍👩‍👧", 1],
  ["a long run of joined emoji", "👩‍👩‍👧e\u0301".repeat(200), 400],
])("width counts %s as a reader does", (_, text, width) => {
  expect(show(list(text), width + 2)).toBe(`[${text}]`);
  expect(show(list(text), width + 1)).toBe(`[\n  ${text}\n]`);
});

test("a document that is built again keeps nothing", () => {
  const doc = build(concat(list("雨", concat("a", hardLine)), suffix("% note")));
  doc.build(() => concat(list("a", "b"))(doc));
  expect(run(doc, 6).text).toBe("[a, b]");
});

test.each<[string, Part]>([
  ["left open", (doc) => doc.openGroup(false)],
  ["left open", group((doc) => doc.openIndent(2, false))],
  [
    "out of turn",
    (doc) =>
      [doc.openGroup(false), doc.openIndent(2, false)].forEach((each) => void doc.close(each)),
  ],
  [
    "out of turn",
    (doc) => {
      const opened = doc.openGroup(false);
      doc.indent(2, () => doc.close(opened));
    },
  ],
])("a pair that is %s throws (%#)", (message, part) => {
  expect(() => build(part)).toThrow(message);
});
