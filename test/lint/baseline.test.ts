import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { project } from "./project.js";

const FILE = ".platen-baseline.json";
const OLD = `-export([f/1, g/1]).
-define(IDLE, 1).
f(X) ->
    case X of 1 -> Y = 1; _ -> ok end,
    {lists:summ(X), Y}.
g(Unused) -> ok.
dead() -> ok.
`;

function accepted(files: Record<string, string> = {}) {
  const box = project({ "src/a.erl": OLD, ...files });
  expect(box.lint("--update-baseline").status).toBe(0);
  return box;
}

test("the file that version 1 stores is written just so, and accepts those findings", () => {
  const stored = `{
  "version": 1,
  "files": {
    "src/a.erl": [
      { "in": "?IDLE", "rule": "unused_macros", "finding": "macro ?IDLE is unused" },
      { "in": "dead/0", "rule": "unused_function", "finding": "function dead/0 is unused" },
      { "in": "f/1", "rule": "undefined_function_calls", "finding": "lists:summ/1 is undefined" },
      { "in": "f/1", "rule": "unsafe_var", "finding": "variable Y is unsafe after the case" },
      { "in": "g/1", "rule": "unused_vars", "finding": "variable Unused is unused" }
    ],

    "src/b.erl": [
      { "in": "h/0", "rule": "undefined_function_calls", "finding": "lists:summ/1 is undefined", "count": 2 }
    ]
  }
}
`;
  const box = accepted({ "src/b.erl": "-export([h/0]).\nh() -> lists:summ(lists:summ([])).\n" });
  expect(box.read(FILE)).toBe(stored);
  box.write(FILE, `\uFEFF${stored.replaceAll("\n", "\r\n")}`);
  expect(box.lint()).toMatchObject({ status: 0, stdout: "" });
  expect(box.report().summary).toMatchObject({ findings: 0, inBaseline: 7, goneFromBaseline: 0 });
  expect(box.found("--no-baseline")).toHaveLength(7);
});

test("an entry outlives a reformat and edits round it, and a new finding is shown alone", () => {
  const box = accepted();
  box.write(
    "src/a.erl",
    box.read("src/a.erl").replace("f(X) ->", "\n\n%% Now.\nf(X) ->\n    X + 1,"),
  );
  expect(box.run(["fmt", "--paper", "30", "src"]).status).toBe(0);
  expect(box.lint().status).toBe(0);
  box.write("src/a.erl", box.read("src/a.erl").replace("X + 1", "Z = X + 1"));
  const { status, stdout } = box.lint();
  expect(status).toBe(1);
  expect(stdout.match(/^src.*/gm)).toEqual([expect.stringContaining("variable Z is unused")]);
});

test("one more of a kind in a function is new, and so is the same in another function", () => {
  const box = accepted();
  const text = box.read("src/a.erl");
  box.write("src/a.erl", text.replace("lists:summ(X)", "lists:summ(X),\nlists:summ(X)"));
  expect(box.found()).toEqual(["src/a.erl:6 undefined_function_calls"]);
  expect(box.lint().stdout).toContain("the baseline has 1 like it here");
  box.write(
    "src/a.erl",
    text.replace("lists:summ(X)", "X").replace("-> ok.", "-> lists:summ([])."),
  );
  expect(box.found()).toEqual(["src/a.erl:6 undefined_function_calls"]);
});

test("forms on one line are told apart", () => {
  const box = accepted({ "src/b.erl": '-export([h/1, i/1]). h(X) -> "é". i(_) -> 1.\n' });
  box.write("src/b.erl", '-module(b). -export([h/1, i/1]). h(_) -> "é". i(X) -> 1.\n');
  expect(box.found()).toEqual(["src/b.erl:1 unused_vars"]);
});

test("an entry whose finding is gone fails nothing, and is counted until the next update", () => {
  const box = accepted({ "src/b.erl": "dead() -> ok.\n" });
  box.write("src/a.erl", box.read("src/a.erl").replace("Unused", "_"));
  rmSync(box.path("src/b.erl"));
  expect(box.lint()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("has 2 findings that are gone; --update-baseline drops them"),
  });
  expect(box.report("--select", "unused_macros").summary.goneFromBaseline).toBe(0);
  expect(box.report("src/a.erl").summary.goneFromBaseline).toBe(1);
  box.lint("--update-baseline");
  expect(box.read(FILE)).not.toMatch(/b\.erl|Unused/);
});

test("an update of some files or rules keeps the other entries", () => {
  const box = accepted({ "src/b.erl": "dead() -> ok.\n" });
  const before = box.read(FILE);
  box.lint("--update-baseline", "src/a.erl");
  box.lint("--update-baseline", "--select", "unused_vars");
  expect(box.read(FILE)).toBe(before);
  box.write("src/b.erl", "-module(b).\nother() -> ok.\n");
  box.write("src/a.erl", `${box.read("src/a.erl")}new() -> ok.\n`);
  box.lint("--update-baseline", "src/b.erl");
  expect(box.read(FILE).match(/"(dead|other|new)\/0"/g)).toEqual(['"dead/0"', '"other/0"']);
});

test("a file with a syntax error keeps its entries, and still fails", () => {
  const box = accepted();
  const before = box.read(FILE);
  box.write("src/a.erl", box.read("src/a.erl").replace("{lists", "{{lists"));
  expect(box.lint("--update-baseline").status).toBe(2);
  expect(box.read(FILE)).toBe(before);
  expect(box.lint().status).toBe(2);
});

test("--fix mends only what is new, and deletes nothing that accepted code needs", () => {
  const box = accepted();
  const text = box.read("src/a.erl").replace("dead() -> ok.", "dead() -> used().\nused() -> ok.");
  box.write("src/a.erl", `${text}new() -> ok.\n`);
  expect(box.lint("--fix").stdout).toContain(
    "there is no fix, since dead code in the baseline uses it",
  );
  expect(box.read("src/a.erl")).toBe(text);
  box.lint("--fix", "--no-baseline");
  expect(box.read("src/a.erl")).not.toMatch(/dead|used\(|IDLE/);
});

test("an upgrade does not use it", () => {
  const box = project({ "src/a.erl": "-export([f/1]).\nf(X) -> catch X(), ok.\n" });
  box.lint("--update-baseline", "--extend", "deprecated_catch");
  expect(box.lint("--extend", "deprecated_catch").status).toBe(0);
  expect(box.run(["upgrade"]).stderr).toContain("deprecated_catch: 1 mended");
});

test("each project of a repository has its own", () => {
  const box = project({
    ".git/HEAD": "",
    "one/rebar.config": "",
    "one/src/a.erl": "dead() -> ok.\n",
    "two/rebar.config": "",
    "two/src/b.erl": "gone() -> ok.\n",
  });
  box.lint("--update-baseline");
  expect(box.read(`one/${FILE}`)).toContain('"src/a.erl"');
  expect(box.read(`two/${FILE}`)).toContain('"src/b.erl"');
  expect(box.lint().status).toBe(0);
});

describe("a baseline that cannot be used", () => {
  test.each([
    ["{\n<<<<<<< HEAD\n=======\n>>>>>>> side\n}", ":2:1: it has a conflict from a merge"],
    ["", ": it is not JSON"],
    ["[]", ': it must have "version": 1 and "files"'],
    ['{"version": 1, "files": {"a.erl": [{"rule": "x"}]}}', ": each entry of a.erl must have"],
  ])("%j gets an error, and only a whole update replaces it", (text, message) => {
    const box = project({ "src/a.erl": OLD, [FILE]: text });
    const error = { status: 2, stderr: expect.stringContaining(FILE + message) };
    expect(box.lint()).toMatchObject(error);
    expect(box.lint("--update-baseline", "src/a.erl")).toMatchObject(error);
    expect(box.lint("--no-baseline").status).toBe(1);
    expect(box.lint("--update-baseline").status).toBe(0);
    expect(box.lint().status).toBe(0);
  });

  test("one from a newer Platen is left alone", () => {
    const box = project({ "src/a.erl": OLD, [FILE]: '{"version": 2}' });
    expect(box.lint("--update-baseline")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("needs a newer Platen"),
    });
    expect(box.read(FILE)).toBe('{"version": 2}');
  });
});

test.each(["--fix", "--diff", "--staged", "--no-baseline"])("an update refuses %s", (flag) => {
  expect(project({ "src/a.erl": OLD }).lint("--update-baseline", flag)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`--update-baseline cannot go with ${flag}`),
  });
});

test("git merges branches that change the entries of neighbouring files", () => {
  const dead = "dead() -> ok.\n";
  const box = accepted({ "src/b.erl": dead, "src/c.erl": dead, "src/d.erl": dead });
  const commit = (name: string, text: string) => {
    box.write(`src/${name}.erl`, `-module(${name}).\n${text}`);
    box.lint("--update-baseline");
    box.git("add", ".");
    box.git("commit", "-m", name);
  };
  box.git("init", "--initial-branch=main");
  commit("b", dead);
  box.git("checkout", "-b", "side");
  commit("b", "");
  box.git("checkout", "main");
  commit("c", `${dead}also() -> ok.\n`);
  box.git("merge", "--no-edit", "side");
  expect(box.report().summary).toMatchObject({ findings: 0, inBaseline: 8, goneFromBaseline: 0 });
});
