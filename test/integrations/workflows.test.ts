import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";

test("actionlint finds nothing in the workflows", (context) => {
  needs(context, "actionlint");
  const cwd = join(PROJECT_ROOT, ".github/workflows");
  const run = spawnSync("actionlint", readdirSync(cwd), { cwd, encoding: "utf8", timeout: 60_000 });
  expect(run).toMatchObject({ status: 0, stdout: "", stderr: "" });
});
