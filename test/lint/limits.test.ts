/** What is legal works, or is refused by the name of a limit. The benchmark has the times. */
import { describe, expect, test } from "vitest";
import { LARGE_MODULES, many } from "../../tools/large-modules.js";
import { sandbox } from "../sandbox.js";

function withForms(forms: string, others: Record<string, string> = {}) {
  return sandbox({ "src/large.erl": `-module(large).\n${forms}\n`, ...others });
}
const withBody = (body: string) => withForms(`-export([f/1]).\nf(X) -> ${body}.`);

describe("ten times the benchmark's smaller size", () => {
  const mended = LARGE_MODULES.filter(({ name }) => name !== "a chain of +");
  test.each(mended)("$name: all is mended", ({ command, size, forms }) => {
    const { status, stderr } = withForms(forms(10 * size)).run(command);
    expect([status, stderr.split("\n")[0]]).toEqual([0, "1 file fixed, 0 findings left in 1 file"]);
  });
});

test.each(["+", "++", "andalso"])("a chain of 20,000 %s is read to its end", (operator) => {
  const box = withBody(`${many(20_000, () => "X", ` ${operator}\n`)} ${operator} Y`);
  expect(box.run(["lint"]).stdout).toMatch(/^src\/large.erl:20002:\d+: variable Y is unbound/);
});

test("what a call throws is seen at the end of a chain of 20,000", () => {
  const chain = many(20_000, (n) => `f${n}(X) -> f${n + 1}(X).`);
  const [quiet, throwing] = ["length(X)", "throw(X)"].map((last) => {
    const box = withForms(
      `-export([f/1]).\nf(X) -> case catch f0(X) of {'EXIT', _} -> 0; _ -> 1 end.\n${chain}\nf20000(X) -> ${last}.`,
    );
    box.run(["upgrade"]);
    return box.read("src/large.erl");
  });
  expect(quiet).toContain("try f0(X) of");
  expect(throwing).toContain("throw:Thrown -> Thrown");
});

test("one quick fix of a dead function takes along all that call it, and no more", () => {
  const box = withForms(
    "a() -> b().\nb() -> c().\nc() -> ok.\n% platen:ignore-lint unused_function\nd() -> c().",
  );
  box.run(["lint", "--fix"]);
  expect(box.read("src/large.erl")).toBe(
    "-module(large).\nc() -> ok.\n% platen:ignore-lint unused_function\nd() -> c().\n",
  );
});

describe("a limit is named", () => {
  const refusalOf = (box: ReturnType<typeof sandbox>) => {
    const { status, stderr } = box.run(["lint"]);
    expect(status).toBe(2);
    return stderr.split("\n")[0].replace(/^\S+ /, "");
  };
  const includes = (depth: number) =>
    withForms(
      '-include("h1.hrl").',
      Object.fromEntries(
        Array.from({ length: depth }, (_, at) => [
          `src/h${at + 1}.hrl`,
          at + 1 < depth ? `-include("h${at + 2}.hrl").\n` : "",
        ]),
      ),
    );
  const macros = (depth: number) =>
    withForms(
      `-export([f/0]).\n${many(depth, (n) => `-define(M${n}, ?M${n + 1}).`)}\n-define(M${depth}, 1).\nf() -> ?M0.`,
    );

  test("for includes, which the compiler follows eight deep", () => {
    expect(includes(8).run(["lint"]).status).toBe(0);
    for (const depth of [9, 30])
      expect(refusalOf(includes(depth))).toBe(
        "the includes are nested deeper than the compiler's limit of 8",
      );
  });

  test("for brackets, and for macros in macros", () => {
    const tooDeep = "nested deeper than the limit of 500 levels";
    expect(refusalOf(withBody(`${"[".repeat(600)}X${"]".repeat(600)}`))).toBe(tooDeep);
    expect(macros(400).run(["lint"]).status).toBe(0);
    expect(refusalOf(macros(600))).toBe(tooDeep);
  });

  test("for a macro that has an end, but a far one", () => {
    const doubling = many(30, (n) => `-define(M${n}(X), {?M${n + 1}(X), ?M${n + 1}(X)}).`);
    const box = withForms(`-export([f/0]).\n${doubling}\n-define(M30(X), X).\nf() -> ?M0(1).`);
    expect(refusalOf(box)).toMatch(/^macro \?M\d+ expands past the limit of 500000 tokens$/);
  });

  test("for the stack", () => {
    expect(refusalOf(withBody(many(200_000, () => "X", " = ")))).toBe(
      "nested deeper than the limit of this thread's stack",
    );
  });

  test("for the rounds of fixing, and a second run does the rest", () => {
    const box = withBody(many(130, () => "X(catch X())", ", "));
    const first = box.run(["upgrade"]);
    expect(first.stderr).toContain("fixing stops at the limit of 100 rounds");
    expect(first.status).toBe(1);
    expect(box.run(["upgrade"]).status).toBe(0);
  });
});
