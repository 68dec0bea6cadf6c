import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

test("--diff prints a unified diff and writes nothing", () => {
  const box = sandbox(messy("a.erl"));
  expect(box.fmt("--diff")).toMatchObject({
    status: 1,
    stdout: `--- a/a.erl\n+++ b/a.erl\n@@ -1,1 +1,1 @@\n-${MESSY}+${TIDY}`,
  });
  expect(box.read("a.erl")).toBe(MESSY);
});

test("git apply turns the diff into exactly what fmt writes", () => {
  const files = {
    "crlf.erl": "% one\r\nf( )->1.\r\n",
    "latin1.erl": Buffer.from('% é\nf( )->"é".\n', "latin1"),
    "bom.erl": `\uFEFF${MESSY}`,
    "no-newline.erl": TIDY.trim(),
    "blank.erl": "\n\n",
    "hunks.erl": `${MESSY}${"% same\n".repeat(20)}g( )->1.\n`,
    "rewritten.erl": "-a( 1 ).\n".repeat(2500).trim(),
    ...messy("two words.erl", "src/été.erl", 'q"\\\t\n.erl', "target.txt"),
  };
  const [patched, formatted] = [sandbox(files), sandbox(files)];
  for (const box of [patched, formatted]) symlinkSync("target.txt", box.path("link.erl"));

  patched.write("patch", patched.fmt("--diff", patched.path(".")).bytes);
  patched.git("apply", "patch");
  formatted.fmt();

  expect(patched.fmt("--check").status).toBe(0);
  for (const name of Object.keys(files)) {
    expect(patched.read(name, "latin1"), name).toBe(formatted.read(name, "latin1"));
  }
}, 30_000);
