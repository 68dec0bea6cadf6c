import { expect, test } from "vitest";
import { format } from "../../src/index.js";

const CODE = "\nf() ->\nok.\n";
const indentOf = (text: string) => /^( *)ok/m.exec(text)?.[1].length;

test.each([
  "-format(#{indent => 2}).",
  "- format #{indent => 2}.",
  "-format( % why\n#{indent => 2}).",
  "-format(#{indent => 3}).\n-format(#{indent => 2}).",
  "-format(#{break_indent => 2, inline_items => {when_over, 3}, sub_indent => 1}).",
  "% @format #{indent => 2}.",
  "%%% % @format #{indent => 2}",
  "%% @format #{paper => 80,\r\n%%   indent => 2}.\r\n%% More words.",
])("%j is stronger than the caller, wherever it starts", (header) => {
  for (let padding = 0; padding < 6; padding++) {
    const { text, diagnostics } = format(" ".repeat(padding) + header + CODE, { indent: 8 });
    expect([indentOf(text), diagnostics]).toEqual([2, []]);
  }
});

test.each([
  '-doc("\n-format(#{indent => 2}).\n% @format #{indent => 2}.").',
  "% Write @format #{indent => 2}. to choose.",
  "-formats(#{indent => 2}).",
])("%j sets nothing", (header) => {
  expect(indentOf(format(header + CODE).text)).toBe(4);
});

test.each([
  ["-format(#{paper => wide}).", "error", 11, "paper must be a whole number"],
  ["% @format #{paper => }.", "error", 1, "@format must be followed by a map"],
  ["-format(#{papr => 80}).", "warning", 11, 'the nearest valid key is "paper"'],
  ["-format(#{comma_first => true}).", "warning", 11, "only a profile may set"],
  ["-format(#{break_indent => 0}).", "warning", 11, "break_indent must be a whole number"],
])("%j gives a diagnostic", (header, severity, column, words) => {
  const { text, diagnostics } = format(header + CODE);
  const message = expect.stringContaining(words);
  expect(diagnostics).toEqual([{ severity, code: "options", line: 1, column, message }]);
  expect(indentOf(text)).toBe(severity === "error" ? 0 : 4);
});
