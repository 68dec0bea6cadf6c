import { expect, test } from "vitest";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

test("two layouts of one program are the same", () => {
  const run = sandbox({ "a.erl": MESSY, "b.erl": TIDY }).run(["equiv", "a.erl", "b.erl"]);
  expect(run).toMatchObject({ status: 0, stdout: "", stderr: "1 file the same, 0 different\n" });
});

test("the first difference is shown with its place in both files", () => {
  const box = sandbox({ "a.erl": "f() -> 1.\n", "b.erl": "f() ->\n    2.\n" });
  expect(box.run(["equiv", "a.erl", "b.erl"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a\.erl:1:8: differs from b\.erl:2:5: .+\n$/),
  });
});

test("folders are compared file by file, both ways", () => {
  const box = sandbox({ "a/x/same.erl": MESSY, "b/x/same.erl": TIDY, "a/notes.txt": "" });
  expect(box.run(["equiv", "a", "b"]).status).toBe(0);
  box.write("a/left.erl", TIDY);
  box.write("b/right.erl", TIDY);
  expect(box.run(["equiv", "a", "b"])).toMatchObject({
    status: 1,
    stdout: "a/left.erl: has no twin in b\nb/right.erl: has no twin in a\n",
  });
});

test.each([
  [["a.erl"], "takes two files"],
  [["a.erl", "gone.erl"], "gone.erl: no such file"],
  [["a.erl", "docs"], "a file with a folder"],
  [["docs", "docs"], "no Erlang files"],
  [["a.erl", "docs/blob"], "binary"],
])("equiv %j is an error", (args, message) => {
  const run = sandbox({ "a.erl": TIDY, "docs/blob": "\0\0\x01" }).run(["equiv", ...args]);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
