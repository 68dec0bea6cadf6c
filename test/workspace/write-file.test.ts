import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

describe("writing in place", () => {
  test("replaces the file in one step, keeps its mode and leaves nothing behind", () => {
    const box = sandbox(messy("a.erl"));
    chmodSync(box.path("a.erl"), 0o767);
    const before = statSync(box.path("a.erl"));
    box.fmt();
    const after = statSync(box.path("a.erl"));
    expect([box.read("a.erl"), after.mode]).toEqual([TIDY, before.mode]);
    expect(after.ino).not.toBe(before.ino);
    expect(readdirSync(box.path("."))).toEqual(["a.erl"]);
  });

  test("goes through a link", () => {
    const box = sandbox(messy("real/a.erl"));
    symlinkSync("real/a.erl", box.path("link.erl"));
    box.fmt("link.erl");
    expect(lstatSync(box.path("link.erl")).isSymbolicLink()).toBe(true);
    expect(box.read("real/a.erl")).toBe(TIDY);
  });

  test("is skipped when nothing changed", () => {
    const box = sandbox({ "a.erl": TIDY });
    const { ino, mtimeMs } = statSync(box.path("a.erl"));
    expect(box.fmt().status).toBe(0);
    expect(statSync(box.path("a.erl"))).toMatchObject({ ino, mtimeMs });
  });
});

describe("--out", () => {
  test("writes every result under the folder, and never reads them back", () => {
    const box = sandbox({ "src/a.erl": MESSY, "b.erl": TIDY });
    box.fmt("-o", "out");
    expect(box.fmt("-o", "out").status).toBe(0);
    const written = readdirSync(box.path("out"), { recursive: true });
    expect(written.sort()).toEqual(["b.erl", "src", "src/a.erl"]);
    expect([box.read("src/a.erl"), box.read("out/src/a.erl")]).toEqual([MESSY, TIDY]);
  });

  test("a file from elsewhere keeps its path from the folder that was named", () => {
    const box = sandbox(messy("far/src/a.erl", "here/b.erl"));
    box.run(["fmt", "../far", "--out", "out"], { cwd: "here" });
    expect(box.read("here/out/src/a.erl")).toBe(TIDY);
  });

  test.each([
    ["another result", "here", ["../x/a.erl", "../y/a.erl", "-o", "out"]],
    ["another source", ".", ["a.erl", "x/a.erl", "-o", "x"]],
  ])("refuses to replace %s", (_, cwd, args) => {
    const box = sandbox(messy("a.erl", "x/a.erl", "y/a.erl", "here/b.erl"));
    const { status, stderr } = box.run(["fmt", ...args], { cwd });
    expect([status, box.read("x/a.erl")]).toEqual([2, MESSY]);
    expect(stderr).toContain("would end up as");
  });

  test("a result that cannot be written is an error, and the others are written", () => {
    const box = sandbox(messy("a.erl", "b.erl", "out/a.erl/blocker"));
    const { status, stderr } = box.fmt("--out", "out");
    expect([status, box.read("out/b.erl")]).toEqual([2, TIDY]);
    expect(stderr).toContain("a.erl: cannot write out/a.erl: not a regular file");
  });
});
