import { expect, test } from "vitest";
import { format, OptionError } from "../../src/index.js";

test("format takes the pragma options", () => {
  const marked = format("f()->1.", { insertPragma: true, requirePragma: false }).text;
  expect(marked).toBe("%%% % @format\n\nf() -> 1.\n");
  expect(format(marked, { deletePragma: true }).text).toBe("f() -> 1.\n");
  expect(format("f()->1.", { requirePragma: true })).toEqual({ text: "f()->1.", diagnostics: [] });
});

test("the pragma goes after a byte-order mark", () => {
  expect(format("\uFEFFa.\n", { insertPragma: true }).text).toBe("\uFEFF%%% % @format\n\na.\n");
});

test.each([
  { insertPragma: true, deletePragma: true },
  { requirePragma: "yes" },
  { requirePragma: true, paper: 0 },
])("%j is refused", (options) => {
  expect(() => format("a.", options)).toThrow(OptionError);
});
