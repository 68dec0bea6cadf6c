import { expect, test } from "vitest";
import { resolveOptions } from "../../src/index.js";
import { messy, sandbox } from "../sandbox.js";

test.each([
  [
    `{erlfmt, [write, {print_width, 90}, {require_pragma, false}, {files, "{src,lib}/*.erl"},
               {files, "absent.erl"}, {exclude_files, ["src/gen.erl"]}]}.`,
    { style: "erlfmt", paper: 90, requirePragma: false },
    "write",
  ],
  [
    `{steamroller, [{line_length, 80}, {indent, 4}, {inputs, ["src/a.*", "lib/*"]}, check]}.`,
    { style: "steamroller", paper: 80, indent: 4 },
    "check",
  ],
  [
    `{format, [{files, ["src/**/*.?rl"]}, {ignore, ["src/gen.erl"]}, {formatter, otp_formatter},
               {options, #{paper => 100, ribbon => 90, break_indent => 2, inline_items => all}}]}.`,
    { style: "otp", paper: 100, ribbon: 90, indent: 2 },
    "inline_items",
  ],
])("another formatter's section is honoured (%#)", (section, options, unused) => {
  const files = messy("src/a.erl", "src/gen.erl", "src/parser.yrl", "test/b.erl");
  const box = sandbox({ "rebar.config": section, ...files });
  expect(resolveOptions(box.path("a.erl"))).toEqual(options);
  expect(box.fmt("--check")).toMatchObject({ status: 1, stdout: "src/a.erl\n" });
  expect(box.run(["config"]).stdout).toContain(`section of rebar.config: ${unused}\n`);
});

test("our own configuration replaces it", () => {
  const box = sandbox({
    "rebar.config": "{erlfmt, [{print_width, 90}]}.\n{platen, [{indent, 2}]}.",
  });
  expect(resolveOptions(box.path("a.erl"))).toEqual({ indent: 2 });
});

const UMBRELLA = messy("src/a.erl", "src/deep/b.erl", "apps/x/src/c.erl", "priv/d.erl");

test.each([
  ["{erlfmt, [write]}.", ["src/a.erl"]],
  ['{erlfmt, [{files, "{src}/*.{erl}"}]}.', ["src/a.erl"]],
  ["{steamroller, []}.", ["src/a.erl", "apps/x/src/c.erl"]],
  ['{steamroller, [{inputs, ["src/*.erl"]}]}.', ["src/a.erl", "apps/x/src/c.erl"]],
  ['{project_app_dirs, ["."]}.\n{steamroller, []}.', ["src/a.erl"]],
  ["{format, []}.", ["src/a.erl", "src/deep/b.erl", "apps/x/src/c.erl"]],
  ['{format, [{files, ["src/*.erl"]}]}.', ["src/a.erl"]],
])("%s takes the files that its formatter would", (section, expected) => {
  const box = sandbox({ "rebar.config": `${section}\n`, ...UMBRELLA });
  expect(box.listed()).toEqual(expected);
  expect(box.listed(".")).toEqual(expected);
});

test.each([
  ["", { style: "otp", paper: 100, ribbon: 90 }],
  ["{formatter, otp_formatter}", { style: "otp", paper: 80, ribbon: 56 }],
  [
    "{formatter, erlfmt_formatter}, {options, #{print_width => 70}}",
    { style: "erlfmt", paper: 70 },
  ],
  [
    "{options, #{line_length => 70}}, {formatter, sr_formatter}",
    { style: "steamroller", paper: 70 },
  ],
])("rebar3_format with [%s]", (keys, options) => {
  const box = sandbox({ "rebar.config": `{format, [${keys}]}.`, ...UMBRELLA });
  expect(resolveOptions(box.path("a.erl"))).toEqual(options);
  const notes = box.fmt("--check").stderr.match(/only resembles rebar3_format/g) ?? [];
  expect(notes).toHaveLength(options.style === "otp" ? 1 : 0);
});

test("a run that finds no file is a warning", () => {
  const box = sandbox({ "rebar.config": '{erlfmt, [{files, "scr/*.erl"}]}.', ...UMBRELLA });
  const { status, stderr } = box.fmt("--check");
  expect([status, stderr]).toEqual([0, expect.stringContaining("Warning: no file to format")]);
});

test.each([
  [".platenrc", "profiles: {mine: {paper: 60}}"],
  ["src/.platenrc", "profiles: {mine: {paper: 60}}"],
  [
    "rebar.config",
    "{erlfmt, [{print_width, 90}]}.\n{platen, [{profiles, [{mine, [{paper, 60}]}]}]}.",
  ],
])("profiles alone, in %s, do not hide the section", (name, content) => {
  const box = sandbox({ "rebar.config": "{erlfmt, [{print_width, 90}]}.", [name]: content });
  const path = box.path("src/a.erl");
  expect(resolveOptions(path)).toEqual({ style: "erlfmt", paper: 90 });
  expect(resolveOptions(path, { profile: "mine" })).toEqual({ style: "erlfmt", paper: 60 });
});
