import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { savedBytecode } from "../../src/cli/code-cache.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";

function copyOfCommand() {
  const box = sandbox();
  for (const name of ["bin", "dist"])
    cpSync(join(PROJECT_ROOT, name), box.path(name), { recursive: true });
  const start = () =>
    spawnSync(process.execPath, [box.path("bin/platen.js"), "-v"], { encoding: "utf8" });
  return { ...box, start };
}

test("bytecode is used only by the Node.js that saved it", () => {
  const box = copyOfCommand();
  const bundle = box.path("dist/cli.cjs");
  expect(savedBytecode(bundle)?.length).toBeGreaterThan(0);
  const saved = readFileSync(`${bundle}.v8`, "latin1");
  box.write("dist/cli.cjs.v8", Buffer.from(saved.replace(process.version, "v0.0.0"), "latin1"));
  expect(savedBytecode(bundle)).toBeUndefined();
  expect(box.start().status).toBe(0);
});

test.each([
  ["a throw while loading", "throw new Error('boom');"],
  ["a throw from a timer", "setTimeout(() => { throw new Error('boom'); });"],
  ["a rejected promise", "Promise.reject(new Error('boom'));"],
])("%s exits 2, not 1", (_, code) => {
  const box = copyOfCommand();
  rmSync(box.path("dist/cli.cjs.v8"));
  box.write("dist/cli.cjs", code);
  expect(box.start()).toMatchObject({ status: 2, stderr: expect.stringContaining("boom") });
});

test("fmt needs nothing of the tree or the linter", () => {
  const box = copyOfCommand();
  const hasThem = (name: string) =>
    /function (lowerForm|reportOn|readChunks)\(/.test(box.read(`dist/${name}.cjs`));
  expect(["cli", "worker", "tree-commands"].map(hasThem)).toEqual([false, false, true]);
});
