/** Generated files under `lint` and `upgrade`. */
import { expect, test } from "vitest";
import { KeptProjects } from "../../src/run/lint/kept-projects.js";
import { lintText } from "../../src/run/lint/lint-text.js";
import { project } from "./project.js";

const MARK = "%% @generated\n";

function projectWith(own: Record<string, string>, generated: Record<string, string>) {
  const box = project({ "rebar.config": '{minimum_otp_vsn, "25"}.\n', ...own });
  for (const [path, text] of Object.entries(generated)) box.write(path, MARK + text);
  return box;
}

const WIRE = `-module(wire).
-export([size/0]).
-include("sizes.hrl").
size() -> catch ?USED.
dead() -> ok.
`;
const SIZES = { "src/sizes.hrl": "-define(USED, 1).\n-define(UNUSED, 2).\n" };

test("its uses count, and its findings do not, with and without the cache", () => {
  const box = projectWith(SIZES, { "src/wire.erl": WIRE, "src/broken.erl": "f( ->" });
  for (const args of [[], [], ["src/*.?rl"]])
    expect(box.found(...args)).toEqual(["src/sizes.hrl:2 unused_macros"]);
  expect(box.found("src/wire.erl")).toEqual(["src/wire.erl:6 unused_function"]);
  box.write("src/wire.erl", WIRE);
  expect(box.found()).toContain("src/wire.erl:5 unused_function");
});

test("--fix mends it only by name", () => {
  const box = projectWith(SIZES, { "src/wire.erl": WIRE });
  expect(box.lint("--fix").status).toBe(0);
  expect(box.read("src/wire.erl")).toBe(MARK + WIRE);
  expect(box.read("src/sizes.hrl")).toBe("-define(USED, 1).\n");
  box.lint("--fix", "src/wire.erl");
  expect(box.read("src/wire.erl")).toBe(MARK + WIRE.replace("dead() -> ok.\n", ""));
});

test("every reporter counts it, and it does not make a run incomplete", () => {
  const box = projectWith(
    { "src/a.erl": "" },
    { "src/wire.erl": '-module(wire).\n-include("lost.hrl").\n', "priv/b.erl": "-module(b).\n" },
  );
  expect(box.report()).toMatchObject({
    files: [{ path: "src/a.erl" }],
    notBuilt: [],
    generated: [{ path: "priv/b.erl" }, { path: "src/wire.erl" }],
    summary: { files: 1, modules: 1, generated: 2 },
  });
  for (const reporter of ["text", "github", "gitlab", "sarif"]) {
    expect(box.lint("--require-complete", "--reporter", reporter)).toMatchObject({
      status: 0,
      stderr: "0 findings in 1 file, 2 generated files left out\nFully checked: 1 of 1 module\n",
    });
  }
});

test("a generated file of terms gets no findings either", () => {
  const terms = "{application, a, [{env, [{colour, red}]}]}.\n";
  const box = projectWith({ "src/a.erl": "", "src/a.app.src": terms }, {});
  const found = () => box.found("--select", "unused_configuration_options");
  expect(found()).toEqual(["src/a.app.src:1 unused_configuration_options"]);
  box.write("src/a.app.src", MARK + terms);
  expect(found()).toEqual([]);
});

test("a function stays that only dead code in a generated header calls", () => {
  const own = '-include("wire.hrl").\nhelper() -> ok.\n';
  const box = projectWith({ "src/a.erl": own }, { "src/wire.hrl": "dead() -> helper().\n" });
  box.lint("--fix");
  expect(box.read("src/a.erl")).toBe(`-module(a). ${own}`);
  expect(box.read("src/wire.hrl")).toBe(`${MARK}dead() -> helper().\n`);
});

test("upgrade says to generate it again, if the release has trouble with it", () => {
  const box = projectWith(SIZES, { "src/wire.erl": WIRE, "src/fine.erl": "-module(fine).\n" });
  const { status, stdout, stderr } = box.run(["upgrade"]);
  expect([status, stdout, box.read("src/wire.erl")]).toEqual([0, "", MARK + WIRE]);
  expect(stderr).toContain(
    "OTP 29 has trouble with 1 generated file:\n  src/wire.erl: deprecated_catch\n  What to do: generate it again",
  );
  expect(JSON.parse(box.run(["upgrade", "--reporter=json"]).stdout).generated).toEqual([
    { path: "src/fine.erl" },
    { path: "src/wire.erl", generateAgainFor: ["deprecated_catch"] },
  ]);
  expect(box.run(["upgrade", "--to", "28"]).stderr).not.toContain("trouble");
  box.run(["upgrade", "src/wire.erl"]);
  expect(box.read("src/wire.erl")).toContain("try");
});

test("a fix that lies in a generated header is neither applied nor offered", async () => {
  const header = "-define(QUIETLY(F), (catch F())).\n";
  const box = projectWith(
    { "src/a.erl": '-export([f/1]).\n-include("wire.hrl").\nf(F) -> ?QUIETLY(F), ok.\n' },
    { "src/wire.hrl": header },
  );
  const { status, stdout } = box.run(["upgrade"]);
  expect([status, box.read("src/wire.hrl")]).toEqual([1, MARK + header]);
  expect(stdout).toContain("no fix, since it would change src/wire.hrl, which is generated");
  const projects = new KeptProjects({ config: {}, select: ["deprecated_catch"] });
  const { findings } = await lintText(box.path("src/a.erl"), box.read("src/a.erl"), projects);
  expect(findings).toMatchObject([{ fixable: false, fixes: [] }]);

  expect(box.run(["upgrade", "src/a.erl", "src/wire.hrl"]).status).toBe(0);
  expect(box.read("src/wire.hrl")).toContain("try");
});

test("upgrade mends a macro of our own that only generated code uses", () => {
  const wire = '-module(wire).\n-export([f/1]).\n-include("own.hrl").\nf(F) -> ?QUIETLY(F), ok.\n';
  const box = projectWith(
    { "src/own.hrl": "-define(QUIETLY(F), (catch F())).\n" },
    { "src/wire.erl": wire },
  );
  expect(box.run(["upgrade"]).stderr).not.toContain("trouble");
  expect(box.read("src/own.hrl")).toContain("try");
  expect(box.read("src/wire.erl")).toBe(MARK + wire);
});
