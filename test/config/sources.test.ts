import { describe, expect, test } from "vitest";
import { isExecutable } from "../../tools/project.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

const SOURCE = "f() ->\nok.\n";
const indented = (width: number) => `f() ->\n${" ".repeat(width)}ok.\n`;

describe("a configuration is read from", () => {
  test.each([
    [".platenrc", '{ "indent": 3 }'],
    [".platenrc", "# ours\r\nindent: 3\r\n"],
    [".platenrc", Buffer.from("\uFEFFindent: 3", "utf16le")],
    [".platenrc.json", '\uFEFF{ "$schema": "schema.json", "indent": 3 }'],
    [".platenrc.yml", "indent: 3"],
    ["platen.config.js", "module.exports = { indent: 3 };"],
    ["platen.config.js", "export default { indent: 3 };"],
    ["platen.config.mjs", "export default { indent: 3 };"],
    ["package.json", '{ "platen": { "indent": 3 } }'],
    ["rebar.config", "{platen, [{indent, 3}]}."],
    ["rebar.config", "\uFEFF{'platen', #{indent => 16#3}}.\r\n"],
    ["rebar.config", "{deps, [a b]}.\n{platen, [{indent, 3}]}.\n{profiles, [}."],
    ["rebar.config", "{deps, []}\n{platen, [{indent, 3}]}."],
    ["rebar.config", '{vsn, "1.0}.\n{platen, [{indent, 3}, {ignore, ["x"]}]}.'],
  ])("%s (%#)", (name, content) => {
    const box = sandbox({ [name]: content, "src/a.erl": SOURCE });
    expect(box.fmt("src")).toMatchObject({ status: 0, stderr: "1 file formatted\n" });
    expect(box.read("src/a.erl")).toBe(indented(3));
  });
});

test("the nearest configuration counts, and flags are stronger", () => {
  const box = sandbox({
    ".platenrc": "indent: 3",
    "other.yaml": "indent: 7",
    "near/.platenrc": "",
    "plain/rebar.config": "{deps, []}.\n",
    "plain/package.json": '{ "devDependencies": { "platen": "1" } }',
  });
  const formatted = (path, ...flags) =>
    box.run(["fmt", "--stdin-filepath", path, ...flags], { input: SOURCE }).stdout;
  expect(formatted("near/a.erl")).toBe(indented(4));
  expect(formatted("plain/a.erl")).toBe(indented(3));
  expect(formatted("a.erl", "--indent=5")).toBe(indented(5));
  expect(formatted("a.erl", "--no-config")).toBe(indented(4));
  expect(formatted("near/a.erl", "--config=other.yaml")).toBe(indented(7));
});

test.skipIf(isExecutable)("cosmiconfig is loaded only for a file that it has to read", () => {
  const box = sandbox({
    "spy.cjs": `process.on("exit", () =>
      console.log(Object.keys(require.cache).some((path) => path.includes("cosmiconfig"))));`,
    "package.json": '{ "devDependencies": { "platen": "1" } }',
    "rebar.config": "{platen, []}.\n",
    "a.erl": TIDY,
  });
  const variables = { NODE_OPTIONS: "--require ./spy.cjs" };
  expect(box.run(["fmt"], { variables }).stdout).toBe("false\n");
  box.write(".platenrc", '{ "paper": 90, "ignore": ["b"] }');
  expect(box.run(["fmt"], { variables }).stdout).toBe("false\n");
  box.write(".platenrc", "paper: 90");
  expect(box.run(["fmt"], { variables }).stdout).toBe("true\n");
});

describe("the choice of files", () => {
  test("files and ignore are relative to the configuration", () => {
    const box = sandbox({
      ".platenrc": '{ "files": ["src", "include/*.hrl"], "ignore": ["src/gen/**"] }',
      ...messy("src/a.erl", "src/gen/b.erl", "include/c.hrl", "test/d.erl"),
    });
    expect(box.listed()).toEqual(["src/a.erl", "include/c.hrl"]);
    expect(box.listed("test", "src/gen/b.erl")).toEqual(["test/d.erl"]);
    expect(box.run(["fmt", "-c", "."], { cwd: "src" }).stdout).toBe("a.erl\n");
    expect(box.run(["fmt", "--stdin-filepath=src/gen/b.erl"], { input: MESSY }).stdout).toBe(MESSY);
  });

  test("ignore reaches into projects below, even broken ones", () => {
    const box = sandbox({
      ".platenrc": "ignore: [deps]",
      "deps/a/rebar.config": "{erlfmt, []}.",
      "deps/b/.platenrc": "papr: 1",
      ...messy("a.erl", "deps/a/a.erl", "deps/b/b.erl"),
    });
    expect(box.fmt("--check")).toMatchObject({ status: 1, stdout: "a.erl\n" });
  });

  test("requirePragma gives way to --insert-pragma", () => {
    const box = sandbox({ "rebar.config": "{platen, [require_pragma]}.\n", "a.erl": MESSY });
    expect(box.fmt("--check").status).toBe(0);
    expect(box.fmt("--insert-pragma", "a.erl").status).toBe(0);
    expect(box.read("a.erl")).toBe(`%%% % @format\n\n${TIDY}`);
  });
});

describe("a bad configuration is reported once, and the other files are done", () => {
  test.each([
    [".platenrc", "papr: 80", ': unknown key "papr"; the nearest valid key is "paper"'],
    [".platenrc", "paper: wide", ': paper must be a whole number from 1 to 1000000, not "wide"'],
    [".platenrc", "commaFirst: true", ': "commaFirst" is a personal option'],
    [".platenrc", "profiles: { p: { files: [a] } }", ': "files" belongs to the project'],
    [".platenrc", "[80]", ": the configuration must be an object"],
    [".platenrc", "paper: 1\npaper: 2", ":2:1: duplicated mapping key"],
    [".platenrc", Buffer.from("ignore: [é]", "latin1"), ": the file is not UTF-8"],
    [
      ".platenrc.json",
      '{\n  "paper": 80,\n}',
      isExecutable ? ": JSON Parse error" : ":3:1: Expected",
    ],
    ["platen.config.cjs", "throw new Error('no');", ": cannot load: no"],
    ["platen.config.mjs", "export const paper = 1;", ": the module has no default export"],
    [
      "rebar.config",
      "{platen, [\n {requirePragma, true}]}.",
      ':2:2: unknown key "requirePragma"; the nearest valid key is "require_pragma"',
    ],
    ["rebar.config", "{platen, [{paper, 40 + 40}]}.", ":1:11: paper must be a whole number"],
    ["rebar.config", "{platen, [{paper, 1}, {paper, 2}]}.", ':1:23: "paper" is set twice'],
    ["rebar.config", "{platen, [{paper 80}]}.", ":1:18: cannot read the platen section"],
    ["rebar.config", "{profiles, [{p, [{platen, [}]}.", ":1:28: cannot read the profiles section"],
  ])("%s (%#)", (name, content, message) => {
    const box = sandbox({
      [`bad/${name}`]: content,
      ...messy("a.erl", "bad/b.erl", "bad/c/c.erl"),
    });
    const { status, stderr } = box.fmt();
    expect(stderr).toContain(`bad/${name}${message}`);
    expect(stderr).toContain("1 file formatted, 1 error");
    expect([status, box.read("a.erl"), box.read("bad/b.erl")]).toEqual([2, TIDY, MESSY]);
  });

  test("standard input comes back as it was", () => {
    const box = sandbox({ ".platenrc": "papr: 80" });
    expect(box.run(["fmt", "-"], { input: MESSY })).toMatchObject({ status: 2, stdout: MESSY });
  });
});
