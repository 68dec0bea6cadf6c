/** In a file of its own, since the switch cannot be turned back. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runGit } from "../../src/host/system/git.js";
import { forbidPrograms } from "../../src/host/system/packaging.js";
import { PacketProcess } from "../../src/run/verify/packet-process.js";
import { PROJECT_ROOT } from "../../tools/project.js";

test("the switch stops programs, even after one has run", () => {
  const version = () => runGit(".", ["--version"]).toString();
  expect(version()).toContain("git version");
  forbidPrograms();
  expect(version).toThrow("cannot run git: the project is not trusted");
  expect(() => new PacketProcess("git", ["--version"], {})).toThrow("not trusted");
});

test("no source reaches child_process past the switch", () => {
  const root = join(PROJECT_ROOT, "src");
  const uses = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !file.endsWith("packaging.ts"))
    .flatMap((file) => readFileSync(join(root, file), "utf8").match(/^.*child_process".*/gm) ?? []);
  expect(uses.length).toBeGreaterThan(0);
  expect(uses.filter((line) => !/^import type |\bload\("node:child_process"\)/.test(line))).toEqual(
    [],
  );
});
