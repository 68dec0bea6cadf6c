import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { equivalent } from "../../src/index.js";
import { compareTrees, describeAgreement } from "../../tools/measure/agreement/compare.js";
import { splitForms } from "../../tools/measure/agreement/forms.js";
import { scramble } from "../../tools/measure/agreement/scramble.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const tree = (files) => new Map(Object.entries(files));

describe("splitForms", () => {
  test.each([
    'f() -> "a. b".',
    "f() -> 'a. b'.",
    "f() -> $. .",
    "f() -> % a. b\n  1.5.",
    'f() -> """\n  a". b\n  """.',
    "f() -> ~S(a. \\).",
    "f() -> ~s|a\\|. b|.",
    "-type t() :: [a, ... ].",
    "f(R) -> R#r.field.",
  ])("takes %j for one form", (form) => {
    const texts = splitForms(`${form}\n% c\ng.\n`).map((pieces) => pieces.join(""));
    expect(texts).toEqual([form, "\n% c\ng.", "\n"]);
  });
});

describe("scramble", () => {
  const plain = '%% Head\nf(X) ->\n    g(X,  "a  b"),\n\n    ok.\n';
  const commented = "g() ->\n    % why\n    ok.\n";
  const input = tree({ "a.erl": plain + commented });

  test("changes only blanks when it keeps the lines, the same way each time", () => {
    const text = scramble(input, "kept").get("a.erl");
    expect(text).not.toBe(plain + commented);
    expect(text.replaceAll(" ", "")).toBe((plain + commented).replaceAll(" ", ""));
    expect(equivalent(text, plain + commented)).toBe(true);
    expect(scramble(input, "kept").get("a.erl")).toBe(text);
  });

  test("joins only the forms without inner comments", () => {
    const text = scramble(input, "joined").get("a.erl");
    expect(text.replaceAll(" ", "")).toBe('%%Head\nf(X)->g(X,"ab"),ok.\ng()->\n%why\nok.\n');
  });

  test("leaves out files that opt out", () => {
    const files = tree({ "a.erl": "% @noformat\n", "b.erl": "% erlfmt-ignore\n", "c.erl": TIDY });
    expect([...scramble(files, "kept").keys()]).toEqual(["c.erl"]);
  });
});

describe("compareTrees", () => {
  test("counts forms with what lies above them, and lists the shortest miss first", () => {
    const want = tree({ "a.erl": "long(1).\n\nb.\nc.\n", "b.erl": "d.\n", "extra.erl": "e.\n" });
    const agreement = compareTrees(tree({ "a.erl": "long( 1).\nb.\nc.\n", "b.erl": "d.\n" }), want);
    expect(agreement.misses.map((miss) => miss.want)).toEqual(["\n\nb.", "long(1)."]);
    expect(describeAgreement(agreement)).toBe("50.000% of 4 forms agree (2 differ); 1 of 2 files");
  });

  test("counts the end of a file when it differs, and forms that are missing", () => {
    const { misses } = compareTrees(tree({ "a.erl": "a." }), tree({ "a.erl": "a.\nb.\n" }));
    expect(misses.map(({ got, want }) => [got, want])).toEqual([
      ["", "\n"],
      ["", "\nb."],
    ]);
  });
});

describe("the command", () => {
  function measure(...args: string[]) {
    const command = ["--import", "tsx", "tools/measure/agreement/main.ts", ...args];
    return spawnSync(process.execPath, command, { cwd: PROJECT_ROOT, encoding: "utf8" });
  }

  test("shows misses, holds a figure to a floor, and leaves the checkout alone", () => {
    const box = sandbox({ "a.erl": TIDY, "b.erl": MESSY, "gen/c.erl": MESSY });
    const flags = "--measure restoring --exclude gen --show 1 --at-least 99".split(" ");
    const { status, stdout } = measure(box.path("."), ...flags);
    expect(stdout).toContain("=== b.erl\n");
    expect(stdout).toContain("restoring, width 100: 50.000% of 2 forms agree (1 differ)");
    expect([status, box.read("b.erl")]).toEqual([1, MESSY]);
  });

  test("refuses a folder without sources", () => {
    const { status, stderr } = measure(sandbox().path("."));
    expect([status, stderr]).toEqual([2, expect.stringContaining("no .erl or .hrl files")]);
  });
});
