import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { PLATEN, PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { MESSY, messy, TIDY } from "../sandbox.js";
import { hostProject, pathWithoutPlaten } from "./host-project.js";

const Makefile = `DEPS_DIR = $(CURDIR)/vendor
include ${join(PROJECT_ROOT, "integrations/erlang.mk/platen.mk")}
`;

beforeEach((context) => needs(context, "make"));

test("fmt-check lists and fmt rewrites, and both leave dependencies alone", () => {
  const box = hostProject({
    Makefile,
    ...messy("src/a.erl", "vendor/b/b.erl", ".erlang.mk/c.erl"),
  });
  expect(box.host(["make", "fmt-check"])).toMatchObject({
    status: 2,
    stdout: "src/a.erl\n",
    stderr: expect.stringContaining("Error 1"),
  });
  expect(box.read("src/a.erl")).toBe(MESSY);
  expect(box.host(["make", "fmt"]).status).toBe(0);
  expect([box.read("src/a.erl"), box.read("vendor/b/b.erl")]).toEqual([TIDY, MESSY]);
  expect(box.host(["make", "fmt-check"]).status).toBe(0);
});

test("flags and paths are words, not shell code", () => {
  const box = hostProject({ Makefile, ...messy("-it's;a.erl", "b.erl") });
  box.host(["make", "fmt", "PLATEN_FLAGS=--paper 12 --indent 2", "PLATEN_PATHS=-it's;a.erl"]);
  expect([box.read("-it's;a.erl"), box.read("b.erl")]).toEqual(["f(X) ->\n  X + 1.\n", MESSY]);
});

test("a missing command is explained, and the project's own is found", () => {
  const box = hostProject({ Makefile, "a.erl": MESSY });
  const fmt = () => box.host(["make", "fmt"], { PATH: pathWithoutPlaten() });
  expect(fmt().stderr).toMatch(/^platen: command not found.*npm install --global.*Error 127/s);
  mkdirSync(box.path("node_modules/.bin"), { recursive: true });
  symlinkSync(PLATEN[PLATEN.length - 1], box.path("node_modules/.bin/platen"));
  expect([fmt().status, box.read("a.erl")]).toEqual([0, TIDY]);
});

test("platen-lint finds dead code, and platen-lint-fix deletes it", () => {
  const box = hostProject({ Makefile, "src/a.erl": "-module(a).\ndead() -> ok.\n" });
  expect(box.host(["make", "platen-lint"]).stdout).toContain("dead/0 is unused");
  expect([box.host(["make", "platen-lint-fix"]).status, box.read("src/a.erl")]).toEqual([
    0,
    "-module(a).\n",
  ]);
});

test("platen-upgrade upgrades, and platen-xref takes what xref does", () => {
  const box = hostProject({
    Makefile,
    "src/a.erl": "-module(a).\n-export([f/0]).\nf() -> catch a:gone(), ok.\n",
  });
  const make = (...args: string[]) => box.host(["make", ...args]).stdout;
  make("platen-upgrade");
  expect(box.read("src/a.erl")).toContain("try a:gone() catch");
  expect(make("platen-xref", 'q=XC | "a.*" : Mod')).toBe("a:f/0 -> a:gone/0\n");
  expect(make("platen-xref", "XREF_CHECKS={module_use, a}")).toBe("a\n");
  expect(make("platen-xref")).toContain("[undefined_function_calls]");
  expect(
    make("platen-xref", "XREF_CHECKS=[exports_not_used, {deprecated_functions, eventually}]"),
  ).toContain("[exports_not_used]");
});

test("an executable in the project's root is found", () => {
  const box = hostProject({ Makefile, "a.erl": MESSY });
  symlinkSync(PLATEN[PLATEN.length - 1], box.path("platen"));
  box.host(["make", "fmt"], { PATH: pathWithoutPlaten() });
  expect(box.read("a.erl")).toBe(TIDY);
});

test("help-plugins names the targets", () => {
  const { stdout } = hostProject({ Makefile }).host(["make", "help-plugins"]);
  expect(stdout).toMatch(/^ {2}fmt .*\n {2}fmt-check /m);
});
