import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

describe("files", () => {
  test.each([[[]], [["-w"]]])("are rewritten in place, given %j", (flags) => {
    const box = sandbox({ "a.erl": MESSY, "b.erl": TIDY, "empty.hrl": "" });
    expect(box.fmt(...flags)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "1 file formatted, 2 files unchanged\n",
    });
    expect([box.read("a.erl"), box.read("empty.hrl")]).toEqual([TIDY, ""]);
  });

  test("--check lists what would change and writes nothing", () => {
    const box = sandbox({ "a.erl": MESSY, "b.erl": TIDY });
    expect(box.fmt("--check")).toMatchObject({ status: 1, stdout: "a.erl\n" });
    expect(box.read("a.erl")).toBe(MESSY);
    expect(box.fmt("-c", "b.erl")).toMatchObject({ status: 0, stdout: "" });
  });

  test("a syntax error exits 2, and costs only its own form", () => {
    const box = sandbox({ "a.erl": `g( ->1.\n\n${MESSY}`, "b.erl": MESSY });
    expect(box.fmt("--check").status).toBe(2);
    expect(box.fmt().status).toBe(2);
    expect([box.read("a.erl"), box.read("b.erl")]).toEqual([`g( ->1.\n\n${TIDY}`, TIDY]);
  });

  test("erlfmt's default glob and repeated --exclude-files choose the same files", () => {
    const taken = ["include/a.hrl", "src/a.app.src", "src/a.erl", "test/a_SUITE.erl"];
    const left = ["lib/a.erl", "src/deep/a.erl", "src/a_pb.erl", "test/b.erl", "test/c.hrl"];
    const excludes = ["--exclude-files", "src/*_pb.erl", "--exclude-files", "test/{b.erl,c.hrl}"];
    const box = sandbox(messy(...taken, ...left));
    expect(box.listed("{src,include,test}/*.{hrl,erl,app.src}", ...excludes)).toEqual(taken);
  });

  test.each(["3-3", "2,3", "3"])("--range %s formats only the forms on those lines", (range) => {
    const box = sandbox({ "a.erl": `g( )->1.\n\n${MESSY}\nh( )->1.\n` });
    box.fmt("--range", range, "a.erl");
    expect(box.read("a.erl")).toBe(`g( )->1.\n\n${TIDY}\nh( )->1.\n`);
  });
});

describe("standard input", () => {
  test("is printed formatted, with no summary", () => {
    const run = sandbox().run(["fmt", "-"], { input: MESSY.repeat(10_000) });
    expect([run.status, run.stderr]).toEqual([0, ""]);
    expect(run.stdout.split(TIDY)).toHaveLength(10_001);
  });

  test.each([
    [["--paper", "16"], "f() ->\n    [one, two].\n"],
    [["--print-width=16", "--indent", "2"], "f() ->\n  [one, two].\n"],
    [["--ribbon", "12", "--style", "default", "--comments", "keep"], "f() ->\n    [one, two].\n"],
  ])("is laid out by %j", (flags, expected) => {
    expect(sandbox().run(["fmt", ...flags, "-"], { input: "f()->[one,two]." }).stdout).toBe(
      expected,
    );
  });

  test("is reported under --stdin-filepath", () => {
    const args = ["fmt", "--check", "--stdin-filepath", "src/a.erl"];
    expect(sandbox().run(args, { input: MESSY })).toMatchObject({
      status: 1,
      stdout: "src/a.erl\n",
    });
  });

  test("comes back untouched when it is refused or excluded", () => {
    const input = Buffer.from(MESSY, "utf16le");
    expect(sandbox().run(["fmt", "-"], { input })).toMatchObject({ status: 2, bytes: input });
    const args = ["fmt", "-", "--stdin-filepath", "gen/a.erl", "--exclude-files", "gen"];
    expect(sandbox().run(args, { input: MESSY })).toMatchObject({ status: 0, stdout: MESSY });
  });
});

describe("usage", () => {
  test.each([
    ["fmt --chekc", "Unknown option '--chekc'"],
    ["fmt --paper", "argument missing"],
    ["fmt --paper wide", '--paper takes a whole number above 0, not "wide"'],
    ["fmt --indent 99", "indent must be a whole number from 1 to 16"],
    ["fmt --style fancy", "style must be one of default"],
    ["fmt -j 0", "--jobs takes a whole number"],
    ["fmt --reporter xml", "one of text, json, github"],
    ["fmt --range 3..4 a.erl", "as in 10-40"],
    ["fmt --range 5-3 a.erl", "range must run forwards"],
    ["fmt --range 1-3", "--range takes one file, but there are 2"],
    ["fmt --check --write", "--check cannot go with --write"],
    ["fmt -i --require-pragma", "--require-pragma cannot go with --insert-pragma"],
    ["fmt -i --delete-pragma", "--insert-pragma cannot go with --delete-pragma"],
    ["fmt --require-pragma --delete-pragma", "--require-pragma cannot go with --delete-pragma"],
    ["fmt --out=", "--out needs a value"],
    ["fmt - a.erl", "together with files"],
    ["fmt - --out x", "not standard input"],
    ["fmt - --reporter json", "add --check"],
    ["a.erl", 'unknown command "a.erl"'],
  ])("platen %s is refused in one line", (line, message) => {
    const box = sandbox(messy("a.erl", "b.erl"));
    const { status, stdout, stderr } = box.run(line.split(" "));
    expect([status, stdout, box.read("a.erl")]).toEqual([2, "", MESSY]);
    expect(stderr).toMatch(/^platen: .*\n$/);
    expect(stderr).toContain(message);
  });

  test.each(["--help", "fmt --help", "equiv -h"])("platen %s has examples", (line) => {
    expect(sandbox().run(line.split(" "))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Examples:\n  platen "),
    });
  });

  test("--version", () => {
    expect(sandbox().run(["--version"]).stdout).toBe(`platen ${version}\n`);
  });
});

describe("looking inside", () => {
  const source = "% above\nf()->[a, % after\nb].\n";

  test("--print-comments", () => {
    const box = sandbox({ "a.erl": source });
    expect(box.fmt("--print-comments", "a.erl").stdout).toBe(
      "1:1: on its own line before `f` (token 0): % above\n" +
        "2:10: at the end of the line after `,` (token 6): % after\n",
    );
    expect(box.read("a.erl")).toBe(source);
  });

  test("--print-document", () => {
    expect(
      sandbox().run(["fmt", "--print-document", "-"], { input: "[a,b]." }).stdout,
    ).toBe(`% line 1
"["
group
  indentIfBroken 4
    softLine
    group
      "a,"
      line
      "b"
  softLine
  "]"
"."
`);
  });

  test("they take one file", () => {
    expect(sandbox().fmt("--print-document", ".")).toMatchObject({ status: 2, stdout: "" });
  });
});
