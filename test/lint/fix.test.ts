import { expect, test } from "vitest";
import { deletion, editsFor, safeFix, withEdits } from "../../src/lint/findings/fix.js";
import { project } from "./project.js";

const TEXT = "one two three";
const applied = (...fixes) => withEdits(TEXT, editsFor(TEXT, fixes).edits);
const replace = (start: number, end: number, text: string) => ({ start, end, text });

test("fixes that lie apart are all applied, in whatever order they come", () => {
  expect(applied(safeFix(replace(8, 13, "3")), safeFix(replace(0, 3, "1")))).toBe("1 two 3");
});

test("a fix that meets an earlier one is left out whole", () => {
  const later = safeFix(replace(0, 3, "1"), replace(5, 9, "x"));
  expect(applied(safeFix(replace(4, 7, "2")), later)).toBe("one 2 three");
  expect(applied(safeFix(replace(4, 4, "a")), safeFix(replace(4, 4, "b")))).toBe("one atwo three");
});

test("deletions that overlap are joined, and win over a change within them", () => {
  expect(
    applied(
      safeFix(replace(4, 7, "2")),
      deletion([{ start: 0, end: 6 }]),
      deletion([{ start: 4, end: 8 }]),
    ),
  ).toBe("three");
});

test("a call that two rules report is not counted as mended", () => {
  const box = project({ "src/a.erl": "-export([f/0]).\n-define(DEAD, 1).\nf() -> a:missing().\n" });
  expect(
    box.lint("--fix", "--select", "undefined_function_calls,undefined_functions,unused_macros")
      .stderr,
  ).toContain(
    "  undefined_function_calls: 1 left\n  undefined_functions: 1 left\n  unused_macros: 1 mended\n",
  );
});
