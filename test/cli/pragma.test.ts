import { describe, expect, test } from "vitest";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const SHEBANG = "#!/usr/bin/env escript\n";

function run(flag: string, input: string, ...flags: string[]) {
  return sandbox().run(["fmt", flag, ...flags, "-"], { input });
}

describe("--require-pragma", () => {
  test.each([
    "%%% % @format\n\n",
    "%@format\n",
    "%% Licence\n\n%% @format\n%% More\n",
    "% @format #{paper => 80}.\n",
    `${SHEBANG}%%! +A0\n%% @format\n`,
  ])("formats below %j", (head) => {
    expect(run("--require-pragma", head + MESSY).stdout).toBe(head + TIDY);
  });

  test.each([
    MESSY,
    `${MESSY}%% @format\n${MESSY}`,
    'f( )->"% @format".\n',
    "f( )->\n% @format\nok.\n",
    `%% @format\n%% @noformat\n${MESSY}`,
    `%% @format\n%% erlfmt:ignore\n${MESSY}${MESSY}`,
    "f( ->1.\n",
  ])("passes over %j", (input) => {
    expect(run("--require-pragma", input)).toMatchObject({ status: 0, stdout: input, stderr: "" });
  });

  test("reports a syntax error in the first form of a file that opts in", () => {
    expect(run("--require-pragma", "% @format\nf( ->1.\n").status).toBe(2);
  });

  test("limits --check to the files that opt in", () => {
    const box = sandbox({ "in.erl": `% @format\n${MESSY}`, "out.erl": MESSY });
    expect(box.listed("--require-pragma")).toEqual(["in.erl"]);
  });
});

describe("--insert-pragma", () => {
  test.each([
    ["", "%%% % @format\n\n"],
    ["\n\n", "%%% % @format\n\n"],
    ["%% Licence\n\n", "%% Licence\n%% % @format\n\n"],
    ["%%% Licence\n\n% About\n", "%%% Licence\n\n% About\n% % @format\n"],
    [SHEBANG, `${SHEBANG}%%% % @format\n\n`],
    [`${SHEBANG}%% About\n`, `${SHEBANG}%% About\n%% % @format\n`],
    [`${SHEBANG}%% About\n%%! +A0\n\n`, `${SHEBANG}%% About\n%%! +A0\n\n%%% % @format\n\n`],
    ["%% @format\n", "%%% % @format\n"],
    ["% Licence\n%% @format\n", "% Licence\n% % @format\n"],
    ["% Licence\n\n%% @format\n", "% Licence\n\n%% @format\n"],
    ["%% @format #{paper => 80}.\n", "%% @format #{paper => 80}.\n"],
  ])("turns the head %j into %j, once", (head, expected) => {
    expect(run("-i", head + MESSY).stdout).toBe(expected + TIDY);
    expect(run("--insert-pragma", expected + TIDY, "--check").status).toBe(0);
  });

  test.each([
    "",
    "%% Only a comment\n",
    `%% @noformat\n${MESSY}`,
    `${MESSY}-format(ignore).\n`,
    `%% erlfmt:ignore\n${MESSY}`,
    "f( ->1.\n",
    `${TIDY}g() -> ${"[".repeat(20_000)}${"]".repeat(20_000)}.\n`,
  ])("adds nothing to a file that cannot take it (%#)", (input) => {
    expect(run("-i", input).stdout).toBe(input);
  });

  test("goes below a comment that moves above the first form", () => {
    const { stdout } = run("-i", "-module(a). % About\n", "--style", "erlfmt");
    expect(stdout).toBe("% About\n% % @format\n-module(a).\n");
  });

  test("keeps CRLF and Latin-1", () => {
    const head = "%% coding: latin-1\r\n%% Ren\xe9\r\n";
    const box = sandbox({ "a.erl": Buffer.from(`${head}f()->1.\r\n`, "latin1") });
    box.fmt("-i");
    expect(box.read("a.erl", "latin1")).toBe(`${head}%% % @format\r\nf() -> 1.\r\n`);
  });

  test("fails --check for a tidy file without the pragma", () => {
    expect(sandbox({ "a.erl": TIDY }).listed("-i")).toEqual(["a.erl"]);
  });

  test("leaves the lines of diagnostics as they are in the input", () => {
    const { stdout, stderr } = run("-i", `${TIDY}g( ->1.\n`);
    expect(stdout).toBe(`%%% % @format\n\n${TIDY}g( ->1.\n`);
    expect(stderr).toContain("stdin:2:4: ");
  });

  test("adds nothing under --range", () => {
    expect(run("-i", MESSY, "--range", "1").stdout).toBe(TIDY);
  });
});

describe("--delete-pragma", () => {
  test.each([
    ["%%% % @format\n\n", ""],
    ["%% Licence\n%% % @format\n\n", "%% Licence\n\n"],
    ["%% @format\n%% About\n", "%% About\n"],
    ["%% Licence\n\n%% @format\n\n%% About\n", "%% Licence\n\n%% About\n"],
    ["% @format\n\n% @format\n", ""],
    [`${SHEBANG}%%% % @format\n\n`, SHEBANG],
    [`${SHEBANG}%%! +A0\n\n%% @format\n\n`, `${SHEBANG}%%! +A0\n\n`],
    ["% @format #{paper => 80}.\n", "% @format #{paper => 80}.\n"],
    ["%% Keep @format in this file.\n", "%% Keep @format in this file.\n"],
  ])("turns the head %j into %j", (head, expected) => {
    expect(run("--delete-pragma", head + MESSY).stdout).toBe(expected + TIDY);
  });

  test.each(["default", "erlfmt"])("removes it from the first line of code in %s", (style) => {
    const { stdout } = run("--delete-pragma", "-module(a). % @format\n", "--style", style);
    expect(stdout).toBe("-module(a).\n");
  });

  test("keeps CRLF", () => {
    const { stdout } = run("--delete-pragma", "% About\r\n% @format\r\n\r\nf()->1.\r\n");
    expect(stdout).toBe("% About\r\n\r\nf() -> 1.\r\n");
  });

  test("passes over a file without it", () => {
    expect(run("--delete-pragma", MESSY).stdout).toBe(MESSY);
  });

  test("does not move a coding: comment up to where Erlang reads it", () => {
    const head = "% @format\n% About\n% coding: latin-1\n";
    expect(run("--delete-pragma", head + MESSY)).toMatchObject({
      status: 0,
      stdout: head + TIDY,
      stderr: expect.stringContaining("Warning: the pragma is left as it was"),
    });
  });
});
