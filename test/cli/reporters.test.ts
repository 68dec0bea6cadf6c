import { describe, expect, test } from "vitest";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const BROKEN = 'f() ->\r\n\t{"é", ).\r\n';
const WITH_MARK = `\uFEFF${TIDY}`;

describe("text", () => {
  test("a diagnostic reads as erlc's, with the line and a caret", () => {
    const { stderr } = sandbox({ "a.erl": BROKEN }).fmt();
    const [heading, ...excerpt] = stderr.split("\n");
    expect(heading).toMatch(/^a\.erl:2:8: \w/);
    expect(excerpt.slice(0, 2)).toEqual(['%    2| \t{"é", ).', "%     | \t      ^"]);
  });

  test("a long line is cropped, and control characters are not passed on", () => {
    const { stderr } = sandbox({ "a.erl": `f() -> [${"1, ".repeat(900)}"\x1b[2J" ).\n` }).fmt();
    const [, line, caret] = stderr.split("\n");
    expect(line.length).toBeLessThan(130);
    expect(line[caret.indexOf("^")]).toBe(")");
    expect(stderr).not.toContain("\x1b");
  });

  test("a warning does not fail the run, and --quiet leaves it out", () => {
    const box = sandbox({ "a.erl": WITH_MARK });
    expect(box.fmt()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^a\.erl:1:1: Warning: .*byte-order mark/),
    });
    expect(box.fmt("-q").stderr).toBe("");
  });

  test("--verbose names every file", () => {
    expect(sandbox({ "a.erl": MESSY, "b.erl": TIDY }).fmt("--verbose").stderr).toBe(
      "a.erl: formatted\nb.erl: unchanged\n1 file formatted, 1 file unchanged\n",
    );
  });
});

test("json gives each file's status, diagnostics and kept forms", () => {
  const box = sandbox({ "a.erl": MESSY, "b.erl": BROKEN, "c.erl": TIDY });
  const { status, stdout, stderr } = box.fmt("--diff", "--reporter", "json", "gone.erl", ".");
  expect([status, stderr]).toEqual([2, ""]);
  expect(JSON.parse(stdout)).toMatchObject({
    files: [
      { path: "gone.erl", status: "failed", diagnostics: [{ code: "io" }] },
      { path: "a.erl", status: "would-change", diff: expect.stringContaining(`+${TIDY}`) },
      {
        path: "b.erl",
        status: "failed",
        keptForms: 1,
        diagnostics: [{ severity: "error", code: "syntax", line: 2, column: 8 }],
      },
      { path: "c.erl", status: "unchanged", keptForms: 0, diagnostics: [] },
    ],
    summary: { formatted: 0, wouldChange: 1, unchanged: 1, failed: 2, keptForms: 1, errors: 2 },
  });
});

test("github annotates the first line that differs, and escapes names", () => {
  const box = sandbox({ "a,b:100%.erl": `% one\n${MESSY}`, "c.erl": WITH_MARK });
  expect(box.fmt("-c", "--reporter", "github").stdout.split("\n")).toEqual([
    '::error file=a%2Cb%3A100%25.erl,line=2,title=Platen::Not formatted: run "platen fmt"',
    expect.stringMatching(/^::warning file=c\.erl,line=1,col=1,title=Platen::the file starts/),
    "",
  ]);
});
