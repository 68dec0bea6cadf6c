/** Git as CI and hooks have it: another owner's, shallow, or named by variables. */
import { chmodSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { PLATEN } from "../../tools/project.js";
import { MESSY, TIDY } from "../sandbox.js";
import { repository } from "./repository.js";

describe("in a repository that git does not trust", () => {
  const variables = { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" };

  test.each([
    "fmt --check --since HEAD",
    "fmt --check --changed HEAD",
    "fmt --check --staged",
    "fmt --restore=HEAD",
    "lint --changed=HEAD",
    "git status",
  ])("%s fails with git's words", (line) => {
    const { status, stderr } = repository().run(line.split(" "), { variables });
    expect(status).toBe(2);
    expect(stderr.trimEnd().split("platen: ").at(-1)).toMatch(/dubious ownership.*safe.directory/s);
  });

  test("a plain run goes on, and passes them on once", () => {
    const { status, stderr } = repository().run(["fmt"], { variables });
    expect([status, stderr.match(/dubious ownership/g)?.length]).toEqual([0, 1]);
  });
});

describe("in a shallow clone of a branch", () => {
  function cloned() {
    const repo = repository({ "old.erl": MESSY });
    const commit = (name: string, text: string) => {
      repo.write(name, text);
      repo.git("add", ".");
      repo.git("commit", "-m", name);
    };
    repo.git("checkout", "-b", "topic");
    commit("new.erl", TIDY);
    repo.git("checkout", "main");
    commit("old.erl", `${MESSY}g() -> ok.\n`);
    repo.git("clone", "--depth=1", "-b", "topic", pathToFileURL(repo.path(".")).href, "ci");
    return {
      git: (...args: string[]) => repo.git("-C", "ci", ...args),
      check: (...flags: string[]) => repo.run(["fmt", "--check", ...flags], { cwd: "ci" }),
    };
  }

  test("--changed blames no file without the fork, and says how to get it", () => {
    const { git, check } = cloned();
    git("config", "remote.origin.fetch", "+refs/heads/*:refs/remotes/origin/*");
    git("fetch", "--depth=1");
    expect(check("--changed=origin/main")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("git fetch --unshallow"),
    });
    git("fetch", "--unshallow");
    expect(check("--changed=origin/main").status).toBe(0);
  });

  test.each(["main", "origin/main", "main~1"])("--fetch-since gets %s", (since) => {
    const { check } = cloned();
    expect(check("--since", since).status).toBe(2);
    expect(check("--since", since, "--fetch-since").status).toBe(0);
  });
});

describe("in a hook that changes folder", () => {
  function hooked(...steps: string[]) {
    const repo = repository({ "sub/a.erl": TIDY });
    const platen = PLATEN.map((word) => `'${word}'`).join(" ");
    const hook = ".git/hooks/pre-commit";
    repo.write(hook, `#!/bin/sh\n${steps.join(" && ").replace("platen", platen)}\n`);
    chmodSync(repo.path(hook), 0o755);
    repo.git("worktree", "add", "linked");
    return repo;
  }

  test.each([".", "linked"])("--staged sees the commit in the making, in %s", (tree) => {
    const repo = hooked("cd sub", "platen fmt --check --staged");
    const commit = (...flags: string[]) => repo.git("-C", tree, "commit", "-m", "Edit", ...flags);
    repo.write(`${tree}/sub/a.erl`, MESSY);
    expect(() => commit("-a")).toThrow(/a\.erl\n1 file would change/);
    repo.write(`${tree}/sub/a.erl`, "g() -> ok.\n");
    repo.git("-C", tree, "add", "sub");
    repo.write(`${tree}/sub/a.erl`, MESSY);
    expect(commit()).toContain("1 file changed");
  });

  test("another repository is read with its own index", () => {
    const repo = hooked("cd inner", "platen fmt --check --staged");
    repo.write("linked/inner/b.erl", MESSY);
    for (const args of ["init", "add ."]) repo.git("-C", "linked/inner", ...args.split(" "));
    expect(() => repo.git("-C", "linked", "commit", "--allow-empty", "-m", "Edit")).toThrow(
      /b\.erl/,
    );
  });
});
