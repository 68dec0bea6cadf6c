import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { equivalent, format, OptionError } from "../../src/index.js";
import { PROJECT_ROOT } from "../../tools/project.js";

test("formats text, with options", () => {
  expect(format('f()->"雨🌧".')).toEqual({ text: 'f() -> "雨🌧".\n', diagnostics: [] });
  expect(format("f()->a,b.", { indent: 2 }).text).toBe("f() ->\n  a,\n  b.\n");
});

test("keeps a byte-order mark, with a warning", () => {
  expect(format("\uFEFFf()->1.\n")).toMatchObject({
    text: "\uFEFFf() -> 1.\n",
    diagnostics: [{ severity: "warning", code: "encoding" }],
  });
});

test("refuses a lone surrogate rather than replace it", () => {
  const text = 'f()->\n"🌧\uD83C".\n';
  expect(format(text)).toMatchObject({
    text,
    diagnostics: [{ severity: "error", code: "encoding", line: 2, column: 3 }],
  });
});

test("reports a syntax error and formats the other forms", () => {
  expect(format("f( ->1.\ng()->2.\n")).toMatchObject({
    text: expect.stringMatching(/^f\( ->1\.\n+g\(\) -> 2\.\n$/),
    diagnostics: [{ severity: "error", code: "syntax", line: 1 }],
  });
});

test("throws for a bad option or a source that is no string", () => {
  expect(() => format("", { paper: 0 })).toThrow(OptionError);
  expect(() => format(Buffer.from("a."))).toThrow("as a string");
});

test("the built library is imported by the package's name", () => {
  const script = `
    import { equivalent, format, tokenize } from "platen";
    const { text } = format("f()->1.");
    console.log(JSON.stringify([text, equivalent(text, "f()->1."), tokenize(text)[0].text]));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script], {
    cwd: PROJECT_ROOT,
  });
  expect(JSON.parse(output.toString())).toEqual(["f() -> 1.\n", true, "f"]);
});

test.each(["\n", "\r\n"])(
  "an open stretch whose last token takes in the %j is stable",
  (ending) => {
    const text = `f() ->${ending}% platen:ignore-begin${ending}$`;
    expect([format(text).text, format(text + ending).text]).toEqual([text + ending, text + ending]);
  },
);

describe("huge forms", () => {
  const list = (item: string, count: number) => `f()->[${Array(count).fill(item).join(",")}].\n`;
  const expanded = (item: string, count: number) =>
    `f() ->\n    [\n        ${Array(count).fill(item).join(",\n        ")}\n    ].\n`;
  const count = 5000;
  const items = [
    ["{a,[1,2]}", "{a, [1, 2]}"],
    ["X+Y*m:g(Z)", "X + Y * m:g(Z)"],
    ["#{k=>fun()->v end}", "#{k => fun() -> v end}"],
  ];

  test("do not disturb each other, or the small forms between them", () => {
    const source = items.map(([item], at) => `${list(item, count - at)}g()->{x}.\n`).join("");
    const expected = items.map(([, item], at) => `${expanded(item, count - at)}g() -> {x}.\n`);
    expect(format(source)).toEqual({ text: expected.join(""), diagnostics: [] });
  });

  test("are compared as two trees", () => {
    const text = list("(a+b)*c", count);
    expect(equivalent(text, list("((a+b))*c", count))).toBe(true);
    expect(equivalent(text, list("a+(b*c)", count))).toBe(false);
  });
});

test("the ribbon does not change a form that is narrower than it", () => {
  for (const text of ["f() -> g(receive after 1 -> ok end).", "f() -> #{a =>\n1 +\n2}."]) {
    expect(format(text, { ribbon: 99 })).toEqual(format(text));
  }
});
