/** Which rules run where, which text they see, and what fails a run. */
import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { project } from "./project.js";

const CODE = '-export([f/1]).\nf(Unused) ->\n    io:format("~p").\n';
const FILES = { "src/a.erl": CODE, "test/b.erl": CODE };
const [VARIABLE, FORMAT] = [":2 unused_vars", ":3 format_string"];

describe("rules", () => {
  test("--extend adds to the defaults, and to --select", () => {
    const box = project({ "src/a.erl": CODE });
    const both = [`src/a.erl${VARIABLE}`, `src/a.erl${FORMAT}`];
    expect(box.found()).toEqual([both[0]]);
    expect(box.found("--extend", "format_string")).toEqual(both);
    expect(box.found("--select", "unused_vars", "--extend", "format_string")).toEqual(both);
  });

  test.each([
    [
      ".platenrc",
      JSON.stringify({
        lint: {
          extend: ["format_string"],
          overrides: [
            { files: ["**/*.erl"], skip: ["unused_vars"] },
            { files: ["test"], skip: ["format_string"], extend: ["unused_vars"] },
          ],
        },
      }),
    ],
    [
      "rebar.config",
      `{platen, [{lint, [{extend, [format_string]}, {overrides, [
        [{files, ["**/*.erl"]}, {skip, [unused_vars]}],
        [{files, ["test"]}, {skip, [format_string]}, {extend, [unused_vars]}]]}]}]}.`,
    ],
  ])("in %s, a later override wins, and flags win over all", (name, text) => {
    const box = project({ ...FILES, [name]: text });
    expect(box.found()).toEqual([`src/a.erl${FORMAT}`, `test/b.erl${VARIABLE}`]);
    expect(box.found("--extend", "unused_vars", "--skip", "format_string")).toEqual([
      `src/a.erl${VARIABLE}`,
      `test/b.erl${VARIABLE}`,
    ]);
  });

  test("a rule that an override adds runs only there, and one that it skips mends nothing", () => {
    const overrides = [{ files: ["test"], extend: ["format_string"], skip: ["unused_function"] }];
    const dead = `${CODE}dead() -> ok.\n`;
    const box = project({
      "src/a.erl": dead,
      "test/b.erl": dead,
      ".platenrc": JSON.stringify({ lint: { overrides, skip: ["unused_vars"] } }),
    });
    box.lint("--fix");
    expect(box.found()).toEqual([`test/b.erl${FORMAT}`]);
    expect(["src/a.erl", "test/b.erl"].map((path) => box.read(path).includes("dead"))).toEqual([
      false,
      true,
    ]);
  });

  test.each([
    [{ extend: ["format_strng"] }, "format_string"],
    [{ overrides: [{ files: ["x"], skip: ["nothing"] }] }, "nothing"],
    [{ overrides: [{ skip: ["unused_vars"] }] }, "files"],
    [{ overrides: [{ files: ["x"], select: [] }] }, "select"],
    [{ failOn: "info" }, "warning"],
  ])("%j is refused", (lint, word) => {
    const { status, stderr } = project({ ...FILES, ".platenrc": JSON.stringify({ lint }) }).lint();
    expect(status).toBe(2);
    expect(stderr).toContain(".platenrc");
    expect(stderr).toContain(word);
  });
});

test("with failOn error, warnings are shown and only errors fail", () => {
  const box = project({ ...FILES, "rebar.config": "{platen, [{lint, [{fail_on, error}]}]}.\n" });
  expect(box.lint()).toMatchObject({ status: 0, stdout: expect.stringContaining("Unused") });
  expect(box.lint("--fail-on", "warning").status).toBe(1);
  box.write("src/c.erl", "-module(c).\n-export([g/0]).\ng() -> Unbound.\n");
  expect(box.lint().status).toBe(1);
});

test("a long report ends with its counts by rule, errors first", () => {
  const macros = Array.from({ length: 9 }, (_, at) => `-define(M${at}, 1).\n`).join("");
  const { stderr } = project({ "src/a.erl": `-export([f/1]).\n${macros}f(A) -> B.\n` }).lint();
  expect(stderr.match(/\b(unused|unbound)_\w+/g)).toEqual([
    "unbound_var",
    "unused_macros",
    "unused_vars",
  ]);
  expect(stderr).toContain("--update-baseline");
});

describe("--staged", () => {
  const GOOD = "-module(a).\n-export([f/0]).\nf() -> ok.\n";
  function committed() {
    const box = project({ "src/a.erl": "", "src/old.erl": CODE });
    box.write("src/a.erl", GOOD);
    box.git("init");
    box.git("add", ".");
    box.git("commit", "-m", "First");
    return box;
  }

  test("reports on the staged text of the staged files", () => {
    const box = committed();
    expect(box.lint("--staged").status).toBe(0);
    box.write("src/a.erl", `${GOOD}dead() -> ok.\n`);
    box.git("add", ".");
    box.write("src/a.erl", `\n\n${GOOD}`);
    expect(box.found("--staged")).toEqual(["src/a.erl:4 unused_function"]);
    expect(box.lint("--staged").stdout).toContain("4| dead() -> ok.");
  });

  test("an export that is not staged does not count", () => {
    const box = committed();
    box.write("src/a.erl", GOOD.replace("ok", "old:g()"));
    box.git("add", ".");
    box.write("src/old.erl", "-module(old).\n-export([g/0]).\ng() -> ok.\n");
    expect(box.found()).toEqual([]);
    expect(box.found("--staged")).toEqual(["src/a.erl:3 undefined_function_calls"]);
  });

  test("a staged file that is gone from the work tree is no silent pass", () => {
    const box = committed();
    box.write("src/a.erl", `${GOOD}dead() -> ok.\n`);
    box.git("add", ".");
    rmSync(box.path("src/a.erl"));
    expect(box.lint("--staged").status).toBe(2);
  });
});

describe("init", () => {
  test("turns on the compiler's warnings, and accepts what they find", () => {
    const box = project({ ...FILES, "rebar.config": "" });
    expect(box.run(["init", "--yes"]).stdout).toContain("It has 4 findings");
    expect(box.read("rebar.config")).toMatch(/\{extend, \[.*format_string/s);
    expect(box.lint().status).toBe(0);
    expect(box.fmt("--check", "rebar.config").status).toBe(0);
  });

  test("writes no baseline without findings, or with --no-lint", () => {
    for (const [text, flags] of [
      ["", []],
      [CODE, ["--no-lint"]],
    ] as const) {
      const box = project({ "src/a.erl": text });
      expect(box.run(["init", "--yes", ...flags]).status).toBe(0);
      expect(() => box.read(".platen-baseline.json")).toThrow("ENOENT");
    }
  });
});
