import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { STYLES, type StyleName } from "../../src/format/options/style.js";
import { formatFile } from "../../src/format/pipeline/format-file.js";
import { startTreeSitterJudge } from "../../src/run/verify/tree-sitter-judge.js";
import { fetchGrammar } from "../../tools/judge/tree-sitter-grammar.js";
import { isExecutable, PROJECT_ROOT } from "../../tools/project.js";
import { FIXTURES, findFixtures, listFiles } from "../fixtures/catalogue.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

const grammar = fetchGrammar();
const judge = await startTreeSitterJudge(grammar);

test.each([
  ["verified", "-type(a() :: b).", "-type a() :: b."],
  ["verified", "-author a.", "-author(a)."],
  ["verified", "f() -> $ .", "f() -> $\\s."],
  ["verified", 'f() -> """\n a\n  b\n """.', 'f() -> """\n   a\n    b\n   """.'],
  ["verified", 'f() -> "a\nb".', 'f() -> "a\\n" "b".'],
  ["verified", "f() -> ((a)).", "f() -> (a)."],
  ["verified", "f() -> 16 #{}.", "f() -> (16)#{}."],
  ["different", "f() -> (1 + 2) * 3.", "f() -> 1 + 2 * 3."],
  ["different", "f() -> (a).", "f() -> a."],
  ["different", "f() -> 16#FF.", "f() -> 255."],
  ["different", "f() -> ?M(((a))).", "f() -> ?M((a))."],
  ["different", "-define(M, ((a))).", "-define(M, (a))."],
  ["different", 'f() -> ?M("a\nb").', 'f() -> ?M("a\\n" "b").'],
  ["different", 'f() -> "ab".', 'f() -> "a" "b".'],
  ["different", 'f() -> """\n a\n """.', 'f() -> """\n  a\n """.'],
  ["different", 'f() -> ~"é b".', 'f() -> ~"é  b".'],
  ["different", "f() -> [X || X <:- L].", "f() -> [X || X <- L]."],
  ["different", "f() -> 1.", "f() -> 1. g() -> 2."],
  ["different", "f() -> 1.", "f() -> (1."],
  ["not-verified", "f()->(1.", "f() -> (1."],
])("%s: %j and %j", async (verdict, before, after) => {
  const judgement = await judge.compare("a.erl", Buffer.from(before), Buffer.from(after));
  expect(judgement).toMatchObject({ verdict });
});

test("finds no difference in any fixture, in any style", async () => {
  const verdicts: string[] = [];
  for (const { input, variants } of findFixtures(listFiles())) {
    const before = readFileSync(join(FIXTURES, input));
    const styles = Object.keys(STYLES).map((style) => ({ style: style as StyleName }));
    for (const options of [...styles, ...variants.map((variant) => variant.options)]) {
      const { verdict, reason } = await judge.compare(
        input,
        before,
        formatFile(before, { ...options, filepath: input }).output,
      );
      expect(verdict, `${input} ${JSON.stringify(options)}: ${reason}`).not.toBe("different");
      verdicts.push(verdict);
    }
  }
  // Some fixtures are broken on purpose.
  const verified = verdicts.filter((verdict) => verdict === "verified");
  expect(verified.length / verdicts.length).toBeGreaterThan(0.75);
}, 60_000);

/** The executable has no packages beside it. */
function withWebTreeSitter(files: Record<string, string>) {
  const box = sandbox(files);
  const name = "node_modules/web-tree-sitter";
  if (isExecutable) cpSync(`${PROJECT_ROOT}/${name}`, box.path(name), { recursive: true });
  return box;
}

test("the command verifies what it writes, and counts what it cannot", () => {
  const box = withWebTreeSitter({ ...messy("a.erl"), "b.erl": TIDY, "c.erl": "f( )->maybe.\n" });
  const { status, stderr } = box.fmt("--verify=tree-sitter", "--grammar", grammar, "-o", "out");
  expect(stderr).toContain("c.erl: Warning: not verified by tree-sitter");
  expect(stderr).toContain("1 file unchanged, 1 verified, 1 not verified");
  expect([status, box.read("out/a.erl")]).toEqual([0, TIDY]);
});

test("says how to get what is missing", () => {
  const box = withWebTreeSitter(messy("a.erl"));
  expect(box.fmt("--verify=tree-sitter").stderr).toContain("github:WhatsApp/tree-sitter-erlang");
  expect(box.fmt("--verify=tree-sitter", "--grammar=a.erl").stderr).toContain("cannot load the");
  expect(box.read("a.erl")).toBe(MESSY);
});
