/** A checkout on Windows, where git turns LF into CRLF unless it is told not to. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isExecutable, PROJECT_ROOT } from "../../tools/project.js";
import { copyOfCheckout } from "../integrations/host-project.js";
import { sandbox } from "../sandbox.js";

test.skipIf(isExecutable)("git keeps LF, and a build from CRLF works the same", () => {
  const source = copyOfCheckout(
    ".gitattributes",
    "*.json",
    "bin",
    "docs/rules",
    "examples",
    "fixtures/styles/tour.erl",
    "src",
    "tools",
  );
  const box = sandbox({ "project/a.erl": "-module(a).\ndead() -> ok.\n" });
  box.git("clone", "-c", "core.autocrlf=true", source, "clone");
  const files = `${box.git("-C", "clone", "ls-files")}`.trim().split("\n");
  expect(files.filter((name) => box.read(`clone/${name}`).includes("\r\n"))).toEqual([]);

  for (const path of files.map((name) => box.path(`clone/${name}`)))
    writeFileSync(path, readFileSync(path, "utf8").replaceAll("\n", "\r\n"));
  symlinkSync(join(PROJECT_ROOT, "node_modules"), box.path("clone/node_modules"));
  execFileSync("npx", ["tsx", "tools/build/package.ts"], { cwd: box.path("clone") });
  const args = ["lint", "--no-cache", "--reporter", "sarif"];
  const { status, stdout } = spawnSync(process.execPath, ["../clone/bin/platen.js", ...args], {
    cwd: box.path("project"),
    encoding: "utf8",
  });
  expect([status, stdout]).toEqual([1, box.run(args, { cwd: "project" }).stdout]);
});
