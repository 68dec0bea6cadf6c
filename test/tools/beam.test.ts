import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { sandbox } from "../sandbox.js";

const module = (name: string, body: string) => `-module(${name}).\n-export([f/1]).\n${body}\n`;

test.for([
  ["a new layout", "f(X)->X-1.", "f(X) ->\n    X - 1.", 0, "2 same"],
  [
    "a moved ?LINE",
    "f(_)->?LINE.",
    "f(_) ->\n    ?LINE.",
    0,
    "same_but_for_line_macro: app/src/m.erl",
  ],
  ["swapped operands", "f(X)->X-1.", "f(X) -> 1 - X.", 1, "code_differs: app/src/m.erl"],
  ["a new warning", "f(_X)->1.", "f(X) -> 1.", 1, "warnings_differ: app/src/m.erl"],
  ["a new error", "f(X)->X.", "f(X) -> Y.", 1, "errors_differ: app/src/m.erl"],
] as const)("the BEAM comparison judges %s", ([, before, after, status, report], context) => {
  needs(context, "escript");
  const steady = module("steady", "f(X) -> X.");
  const box = sandbox({
    "before/app/src/m.erl": module("m", before),
    "after/app/src/m.erl": module("m", after),
    "before/app/src/steady.erl": steady,
    "after/app/src/steady.erl": steady,
  });
  const script = join(PROJECT_ROOT, "tools/judge/beam/compare.escript");
  const folders = ["before", "after", "ebin"].map(box.path);
  const run = spawnSync("escript", [script, ...folders], { encoding: "utf8" });
  expect(run.stdout).toContain(report);
  expect(run.status).toBe(status);
});
