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
    "formatter, inline_items",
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
