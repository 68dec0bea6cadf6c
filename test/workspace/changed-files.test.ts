import { expect, test } from "vitest";
import { MESSY, messy, sandbox } from "../sandbox.js";

function repository() {
  const box = sandbox(messy("old.erl", "gone.erl", "src/edité.erl"));
  box.git("init");
  box.git("add", ".");
  box.git("commit", "-m", "First");
  return box;
}

test("takes edited, staged and new files, within the paths given", () => {
  const box = repository();
  box.write("src/edité.erl", MESSY + MESSY);
  box.write("staged.erl", MESSY);
  box.git("add", "staged.erl");
  box.git("rm", "gone.erl");
  box.write("new.erl", MESSY);
  box.write("new.txt", MESSY);
  expect(box.listed("--changed")).toEqual(["new.erl", "src/edité.erl", "staged.erl"]);
  expect(box.listed("--changed", "src")).toEqual(["src/edité.erl"]);
  expect(box.run(["fmt", "-c", "--changed"], { cwd: "src" }).stdout).toBe("edité.erl\n");
});

test("compares with the revision given, and succeeds when nothing differs", () => {
  const box = repository();
  box.write("later.erl", MESSY);
  box.git("add", ".");
  box.git("commit", "-m", "Second");
  expect(box.fmt("-c", "--changed")).toMatchObject({ status: 0, stdout: "" });
  expect(box.listed("--changed=HEAD~1")).toEqual(["later.erl"]);
});

test("takes every file before the first commit", () => {
  const box = sandbox(messy("a.erl", "b.erl"));
  box.git("init");
  box.git("add", "a.erl");
  expect(box.listed("--changed")).toEqual(["a.erl", "b.erl"]);
});

test("an unknown revision, or no repository, is an error", () => {
  expect(repository().fmt("--changed=--nope")).toMatchObject({
    status: 2,
    stderr: 'platen: --changed: git knows no revision named "--nope"\n',
  });
  expect(sandbox(messy("a.erl")).fmt("--changed")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^platen: --changed: git: /),
  });
});
