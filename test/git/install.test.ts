import { existsSync, rmSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { MESSY, TIDY } from "../sandbox.js";
import { COMMITTED, repository, SHOP, shown, withEdit } from "./repository.js";

// Each git command starts the filter anew.
vi.setConfig({ testTimeout: 60_000 });

function installed(files: Record<string, string> = {}) {
  const repo = repository(files);
  expect(repo.install()).toMatchObject({ status: 0 });
  return repo;
}

test("shows the profile, which fmt then uses, and git sees no change", () => {
  const repo = installed();
  expect(repo.read(SHOP)).toBe(shown(8));
  expect(repo.status()).toBe("");
  expect(repo.listed("--profile", "eight")).toEqual([]);
  repo.git("add", "--renormalize", ".");
  expect(repo.status()).toBe("");
});

test("add and commit take the edited function alone, and checkout shows the profile", () => {
  const repo = installed();
  repo.git("checkout", "-b", "topic");
  repo.edit("two", "deux");
  repo.git("add", ".");
  repo.git("commit", "-m", "Second");
  expect(repo.git("show", `HEAD:${SHOP}`)).toBe(withEdit(COMMITTED, "two", "deux"));
  repo.git("checkout", "main");
  expect(repo.read(SHOP)).toBe(shown(8));
  repo.git("checkout", "topic");
  expect(repo.read(SHOP)).toBe(shown(8).replace("two", "deux"));
  expect(repo.status()).toBe("");
});

test("a stash holds the project's style, and pops in the profile", () => {
  const repo = installed();
  repo.edit("two", "deux");
  repo.git("stash");
  expect(repo.read(SHOP)).toBe(shown(8));
  expect(repo.git("show", `stash:${SHOP}`)).toBe(withEdit(COMMITTED, "two", "deux"));
  repo.git("stash", "pop");
  expect(repo.read(SHOP)).toBe(shown(8).replace("two", "deux"));
});

test("a conflict shows as git wrote it, and its resolution keeps the text of both sides", () => {
  const repo = repository();
  const theirs = `${COMMITTED}\n\nk( )->  theirs.\n`;
  repo.git("checkout", "-b", "topic");
  repo.write(SHOP, theirs.replace("one", "eins"));
  repo.git("commit", "-am", "Theirs");
  repo.git("checkout", "main");
  repo.install();
  repo.edit("one", "un");
  repo.git("commit", "-am", "Ours");
  expect(() => repo.git("merge", "topic")).toThrow();
  const conflict = "<<<<<<< HEAD\nf() ->\n    un.\n=======\nf( )->\n  eins.\n>>>>>>> topic\n";
  expect(repo.read(SHOP)).toBe(theirs.replace("f( )->\n  one.\n", conflict));

  repo.edit(conflict, "f() ->\nuno.\n");
  repo.fmt();
  repo.git("commit", "-am", "Merge");
  expect(repo.git("show", `HEAD:${SHOP}`)).toBe(withEdit(theirs, "one", "uno"));
  expect(repo.status()).toBe("");
});

test("a new file, even one of many packets, is staged in the project's style", () => {
  const repo = installed();
  repo.write("new.erl", MESSY.repeat(10_000));
  repo.git("add", ".");
  expect(repo.git("show", ":new.erl")).toBe(TIDY.repeat(10_000));
});

test("ignored, broken, conflicted and empty files are checked out as they are", () => {
  const files = {
    "vendor/lib.erl": MESSY,
    "broken.erl": `${MESSY}g( -> .\n`,
    "marked.erl": `${MESSY}<<<<<<< a\n${MESSY}=======\n>>>>>>> b\n`,
    "empty.erl": "",
  };
  const repo = installed(files);
  for (const [name, content] of Object.entries(files)) expect(repo.read(name)).toBe(content);
  repo.write("vendor/lib.erl", ` ${MESSY}`);
  repo.git("add", "--renormalize", ".");
  expect(repo.status()).toBe("M  vendor/lib.erl\n");
});

test("a syntax error is staged as written, and the other forms as committed", () => {
  const repo = installed();
  repo.edit("g() ->\n        two.", "g( -> two.");
  repo.git("add", ".");
  expect(repo.git("show", `:${SHOP}`)).toBe(COMMITTED.replace("g( )->\n  two.", "g( -> two."));
});

test("a broken configuration blocks nothing and makes nothing look edited", () => {
  const repo = installed();
  repo.write(".platenrc", "{ <<<<");
  repo.git("add", "--renormalize", ".");
  expect(repo.status()).toBe("M  .platenrc\n");
  rmSync(repo.path(SHOP));
  repo.git("checkout", "--", SHOP);
  expect(repo.read(SHOP)).toBe(COMMITTED);
});

test("another profile replaces the first, and uninstall puts everything back", () => {
  const repo = repository();
  repo.write(".git/info/attributes", "*.png binary");
  const config = repo.read(".git/config");
  repo.install();
  repo.install("two");
  expect(repo.read(SHOP)).toBe(shown(2));
  expect(repo.uninstall().status).toBe(0);
  expect(repo.read(SHOP)).toBe(COMMITTED);
  expect(repo.read(".git/config")).toBe(config);
  expect(repo.read(".git/info/attributes")).toBe("*.png binary");
  expect(existsSync(repo.path(".git/platen-profile"))).toBe(false);
  expect(repo.status()).toBe("");
  expect(repo.uninstall()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^No prof/) });
});

test("linked work trees switch together", () => {
  const repo = repository({ ".gitignore": "linked\n" });
  repo.git("worktree", "add", "linked");
  repo.install();
  expect(repo.read(`linked/${SHOP}`)).toBe(shown(8));
  expect(repo.run(["fmt"], { cwd: "linked" }).stderr).toBe("1 file unchanged\n");
  repo.run(["git", "uninstall"], { cwd: "linked/src" });
  expect([repo.read(SHOP), repo.read(`linked/${SHOP}`)]).toEqual([COMMITTED, COMMITTED]);
});

test("an edit that git was told to overlook survives", () => {
  const repo = repository();
  repo.git("update-index", "--assume-unchanged", SHOP);
  repo.edit("two", "secret");
  expect(repo.install().status).toBe(0);
  expect(repo.read(SHOP)).toContain("secret");
});

test("refuses uncommitted changes, staged or not, in both directions", () => {
  const repo = repository();
  const refusal = { status: 2, stderr: expect.stringContaining(`uncommitted changes in ${SHOP}`) };
  repo.edit("two", "deux");
  expect(repo.install()).toMatchObject(refusal);
  repo.git("add", ".");
  expect(repo.install()).toMatchObject(refusal);
  repo.git("commit", "-m", "Second");
  repo.install();
  repo.edit("deux", "zwei");
  expect(repo.uninstall()).toMatchObject(refusal);
  expect(repo.read(SHOP)).toContain("zwei");
});

test("refuses an unknown profile, and files that have another filter", () => {
  const repo = repository({ ".gitattributes": "sys.config filter=crypt\n", "sys.config": "[].\n" });
  expect(repo.install("nope").stderr).toMatch(/known profiles are eight, two/);
  expect(repo.install().stderr).toMatch(/sys.config already goes through the git filter "crypt"/);
  expect(repo.read(".git/config")).not.toContain("platen");
});
