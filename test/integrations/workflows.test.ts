import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { hostProject } from "./host-project.js";

test("actionlint finds nothing in the workflows", (context) => {
  needs(context, "actionlint");
  const cwd = join(PROJECT_ROOT, ".github/workflows");
  const run = spawnSync("actionlint", readdirSync(cwd), { cwd, encoding: "utf8", timeout: 60_000 });
  expect(run).toMatchObject({ status: 0, stdout: "", stderr: "" });
});

test("a release has each file of each target that was built, and only once", () => {
  const file = join(PROJECT_ROOT, ".github/workflows/release.yml");
  const { build, publish } = defaultLoaders[".yml"](file, readFileSync(file, "utf8")).jobs;
  expect([build.strategy["fail-fast"], publish.if]).toEqual([
    false,
    expect.stringContaining("!cancelled()"),
  ]);
  const box = hostProject({
    "fixtures/styles/tour.erl": "f()->1.",
    "fixtures/styles/tour.default.erl": "f() -> 1.\n",
    "all/platen-vscode.vsix": "",
  });
  const run = (script: string, variables = {}) => {
    const { status, stdout, stderr } = box.host(
      ["bash", "-eo", "pipefail", "-c", script],
      variables,
    );
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const built: string[] = [];
  for (const { name } of build.strategy.matrix.include.slice(1)) {
    box.write("out/LICENSES.txt", "");
    box.write("out/platen", '#!/bin/sh\nexec platen "$@"\n');
    chmodSync(box.path("out/platen"), 0o755);
    run(build.steps.at(-2).run, { NAME: name });
    for (const each of readdirSync(box.path("out"))) {
      built.push(each);
      renameSync(box.path(`out/${each}`), box.path(`all/${each}`));
    }
  }
  expect(new Set(built).size).toBe(6);
  const gh = 'gh() { [ "$2" = create ] && shift 4 && echo "$@"; }';
  const attached = run(`${gh}; cd all; ${publish.steps.at(-1).run}`, { GITHUB_REF_NAME: "v1" });
  expect(attached.trim().split(" ").sort()).toEqual(
    [...built, "SHA256SUMS", "platen-vscode.vsix"].map((name) => `./${name}`).sort(),
  );
});
