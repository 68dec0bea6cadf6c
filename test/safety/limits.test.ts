import { statSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { equivalent, format, tokenize } from "../../src/browser.js";
import { STYLE_NAMES } from "../../tools/judge/styles/mixes.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const LARGEST = 64 * 1024 * 1024;
const TOO_LARGE = "larger than the limit of 64 MiB";
const TOO_DEEP = "nested deeper than the limit of 500 levels";

describe("size", () => {
  test("a larger file is refused by every command, and the others are done", () => {
    const box = sandbox({ "a.erl": TIDY, "huge.erl": MESSY });
    box.fmt("a.erl");
    box.write("a.erl", MESSY);
    // Sparse, and too large for any one buffer.
    truncateSync(box.path("huge.erl"), 2 ** 33);
    for (const args of [["fmt"], ["equiv", "a.erl", "huge.erl"], ["config", "huge.erl"]]) {
      expect(box.run(args)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(TOO_LARGE),
      });
    }
    expect([box.read("a.erl"), statSync(box.path("huge.erl")).size]).toEqual([TIDY, 2 ** 33]);
  });

  test("a file of exactly the limit is formatted", () => {
    const box = sandbox({ "a.erl": MESSY.padEnd(LARGEST, "\n") });
    expect([box.fmt().status, box.read("a.erl")]).toEqual([0, TIDY]);
  }, 60_000);

  test("larger standard input comes back whole", () => {
    const input = Buffer.alloc(LARGEST + 300_000, MESSY);
    const { status, stderr, bytes } = sandbox().run(["fmt", "-"], { input });
    expect([status, bytes.equals(input)]).toEqual([2, true]);
    expect(stderr).toContain(TOO_LARGE);
  }, 60_000);

  test("the library counts bytes", () => {
    const text = "€".repeat(Math.ceil(LARGEST / 3));
    expect(format(text).diagnostics).toMatchObject([{ code: "limit", message: TOO_LARGE }]);
    expect(tokenize(text).map(({ message }) => message)).toEqual([TOO_LARGE]);
    expect(() => equivalent("", text)).toThrow(TOO_LARGE);
  }, 60_000);
});

/** `construct` within itself, at the `@`. */
function nested(construct: string, levels: number) {
  const [open, close] = construct.split("@");
  const head = construct.startsWith("fun((") ? "-type t() ::" : "f() ->";
  return `${head} ${open.repeat(levels)}x${close.repeat(levels)}.\n`;
}

const CONSTRUCTS = [
  ...["[@]", "[a | @]", "{@}", "(@)", "<<@>>", "g(@)", "?M(@)", "#{a => @}", "#r{a = @}"],
  ...["[@ || a]", "[a || X <- @]", "not @", "catch @", "@()", "@#{a => 1}", "[1 + @]"],
  ...["begin @ end", "maybe @ end", "if a -> @ end", "receive a -> @ end", "fun() -> @ end"],
  ...["case @ of a -> b end", "case a of b -> @ end", "try @ after a end", "fun(() -> @)"],
  ...["case a of b -> C = @ end", "try a catch b -> C = @ end", "#r{a = B = @}"],
];

describe("nesting", () => {
  const deepest = Object.fromEntries(
    CONSTRUCTS.map((construct, index) => [`m${index}.erl`, nested(construct, 500)]),
  );

  test.each(STYLE_NAMES)(
    "500 levels format in the %s style",
    (style) => {
      const { status, stderr } = sandbox(deepest).fmt("--quiet", "--style", style);
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    },
    60_000,
  );

  test.each(CONSTRUCTS)("501 levels of %s are refused", (construct) => {
    const text = nested(construct, 501);
    expect(format(text)).toMatchObject({ text, diagnostics: [{ message: TOO_DEEP }] });
  });

  test.each([
    ["operators in each level", nested("(A = a orelse b == c ++ d * @)", 400)],
    ["operators after each level", nested("(@ * a ++ b == c orelse d)", 400)],
    ["calls after each level", nested(`(@${"()".repeat(200)})`, 200)],
    ["100,000 levels", nested("[@]", 100_000)],
  ])("%s never overflow the stack", (_, text) => {
    expect(format(text).diagnostics).toMatchObject([{ code: "limit", message: TOO_DEEP }]);
    expect([equivalent(text, ` ${text}`), equivalent(text, text.replace("x", "y"))]).toEqual([
      true,
      false,
    ]);
    expect(tokenize(text).at(-1)?.category).toBe("dot");
  });

  test("the commands name the limit, and leave the whole file", () => {
    const text = MESSY + nested("[@]", 501);
    const box = sandbox({ "a.erl": text, "b.erl": text.replace("x", "(x)") });
    expect(box.fmt("a.erl").stderr).toContain(`a.erl:2:508: ${TOO_DEEP}`);
    expect(box.read("a.erl")).toBe(text);
    expect(box.run(["equiv", "a.erl", "b.erl"]).stdout).toContain(TOO_DEEP);
  });
});

describe("length is not nesting", () => {
  const repeated = (text: string) => text.repeat(50_000);
  const chains = [" + a", " ++ a", " andalso a", " = a", " = a ! a * a"];
  const files = {
    ...Object.fromEntries(chains.map((link, at) => [`c${at}.erl`, `f()->a${repeated(link)}.`])),
    "list.erl": `f()->[a${",a".repeat(499_999)}].`,
    "union.erl": `-type t()::a${repeated("|a")}.`,
    "value.erl": `f()->#{k=>a${repeated("++a")}}.`,
    "pattern.erl": `f(A${repeated(" = A")})->a.`,
  };

  test.each(STYLE_NAMES)(
    "in the %s style, within a 1 GiB heap",
    (style) => {
      const variables = { NODE_OPTIONS: "--max-old-space-size=1024" };
      const { stderr } = sandbox(files).run(["fmt", "-j", "1", "--style", style], { variables });
      expect(stderr).toBe("9 files formatted\n");
    },
    60_000,
  );
});
