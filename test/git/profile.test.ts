/** A profile stays out of what git stores, whatever git is asked to do. */
import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { FormMemory, MEMORY_FILE } from "../../src/git/form-memory.js";
import { differenceIn } from "../../tools/judge/clones/model.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { COMMITTED, repository, SHOP, shown } from "./repository.js";

vi.setConfig({ testTimeout: 60_000 });

const STEERED = "k() ->\n    [\n        a,\n        b\n    ].\n";

function installed(files: Record<string, string>, config = {}) {
  const profiles = { mine: { style: "otp" }, eight: { indent: 8 } };
  const repo = repository({ ".platenrc": JSON.stringify({ ...config, profiles }), ...files });
  expect(repo.install("mine").status).toBe(0);
  return repo;
}

test.each([1, 2, 3, 4])("two clones agree on sequence %i", (seed) => {
  expect(differenceIn(seed)).toBeUndefined();
});

describe("the filter's memory", () => {
  test("git sees a rename, and an edit after it keeps the old line breaks", () => {
    const repo = installed({ "a.erl": STEERED + TIDY });
    renameSync(repo.path("a.erl"), repo.path("b.erl"));
    repo.write("b.erl", repo.read("b.erl").replace("a,", "c,"));
    repo.git("add", "-A");
    expect(repo.git("show", ":b.erl")).toBe(STEERED.replace("a,", "c,") + TIDY);
    expect(repo.status()).toBe("R  a.erl -> b.erl\n");
  });

  test("a form that the index no longer has keeps its line breaks through an edit", () => {
    const repo = repository({
      ".platenrc": '{"profiles": {"mine": {"style": "otp"}}}',
      "a.erl": TIDY,
    });
    repo.write("a.erl", TIDY + STEERED);
    repo.git("commit", "-am", "Second");
    repo.install("mine");
    repo.git("reset", "HEAD~");
    repo.write("a.erl", repo.read("a.erl").replace("a,", "c,"));
    repo.git("add", "-A");
    expect(repo.git("show", ":a.erl")).toBe(TIDY + STEERED.replace("a,", "c,"));
  });

  test.each([
    ["lost", (path: string) => rmSync(path)],
    ["damaged", (path: string) => writeFileSync(path, "rubbish")],
  ])("once %s, a moved form is merely formatted", (_name, harm) => {
    const repo = installed({ "a.erl": STEERED });
    harm(repo.path(`.git/${MEMORY_FILE}`));
    renameSync(repo.path("a.erl"), repo.path("b.erl"));
    repo.git("add", "-A");
    expect(repo.git("show", ":b.erl")).toBe("k() -> [a, b].\n");
  });

  test("stays within its bound, and keeps the newest", () => {
    const box = sandbox();
    const memory = new FormMemory(box.path("."), 20_000);
    const version = (count: number) => Buffer.from(`f() -> ${count}. % ${"x".repeat(900)}\n`);
    for (let count = 0; count < 100; count++) {
      memory.remember("a.erl", version(count), Buffer.from(`${count}`));
      memory.save();
      expect(statSync(box.path(MEMORY_FILE)).size).toBeLessThanOrEqual(20_000);
    }
    expect(memory.versionShownAs(Buffer.from("0"))).toBeUndefined();
    expect(Buffer.from(memory.versionShownAs(Buffer.from("99")))).toEqual(version(99));
  });
});

test("git archive ships the committed text", () => {
  const repo = installed({});
  expect(repo.git("archive", "HEAD")).toContain(COMMITTED);
  repo.write(SHOP, "");
  repo.git("reset", "--hard");
  expect(repo.read(SHOP)).toContain("f() -> one.");
});

test("--check judges what git would store, and its diff mends that", () => {
  const repo = installed({ "a.erl": STEERED });
  expect(repo.listed()).toEqual([SHOP]);
  writeFileSync(repo.path("fix.patch"), repo.fmt("--diff").stdout);
  repo.git("apply", "--index", "fix.patch");
  expect(repo.git("show", `:${SHOP}`)).toBe(shown(4));
  repo.write("a.erl", `${repo.read("a.erl")}\n${MESSY}`);
  expect(repo.listed()).toEqual([]);
  repo.git("add", "a.erl");
  expect(repo.listed("--staged")).toEqual([]);
  const input = repo.git("show", ":a.erl");
  expect(repo.run(["fmt", "--check", "--stdin-filepath", "a.erl"], { input }).status).toBe(0);
});

test.each(["otp", "steamroller"])("blank lines that come back pass --check in %s", (style) => {
  const repo = repository({
    ".platenrc": JSON.stringify({ style, profiles: { mine: { style: "erlfmt" } } }),
  });
  repo.write(SHOP, "-a(1).\n% Note.\n-a(2).\nf() -> a, b.\n% Note.\ng() -> 1.\n");
  repo.fmt();
  repo.git("commit", "-am", "Format");
  repo.install("mine");
  repo.write(SHOP, repo.read(SHOP).replace("a,", "").replace("-a(1)", "-b(1)"));
  repo.git("add", ".");
  expect(repo.listed("--staged")).toEqual([]);
});

test("a kind of file that the filter does not take is formatted without the profile", () => {
  const repo = installed({ "app.config": "[\na,b].\n" }, { files: [".", "app.config"] });
  repo.fmt();
  expect(repo.read("app.config")).toBe("[\n    a, b\n].\n");
});

describe("a file outside files", () => {
  const config = { files: ["lib"] };

  test("is shown, formatted and staged without the profile", () => {
    const repo = installed({ "lib/a.erl": STEERED }, config);
    expect([repo.read(SHOP), repo.read("lib/a.erl")]).toEqual([COMMITTED, "k() -> [a, b].\n"]);
    repo.edit("two", "deux");
    repo.git("add", ".");
    expect(repo.git("show", `:${SHOP}`)).toBe(COMMITTED.replace("two", "deux"));
    repo.fmt(SHOP);
    expect(repo.read(SHOP)).toBe(shown(4).replace("two", "deux"));
  });

  test("is still restored in a clone that an earlier release set up, until the next install", () => {
    const repo = installed({ "lib/a.erl": STEERED }, config);
    const command = repo.git("config", "filter.platen.process").trim();
    repo.git("config", "filter.platen.process", command.replace(" '--keep-to-files'", ""));
    repo.write(SHOP, shown(8));
    expect(repo.git("diff")).toBe("");
    expect(repo.install("eight").status).toBe(0);
    expect(repo.read(SHOP)).toBe(COMMITTED);
  });
});
