import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needsOtp } from "../hosts.js";
import { sandbox } from "../sandbox.js";

const MODULE =
  '-module(m).\n-export([f/1]).\n-doc "One less.".\n-spec f(1) -> 0.\nf(X) -> X - 1.\n';

test.for([
  ["the same text", MODULE, 0, "1 same\n"],
  ["other code", MODULE.replace("X - 1", "1 - X"), 1, "1 code_differs"],
  ["another type", MODULE.replace("-> 0", "-> 1"), 1, "1 attributes_differ"],
  ["other documentation", MODULE.replace("less", "more"), 1, "1 docs_differ"],
  ["a broken module", MODULE.replace("X - 1", "Y"), 1, "1 printed_does_not_compile"],
] as const)("the judge of print is given %s", ([, printed, status, report], context) => {
  const box = sandbox({ "m.erl": MODULE, printed, printer: "cat printed" });
  const options = { cwd: box.path("."), env: { ...process.env, ...needsOtp(context, 29) } };
  mkdirSync(box.path("lib/app/ebin"), { recursive: true });
  execFileSync("erlc", ["+debug_info", "-o", "lib/app/ebin", "m.erl"], options);
  const script = join(PROJECT_ROOT, "tools/judge/tree/reprint.escript");
  const run = spawnSync("escript", [script, "lib", "scratch", "1", "sh", "printer"], options);
  expect(`${run.stdout}`).toContain(report);
  expect(run.status).toBe(status);
});
