/** Where `platen init` gets the paper and the indent from. */
import { describe, expect, test } from "vitest";
import { sandbox, TIDY } from "../sandbox.js";

/** Functions whose bodies are each one line of that width. */
function code(indent: number, ...widths: number[]) {
  const body = (width: number) => `${" ".repeat(indent)}"${"x".repeat(width - indent - 3)}".`;
  return widths.map((width, at) => `f${at}() ->\n${body(width)}\n`).join("\n");
}
const times = (count: number, width: number): number[] => Array(count).fill(width);

function init(files: Record<string, string | Uint8Array>, ...flags: string[]) {
  const box = sandbox({ "src/a.erl": code(4, 70), ...files });
  const { status, stdout, stderr } = box.run(["init", ...flags]);
  expect(status).toBe(0);
  const inForce = box.run(["config"]).stdout;
  const [paper, indent] = ["paper", "indent"].map((key) => {
    const [, value, origin] =
      new RegExp(`^  ${key} +(\\d+) +(\\D.*)`, "m").exec(stdout.split("Taking:")[1]) ?? [];
    expect(inForce).toMatch(new RegExp(`^${key} +${value} `, "m"));
    return `${value} ${origin}`;
  });
  return { paper, indent, stdout, stderr };
}

const elvis = (...groups: string[]) => `[{elvis, [{config, [${groups.join(", ")}]}]}].\n`;
const group = (rule: string, folder = "src", filter = "*.erl") =>
  `#{dirs => ["${folder}"], filter => "${filter}", ruleset => erl_files, rules => [${rule}]}`;
const limit = (value: number | string) => `{elvis_text_style, line_length, #{limit => ${value}}}`;
const MEASURED = "80 measured: 100% of the lines of code fit";

describe("the code", () => {
  test.each([
    ["a few wide lines", [...times(199, 78), 118], "80 measured: 99.7%"],
    ["many", [...times(180, 78), ...times(20, 95)], "100 measured: 100%"],
    ["lines beyond every usual paper", [78, 150], "120 measured: 75%"],
    ["short lines alone", [40], "100 the style's own"],
  ])("with %s", (_, widths, paper) => {
    expect(init({ "src/a.erl": code(4, ...widths) }).paper).toContain(paper);
  });

  test("a wider paper is not taken for the lines that it saves", () => {
    const wide = `g() ->\n    h(${"a".repeat(45)}, ${"b".repeat(45)}).\n\n`;
    const { stdout, paper } = init({ "src/a.erl": wide + code(4, ...times(100, 78)) });
    expect(stdout).toMatch(/^ {2}default +5 +0 +0 {2}erlfmt's layout/m);
    expect(paper).toContain("80 measured");
  });

  test("comment lines do not count, a tab is wide, and a character is one column", () => {
    const text = `%% ${"x".repeat(110)}\r\nf() ->\r\n  "${"é".repeat(70)}".\r\n`;
    expect(init({ "src/a.erl": text }).paper).toBe(MEASURED);
    const tabbed = init({ "src/a.erl": `f() ->\n\t\t"${"x".repeat(70)}".\n` });
    expect(tabbed.paper).toContain("100 measured");
    expect(tabbed.indent).toContain("4 the style's own");
  });

  test("the indent is that of most bodies, and the styles are tried with it", () => {
    const { indent, stdout } = init({ "src/a.erl": code(2, 70, 70, 70), "src/b.erl": code(4, 70) });
    expect(indent).toBe("2 measured: 75% of the function bodies have it");
    expect(stdout).toMatch(/^ {2}default +2 +2 +2 /m);
  });

  test.each([
    ["classic", "f() ->\n    g(one,\n      two).\n"],
    ["default", "f() ->\n    g(\n        one,\n        two\n    ).\n"],
  ])("%s is taken for %j", (style, text) => {
    expect(init({ "src/a.erl": text }).stdout).toMatch(new RegExp(`^ {2}style +${style} `, "m"));
  });

  test("tests set the indent only if there is no other code", () => {
    const tests = { "test/b.erl": code(2, 70, 70, 70) };
    expect(init(tests).indent).toContain("4 measured");
    expect(init({ ...tests, "src/a.erl": "" }).indent).toContain("2 measured");
  });

  test("generated files do not count, and are not offered", () => {
    const { paper, indent, stdout } = init({
      "src/a_pb.erl": `% @generated\n${code(2, ...times(9, 118))}`,
      "app.config": "% @generated\n[].\n",
    });
    expect([paper, indent[0]]).toEqual([MEASURED, "4"]);
    expect(stdout).toContain("in 1 file (2 lines; 1 generated file left out):");
    expect(stdout).not.toContain("hold Erlang too");
  });
});

describe(".editorconfig", () => {
  const CONFIG = "[*]\nindent_size = 8\n\n[*.{erl,hrl}]\nindent_size = 2\nmax_line_length = 90\n";

  test.each([
    ["as it is", CONFIG],
    ["from Windows", `\uFEFF${CONFIG.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", Buffer.from(`\uFEFF${CONFIG}`, "utf16le")],
  ])("gives both values, %s", (_, text) => {
    expect(init({ ".editorconfig": text })).toMatchObject({
      paper: "90 from max_line_length in .editorconfig",
      indent: "2 from indent_size in .editorconfig, although the code has 4",
      stderr: "",
    });
  });

  test("yields to flags", () => {
    expect(init({ ".editorconfig": CONFIG }, "--paper", "70", "--indent", "3")).toMatchObject({
      paper: "70 from --paper",
      indent: "3 from --indent",
    });
  });

  test("a nearer file wins, and a root hides those above it", () => {
    const near = "[*]\nindent_size = 4\n";
    expect(init({ ".editorconfig": CONFIG, "src/.editorconfig": near })).toMatchObject({
      paper: "90 from max_line_length in .editorconfig",
      indent: "4 from indent_size in src/.editorconfig",
    });
    const hidden = init({ ".editorconfig": CONFIG, "src/.editorconfig": `root = true\n${near}` });
    expect(hidden.paper).toBe(MEASURED);
  });

  test("that of a vendored corner is not the project's", () => {
    const own = { "src/b.erl": TIDY, "src/c.erl": TIDY, "src/d.erl": TIDY };
    expect(init({ ...own, "lib/.editorconfig": CONFIG, "lib/e.erl": TIDY }).paper).toBe(MEASURED);
  });

  test("holds for a project without code", () => {
    const box = sandbox({ ".editorconfig": CONFIG });
    box.run(["init", "--no-lint"]);
    expect(JSON.parse(box.read(".platenrc"))).toEqual({ style: "default", paper: 90, indent: 2 });
  });

  test.each([
    ["max_line_length = off\nindent_size = unset", ""],
    ["max_line_length = wide", ': max_line_length is "wide", which is no whole number above 0'],
    ["indent_size = 40", ': indent_size is "40", which is more than Platen takes'],
    ["indent_style = tab", ': indent_style is "tab", but Platen indents with spaces'],
    ["indent_size: 2", ':2: "indent_size: 2" is neither [files] nor key = value'],
    ["[*.js\nindent_size = 2", ':2: "[*.js" is neither [files] nor key = value'],
  ])("%j leaves it to the code", (lines, warning) => {
    expect(init({ ".editorconfig": `[*]\n${lines}\n` })).toMatchObject({
      paper: MEASURED,
      indent: expect.stringContaining("4 measured"),
      stderr: warning && `platen: not used: .editorconfig${warning}\n`,
    });
  });

  test("a bad line does not cost those below it", () => {
    expect(init({ ".editorconfig": `oops\n${CONFIG}` }).paper).toContain("90 from");
  });
});

describe("Elvis", () => {
  const FROM = "90 from Elvis's line_length in";

  test.each([
    ["elvis.config", elvis(group(limit(90))), `${FROM} elvis.config`],
    ["elvis.config", elvis(group("{elvis_style, line_length, [90]}")), `${FROM} elvis.config`],
    ["rebar.config", `{elvis, [${group(limit(90))}]}.\n`, `${FROM} rebar.config`],
    [
      "elvis.config",
      '[{config, [#{files => ["src/**/*.erl"], rules => [{elvis_text_style, max_line_length, #{}}]}]}].',
      "100 from Elvis's max_line_length in elvis.config, at its default",
    ],
    [
      "elvis.config",
      elvis(group(limit(70), ".", "Makefile"), group(limit(110)), group(limit(90))),
      `${FROM} elvis.config`,
    ],
    ["elvis.config", elvis(group("{elvis_text_style, line_length, disable}")), MEASURED],
    ["elvis.config", elvis(group("{elvis_style, god_modules, #{limit => 25}}")), MEASURED],
  ])("%s with %s", (name, text, paper) => {
    expect(init({ [name]: text })).toMatchObject({ paper, stderr: "" });
  });

  test("the limit of most modules counts", () => {
    const config = elvis(group(limit(70), "test"), group(limit(90)));
    const files = { "elvis.config": config, "src/b.erl": TIDY, "test/c.erl": TIDY };
    expect(init(files).paper).toContain(FROM);
  });

  test("beside .editorconfig, the narrower limit counts", () => {
    const beside = (width: number) =>
      init({
        "elvis.config": elvis(group(limit(90))),
        ".editorconfig": `[*]\nmax_line_length = ${width}\n`,
      }).paper;
    expect(beside(120)).toBe(
      `${FROM} elvis.config, narrower than the 120 from max_line_length in .editorconfig`,
    );
    expect(beside(85)).toMatch(/^85 from max_line_length/);
  });

  test.each([
    [elvis(group(limit(1000))), ": Elvis's line length is 1000, which is as good as none"],
    [
      elvis(group(limit('"90"'))),
      ':1:134: the limit of line_length is "90", which is no whole number above 0',
    ],
    [
      "% Rules\r[].",
      ": lines end in CR alone, which does not end an Erlang comment; use LF or CRLF",
    ],
    ["[{elvis,\n  [,]}].", ":2:4: syntax error before: ','"],
  ])("%s gets a warning", (text, warning) => {
    expect(init({ "elvis.config": text })).toMatchObject({
      paper: expect.stringContaining("measured"),
      stderr: `platen: not used: elvis.config${warning}\n`,
    });
  });
});
