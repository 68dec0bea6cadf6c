import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { PLATEN, PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { copyOfCheckout, hostProject, pathWithoutPlaten } from "./host-project.js";

test("rebar3 loads the plugin from git, and runs the command", { timeout: 120_000 }, (context) => {
  needs(context, "rebar3");
  const url = `file://${copyOfCheckout("integrations")}`;
  const odd = "src/é $(echo x); 'a'.erl";
  const box = hostProject({
    [odd]: MESSY,
    "rebar.config": `
      {project_plugins, [
          {rebar3_platen, {git_subdir, "${url}", {branch, "main"}, "integrations/rebar3_platen"}}
      ]}.
      {platen, [{files, ["src"]}]}.
      {profiles, [{narrow, [{platen, [{paper, 12}, {indent, 2}]}]}, {ci, [{erl_opts, []}]}]}.`,
  });
  const rebar3 = (...args: string[]) => box.host(["rebar3", ...args]);

  expect(rebar3("platen", "--check")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`${odd}\n`),
  });
  expect(box.read(odd)).toBe(MESSY);
  expect([rebar3("platen").status, box.read(odd)]).toEqual([0, TIDY]);
  expect(rebar3("as", "test,ci", "platen", "--check").status).toBe(0);
  expect([rebar3("as", "narrow", "platen", odd).status, box.read(odd)]).toEqual([
    0,
    "f(X) ->\n  X + 1.\n",
  ]);
  expect([rebar3("platen", "--", "--indent", "3").status, box.read(odd)]).toEqual([
    0,
    "f(X) ->\n   X + 1.\n",
  ]);
  const checkUnder = (REBAR_PROFILE: string) =>
    box.host(["rebar3", "platen", "--", "--check", "--indent", "3", "--paper", "12"], {
      REBAR_PROFILE,
    });
  expect(checkUnder("unheard_of").status).toBe(0);
  expect(box.host(["rebar3", "platen"], { REBAR_PROFILE: "narrow" }).status).toBe(0);
  expect(box.read(odd)).toBe("f(X) ->\n  X + 1.\n");
  expect(rebar3("as", "unheard_of", "platen")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("unheard_of"),
  });
  expect(box.host(["rebar3", "platen"], { PATH: pathWithoutPlaten() })).toMatchObject({
    status: 127,
    stderr: expect.stringContaining("npm install --global"),
  });

  symlinkSync(PLATEN[PLATEN.length - 1], box.path("platen"));
  box.write("src/a.erl", "-module(a).\ndead() -> ok.\n");
  expect(box.host(["rebar3", "platen", "lint"], { PATH: pathWithoutPlaten() })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("dead/0 is unused"),
  });
  box.write("lint/b.erl", MESSY);
  expect([rebar3("platen", "lint").status, box.read("lint/b.erl")]).toEqual([0, TIDY]);
  rebar3("platen", "--lint", "--select", "unused_function", "--fix");
  expect(box.read("src/a.erl")).toBe("-module(a).\n");
  box.write("src/a.erl", "-module(a).\nf() -> maybe.\n");
  expect(rebar3("platen", "upgrade", "--to", "27").status).toBe(0);
  expect(box.read("src/a.erl")).toContain("'maybe'");
});

test("the plugin's own source is formatted", () => {
  expect(sandbox().fmt("--check", `${PROJECT_ROOT}/integrations`).status).toBe(0);
});
