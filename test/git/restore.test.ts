import { expect, test } from "vitest";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";
import { COMMITTED, repository, SHOP, shown, withEdit } from "./repository.js";

test("comes back from a profile, but for the edit and the new file", () => {
  const repo = repository();
  repo.fmt("--profile", "eight");
  expect(repo.read(SHOP)).toBe(shown(8));
  expect(repo.listed("--restore")).toEqual([SHOP]);
  repo.edit("two", "deux");
  repo.write("new.erl", MESSY);
  expect(repo.run(["fmt", "--restore", ".."], { cwd: "src" }).status).toBe(0);
  expect(repo.read(SHOP)).toBe(withEdit(COMMITTED, "two", "deux"));
  expect(repo.read("new.erl")).toBe(TIDY);
});

test("reads the index, or the revision given", () => {
  const repo = repository();
  repo.write(SHOP, shown(2));
  repo.git("add", ".");
  repo.write(SHOP, shown(8));
  repo.fmt("--restore");
  expect(repo.read(SHOP)).toBe(shown(2));
  repo.fmt("--restore=HEAD");
  expect(repo.read(SHOP)).toBe(COMMITTED);
});

test("restores standard input under its name", () => {
  const args = ["fmt", "--restore", "--stdin-filepath", SHOP];
  expect(repository().run(args, { input: shown(8) }).stdout).toBe(COMMITTED);
});

test("is a plain format outside git", () => {
  const box = sandbox(messy("a.erl"));
  expect(box.fmt("--restore").status).toBe(0);
  expect(box.read("a.erl")).toBe(TIDY);
});

test("refuses an unknown revision, and a profile", () => {
  const repo = repository();
  expect(repo.fmt("--restore=nope")).toMatchObject({
    status: 2,
    stderr: 'platen: --restore: git knows no revision named "nope"\n',
  });
  expect(repo.fmt("--restore", "--profile", "two").stderr).toMatch(/cannot go with --profile/);
});
