import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { MESSY, sandbox } from "../sandbox.js";

test.each([
  ["format src", '"platen fmt src"'],
  ["fnt", '"platen fmt"'],
  ["src/a.erl", '"platen fmt src/a.erl"'],
  ["--check", '"platen fmt --check"'],
  ["fmt --chek", '"--check"'],
  ["git instal", '"install"'],
])("platen %s suggests %s", (line, meant) => {
  const stderr = expect.stringContaining(`did you mean ${meant}?`);
  expect(sandbox().run(line.split(" "))).toMatchObject({ status: 2, stderr });
});

test("help takes a command", () => {
  expect(sandbox().run(["help", "fmt"]).stdout).toMatch(/^Usage: platen fmt/);
});

test.each([
  [".platenrc", '{"printWidth": 80}', "paper"],
  [".platenrc", '{"exclude": []}', "ignore"],
  ["rebar.config", "{platen, [{print_width, 80}]}.", "paper"],
  ["rebar.config", "{platen, [{exclude_files, []}]}.", "ignore"],
])("%s with %s names our key", (name, text, key) => {
  expect(sandbox({ [name]: text }).run(["config"]).stderr).toContain(`Platen calls it "${key}"`);
});

test.each([".platenrc", ".platenrc.json"])("%s may have comments", (name) => {
  const text =
    '// Ours.\n{\n  "paper": 77, // narrow\n  /* not */ "ignore": ["a//b", "c/*.erl", "d/**/e"]\n}\n';
  const { stdout } = sandbox({ [name]: text }).run(["config"]);
  expect(stdout).toMatch(/paper +77/);
  expect(stdout).toContain('["a//b","c/*.erl","d/**/e"]');
});

test.each([
  ['{"files": ["src"]}', "the whole project in"],
  ["{}", "the current folder only"],
])("under %s, a run from a sub-folder says what it covers", (config, words) => {
  const box = sandbox({ ".platenrc": config, "src/a.erl": MESSY });
  expect(box.run(["fmt"], { cwd: "src" }).stderr).toContain(words);
  expect(box.fmt().stderr).not.toContain("Note");
});

test("--verbose names the lines that stay too wide, cached or not", () => {
  const box = sandbox({
    "a.erl": `f() ->\n    "${"x".repeat(95)}".\ng() ->\n    "${"x".repeat(93)}".\n`,
  });
  box.fmt();
  expect(box.fmt("--verbose").stderr.match(/.*wider.*/g)).toEqual([
    "a.erl:2: stays wider than the paper",
  ]);
});

test.each([
  ["in", "init"],
  ["fmt --sta", "--staged"],
  ["fmt --style st", "steamroller"],
  ["git un", "uninstall"],
  ["lint --reporter s", "sarif"],
  ["fmt --reporter s", ""],
])("bash completes %s", (line, word) => {
  const script = `${sandbox().run(["completions", "bash"]).stdout}
    COMP_WORDS=(platen ${line}) COMP_CWORD=${line.split(" ").length}; _platen; echo "\${COMPREPLY[@]}"`;
  expect(execFileSync("bash", ["-c", script], { encoding: "utf8" })).toBe(`${word}\n`);
});
