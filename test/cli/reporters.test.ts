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

test("github annotates a line that differs, and escapes names", () => {
  const box = sandbox({ "a,b:100%.erl": `% one\n${MESSY}`, "c.erl": WITH_MARK });
  expect(box.fmt("-c", "--reporter", "github").stdout.split("\n")).toEqual([
    '::error file=a%2Cb%3A100%25.erl,line=2,title=Platen::Not formatted: run "platen fmt"',
    expect.stringMatching(/^::warning file=c\.erl,line=1,col=1,title=Platen::the file starts/),
    "",
  ]);
});

test.each([
  ["each run", `${MESSY}${MESSY}% kept\n${MESSY}`, ["line=1,endLine=2", "line=4"]],
  ["surplus blank lines", `${TIDY}\n\n\n${TIDY}`, ["line=3,endLine=4"]],
  ["a missing last newline", `% kept\n${TIDY.trim()}`, ["line=2"]],
  [
    "ten runs at most",
    `${MESSY}% kept\n`.repeat(12),
    [...[1, 3, 5, 7, 9, 11, 13, 15, 17].map((line) => `line=${line}`), "line=19,endLine=23"],
  ],
  ["one run where nearly all differs", `% kept\n${MESSY.repeat(1500)}`, ["line=2,endLine=1501"]],
])("github annotates %s", (_, text, places) => {
  const { stdout } = sandbox({ "a.erl": text }).fmt("-c", "--reporter", "github");
  expect(stdout.match(/line=.*(?=,title)/g)).toEqual(places);
});

test("github keeps a name and a patch with newlines on one line", () => {
  const box = sandbox({ "a\nb.erl": `% 1\n${MESSY}` });
  expect(box.fmt("--diff", "--reporter", "github").stdout).toBe(
    '::error file=a%0Ab.erl,line=2,title=Platen::Not formatted: run "platen fmt"%0A' +
      '--- "a/a\\012b.erl"%0A+++ "b/a\\012b.erl"%0A@@ -1,2 +1,2 @@%0A %25 1%0A' +
      "-f( X )->X+1.%0A+f(X) -> X + 1.%0A\n",
  );
});

test("GitHub annotations have paths from the top of the repository", () => {
  const box = sandbox({ "apps/a/src/a.erl": "f( )->1.\n" });
  box.git("init");
  const { stdout } = box.run(["fmt", "--check", "--reporter=github"], { cwd: "apps/a" });
  expect(stdout).toContain("::error file=apps/a/src/a.erl,");
});
