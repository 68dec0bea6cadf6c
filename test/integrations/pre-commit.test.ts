import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";
import { commitAll, copyOfCheckout, hostProject, pathWithoutPlaten } from "./host-project.js";

const MANIFEST = ".pre-commit-hooks.yaml";
const ERLANG = ["-a b.erl", "a.hrl", "a.escript", "src/a.app.src", "src/a.appup.src"].concat(
  ["rebar.config", "rebar.config.script", "sys.config", "elvis.config"].map((name) => `a/${name}`),
);
const OTHERS = ["a.yrl", "a.erl.orig", "dev.config", "mysys.config", "a.src"];

/** try-repo installs afresh on every run, so these hooks use the command that is built already. */
function builtHooks() {
  const manifest = readFileSync(join(PROJECT_ROOT, MANIFEST), "utf8");
  const hooks = sandbox({ [MANIFEST]: manifest.replaceAll("language: node", "language: system") });
  commitAll(hooks);
  return hooks.path(".");
}

test("the hook installs from a checkout, and formats", { timeout: 300_000 }, (context) => {
  needs(context, "pre-commit");
  const box = hostProject(messy(...ERLANG, ...OTHERS));
  commitAll(box);
  const { status, stdout } = box.host(
    ["pre-commit", "try-repo", copyOfCheckout(), "platen", "--all-files"],
    { PATH: pathWithoutPlaten(), npm_config_prefer_offline: "true", npm_config_audit: "false" },
  );
  expect(stdout).toContain("9 files formatted");
  expect(status).toBe(1);
  expect(ERLANG.map((name) => box.read(name))).toEqual(ERLANG.map(() => TIDY));
  expect(OTHERS.map((name) => box.read(name))).toEqual(OTHERS.map(() => MESSY));
});

test("platen-check lists what a search finds, and writes nothing", {
  timeout: 60_000,
}, (context) => {
  needs(context, "pre-commit");
  const hooks = builtHooks();
  const leftOut = { "a_pb.erl": `% @generated\n${MESSY}`, ...messy("a.erl", "_build/b.erl") };
  const box = hostProject({ ...messy(...ERLANG, ...OTHERS), ...leftOut });
  commitAll(box);
  const check = () => box.host(["pre-commit", "try-repo", hooks, "platen-check", "-a"]);

  const { status, stdout } = check();
  const names = [...ERLANG, ...OTHERS, ...Object.keys(leftOut)];
  const listed = stdout.split("\n").filter((line) => names.includes(line));
  expect([status, listed.sort()]).toEqual([1, box.listed().sort()]);
  expect(box.read("a.hrl")).toBe(MESSY);
  for (const name of ERLANG) box.write(name, TIDY);
  expect(check().status).toBe(0);
});

test("platen-lint sees what an edit breaks in another file", (context) => {
  needs(context, "pre-commit");
  const box = hostProject({
    "src/a.erl": "-module(a).\n-export([f/0]).\nf() -> b:g().\n",
    "src/b.erl": "-module(b).\n",
  });
  commitAll(box);
  const { status, stdout } = box.host([
    "pre-commit",
    "try-repo",
    builtHooks(),
    "platen-lint",
    "--files",
    "src/b.erl",
  ]);
  expect([status, stdout]).toEqual([1, expect.stringContaining("b:g/0 is undefined")]);
});

test("platen-lint runs for a commit that only deletes a module", (context) => {
  needs(context, "pre-commit");
  const box = hostProject({
    "src/a.erl": "-module(a).\n-export([f/0]).\nf() -> b:g().\n",
    "src/b.erl": "-module(b).\n-export([g/0]).\ng() -> ok.\n",
  });
  commitAll(box);
  box.git("rm", "src/b.erl");
  const { status, stdout } = box.host(["pre-commit", "try-repo", builtHooks(), "platen-lint"]);
  expect([status, stdout]).toEqual([1, expect.stringContaining("b:g/0")]);
});
