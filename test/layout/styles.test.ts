import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { format, tokenize } from "../../src/index.js";
import { avoidableOverflows } from "../../tools/judge/styles/overflow.js";
import { PROJECT_ROOT } from "../../tools/project.js";

const tour = readFileSync(join(PROJECT_ROOT, "fixtures/styles/tour.erl"), "utf8");

describe("paper and ribbon", () => {
  const call = "send(Socket, Header, Payload)";
  const source = `f() ->\n${call},\nbegin begin begin ${call} end end end.\n`;
  const wholeCalls = (paper: number, ribbon: number) =>
    format(source, { paper, ribbon })
      .text.split("\n")
      .filter((line) => line.includes(call))
      .map((line) => line.indexOf("send"));

  test("the ribbon does not count indentation", () => {
    expect(wholeCalls(100, 30)).toEqual([4, 16]);
  });

  test("the ribbon breaks a line that the paper has room for", () => {
    expect(wholeCalls(100, 28)).toEqual([]);
  });

  test("the paper breaks a deep line that the ribbon has room for", () => {
    expect(wholeCalls(40, 30)).toEqual([4]);
  });

  test.each(["default", "otp", "steamroller"] as const)("%s passes neither width", (style) => {
    for (let ribbon = 30; ribbon < 60; ribbon++) {
      const { text } = format(tour, { style, paper: 60, ribbon });
      expect(avoidableOverflows(text, 60, ribbon), `ribbon ${ribbon}`).toEqual([]);
    }
  });

  test("the judge of widths sees a line that could have broken", () => {
    expect(avoidableOverflows(`a.\n    ${call}.\n`, 100, 20)).toEqual([2]);
    expect(avoidableOverflows(`a.\n    ${call}.\n`, 20, 100)).toEqual([2]);
  });
});

test.each(["otp", "steamroller"] as const)("%s ignores the author's line breaks", (style) => {
  const words = tokenize(tour).map(({ text }) => text);
  const joinedWith = (gap: string) =>
    words.map((word, at) => (words[at + 1] === "." ? word : word + gap)).join("");
  // A period that names a field must touch what follows it.
  const [flat, tall] = [" ", "\n\n"].map((gap) =>
    joinedWith(gap).replace(/visitor\.\s+/g, "visitor."),
  );
  const result = format(flat, { style });
  expect(result.diagnostics).toEqual([]);
  expect(format(tall, { style }).text).toBe(result.text);
});

test.each([
  [{ brackets: "round" }, 'brackets must be one of block, aligned, not "round"'],
  [{ commaFirst: "yes" }, 'commaFirst must be one of true, false, not "yes"'],
  [{ inlineItems: -1 }, "inlineItems must be all, none or a whole number, not -1"],
])("%j is refused", (options, message) => {
  expect(() => format("a.", options as never)).toThrow(message);
});
