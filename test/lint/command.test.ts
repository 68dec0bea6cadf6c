import { execFileSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { needs } from "../hosts.js";
import { project } from "./project.js";

const DEAD = "\ndead() -> ok.\n";
const calling = (call: string) => `-export([f/0]).\nf() -> ${call}.\n`;

describe("the project", () => {
  test("erl_opts, src_dirs and an umbrella's applications are followed", () => {
    const box = project({
      "rebar.config": "{erl_opts, [{d, 'TAX', 20}, {i, \"headers\"}, nowarn_unused_vars]}.",
      "headers/h.hrl": "-define(H, 1).",
      "apps/a/rebar.config": '{src_dirs, ["code"]}.',
      "apps/a/code/a.erl": `-include("h.hrl"). -include_lib("b/include/b.hrl"). ${calling("X = ?TAX + ?H + ?B, b:lost()")}`,
      "apps/b/include/b.hrl": "-define(B, 1).",
      "apps/b/src/b.erl": "",
      "apps/b/priv/template.erl": "{{name}}(",
    });
    expect(box.found()).toEqual(["apps/a/code/a.erl:2 undefined_function_calls"]);
    expect(box.run(["lint"], { cwd: "apps/a/code" }).stdout).toMatch(
      /^a.erl:2:\d+: b:lost\/0 is undefined/,
    );
    expect(box.lint("apps/b/priv").status).toBe(2);
  });

  test("erlang.mk's flags are followed, and its dependencies are read but not judged", () => {
    const box = project({
      Makefile: "PROJECT = a\nDEPS = dep\nERLC_OPTS += -DTAX=1\ninclude erlang.mk\n",
      "deps/dep/src/dep.erl": calling("ok") + DEAD,
      "src/a.erl": calling("dep:f(),\ndep:f(?TAX)"),
    });
    expect(box.found()).toEqual(["src/a.erl:3 undefined_function_calls"]);
  });

  test("macros that the platform decides are not mixed", () => {
    const box = project({
      "src/a.erl":
        "-export([f/0]).\n-ifdef(OLD).\nf() -> 1.\n-endif.\n-ifndef(OLDISH).\nf() -> 2.\n-endif.",
    });
    expect(box.found()).toContain("src/a.erl:6 redefine_function");
    box.write(
      "rebar.config",
      "{erl_opts, [{platform_define, \"^R1\", 'OLD'}, {platform_define, \"^R\", 'OLDISH'}]}.",
    );
    expect(box.found()).toEqual([]);
  });

  test("compiled dependencies and OTP are read", (context) => {
    needs(context, "erlc");
    const box = project({
      "rebar.config": "{deps, [dep]}.",
      "_build/dep.erl":
        "-export([old/0]). -deprecated([{old, 0}]). -callback go() -> ok. old() -> ok.",
      "src/a.erl": `-behaviour(dep). ${calling("dep:old(),\nlists:smu([]),\nnowhere:f()")}go() -> ok.`,
    });
    expect(box.found()).toEqual(["src/a.erl:3 undefined_function_calls"]);
    mkdirSync(box.path("_build/default/lib/dep/ebin"), { recursive: true });
    execFileSync("erlc", ["-o", "default/lib/dep/ebin", "dep.erl"], { cwd: box.path("_build") });
    expect(box.found()).toEqual([
      "src/a.erl:2 deprecated_function_calls",
      "src/a.erl:3 undefined_function_calls",
      "src/a.erl:4 undefined_function_calls",
    ]);
  });

  test("calls into a dependency that is not on disk are counted and explained", () => {
    const box = project({
      "rebar.config": "{deps, [clay]}.",
      "src/a.erl": calling("clay:wedge()"),
    });
    expect(box.lint("--verbose")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^src.a.erl: not fully checked: its calls to clay .*get-deps/s),
    });
    expect(box.report().summary.uncheckedCalls).toBe(1);
  });

  test("a generated module that git ignores still counts", () => {
    const box = project({
      ".gitignore": "gen.erl",
      "src/h.hrl": "-define(A, 1).",
      "src/gen.erl": `-include("h.hrl"). ${calling("?A")}${DEAD}`,
    });
    box.git("init");
    expect(box.found()).toEqual([]);
  });
});

describe("the choice of rules", () => {
  const files = { "src/a.erl": `-define(A, 1). ${calling("ok")}${DEAD}` };
  const [macro, unusedExport, dead] = [
    "1 unused_macros",
    "2 exports_not_used",
    "4 unused_function",
  ].map((each) => `src/a.erl:${each}`);

  test.each([
    ["rebar.config", "{xref_checks, [exports_not_used]}.", [macro, unusedExport, dead]],
    [
      "rebar.config",
      "{xref_checks, [exports_not_used]}. {xref_ignores, [{a, f, 0}]}.",
      [macro, dead],
    ],
    ["xref.config", "[{xref, [{checks, [exports_not_used]}]}].", [macro, unusedExport, dead]],
    ["rebar.config", '{hank, [{ignore, [{"src/*", unused_macros}]}]}.', [dead]],
    ["rebar.config", "{hank, [{rules, [unused_hrls]}]}.", [dead]],
    ["rebar.config", "{platen, [{lint, [{skip, [locals_not_used]}]}]}.", [macro]],
    [".platenrc", "lint: {select: [exports_not_used]}", [unusedExport]],
    [".platenrc", "lint: {ignore: src}", []],
    [".platenrc", "ignore: src/a.erl", []],
  ])("%s with %s", (name, text, expected) => {
    expect(project({ ...files, [name]: text }).found()).toEqual(expected);
  });

  test("flags are stronger, and a wrong name is an error", () => {
    const box = project({ ...files, ".platenrc": "lint: {skip: [unused_macros]}" });
    expect(box.found("--select=all", "--skip=unused_function")).toEqual([macro, unusedExport]);
    expect(box.lint("--select=unused_macro")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did you mean "unused_macros"'),
    });
  });

  test("a lint section alone leaves the style to another formatter's section", () => {
    const box = project({
      "rebar.config": "{erlfmt, [{print_width, 70}]}. {platen, [{lint, []}]}.",
    });
    expect(box.run(["config"]).stdout).toMatch(/paper +70/);
  });

  test("-I, -D and their keys", () => {
    const box = project({
      "x/y/h.hrl": "-define(H, 1).",
      "src/a.erl": `-include("h.hrl"). ${calling("?H + ?D")}`,
    });
    expect(box.found("-I", "x/y")).toEqual(["src/a.erl:2 undefined_macro"]);
    box.write(".platenrc", "lint: {includes: [x/y], defines: [D=2]}");
    expect(box.report().summary).toMatchObject({ findings: 0, partlyCheckedFiles: 0 });
  });
});

describe("--fix", () => {
  const kept =
    "-module(a).\n-export([f/0]).\n-import(lists, [sum/1]).\n\n%%% Section\n\nf( )  ->  sum([]). % é\n";
  const whole = `${kept.replace("sum/1]", "sum/1, sort/1]")}
-define(M, sort([])).
-record(r, {a}).
-type t() :: #r{}.

%% About dead.
-doc "Dead.".
-spec dead() -> t().
dead() -> helper(#r{a = ?M}).

helper(X) -> X. % and this
`;

  test.each([
    ["LF", (text: string) => Buffer.from(text)],
    ["CRLF", (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["Latin-1", (text: string) => Buffer.from(`%% coding: latin-1\n${text}`, "latin1")],
  ])("deletes until nothing more dies, and keeps every other byte in %s", (_, encode) => {
    const box = project({});
    box.write("a.erl", encode(whole));
    expect(box.lint("--fix")).toMatchObject({ status: 0, stdout: "" });
    expect(box.read("a.erl", "latin1")).toBe(encode(kept).toString("latin1"));
  });

  test("a file that was formatted still is, and any other gets only the edit", () => {
    const guard = "f(Cone) when integer(Cone), Cone > 100 -> ok.\n";
    const box = project({ ".platenrc": `paper: ${guard.length}` });
    box.write("tidy.erl", guard);
    box.write("messy.erl", `${guard}g( )->1.\n`);
    box.lint("--fix", "--select=obsolete_guard");
    expect(box.read("tidy.erl")).toBe("f(Cone) when is_integer(Cone), Cone > 100 ->\n    ok.\n");
    expect(box.read("messy.erl")).toBe(`${guard.replace("integer", "is_integer")}g( )->1.\n`);
  });

  test("--diff writes nothing, and git applies it", () => {
    const box = project({});
    box.write("a.erl", whole);
    const { status, stdout } = box.lint("--diff");
    expect([status, box.read("a.erl")]).toEqual([1, whole]);
    box.write("patch", stdout);
    box.git("apply", "patch");
    expect(box.read("a.erl")).toBe(kept);
  });

  test("leaves variables, files with errors, and files that were not named", () => {
    const box = project({ "a.erl": calling("X = 1"), "b.erl": `${DEAD}g( -> 1.\n`, "c.erl": DEAD });
    const texts = () => ["a.erl", "b.erl", "c.erl"].map((name) => box.read(name));
    const before = texts();
    expect(box.lint("--fix", "a.erl", "b.erl").stderr).toContain(
      "b.erl: not fixed: it has an error",
    );
    expect(texts()).toEqual(before);
  });
});

test("the cache follows edits to a module, to its header, and to where the header is", () => {
  const box = project({
    "include/h.hrl": "-define(A, 1).",
    "src/a.erl": `-include("h.hrl"). ${calling("?A")}`,
  });
  expect(box.found()).toEqual([]);
  const size = () => statSync(`${box.cache}/facts.store`).size;
  const warm = size();
  expect([box.found(), size()]).toEqual([[], warm]);
  box.write("include/h.hrl", "-define(A, Y).");
  expect(box.found()).toEqual(["src/a.erl:2 unbound_var"]);
  box.write("src/h.hrl", "-define(A, 1).");
  expect(box.found()).toEqual([]);
  box.write("src/a.erl", `-module(a). -include("h.hrl"). ${calling("?A")}${DEAD}`);
  expect(box.found()).toEqual(["src/a.erl:4 unused_function"]);
  expect(box.run(["cache", "clear"]).stdout).toMatch(/facts.store\nentries: 0/);
});

test("threads find the same as one", () => {
  const padding = `%${"x".repeat(300_000)}\n`;
  const modules = ["a", "b", "c", "d"].map((name) => [
    `src/${name}.erl`,
    `${DEAD}g() -> ok.\n${padding}`,
  ]);
  const box = project({
    "rebar.config": "{erl_opts, [{nowarn_unused_function, [{g, 0}]}]}.",
    ...Object.fromEntries(modules),
  });
  const found = box.found("--no-cache", "-j2");
  expect(found).toHaveLength(4);
  expect(box.found("--no-cache", "-j1")).toEqual(found);
});

test("--changed, and the reporters", () => {
  const box = project({ "a.erl": DEAD });
  box.git("init");
  box.git("add", ".");
  box.git("commit", "-m", "First");
  box.write("b.erl", `-module(b).${DEAD}`);
  expect(box.lint("--changed")).toMatchObject({
    status: 1,
    stdout:
      "b.erl:2:1: Warning: function dead/0 is unused [unused_function]\n%    2| dead() -> ok.\n%     | ^\n\n",
    stderr: "1 finding in 1 file, 1 that --fix mends\nFully checked: 1 of 1 module\n",
  });
  expect(box.lint("b.erl", "--reporter=github").stdout).toBe(
    "::warning file=b.erl,line=2,endLine=2,col=1,endColumn=5,title=Platen::function dead/0 is unused [unused_function]\n",
  );
  expect(box.lint("missing.erl").status).toBe(2);
});

test("xref lists call sites by function, module or application", () => {
  const box = project({
    "src/shop.app.src": "{application, shop, []}.",
    "src/a.erl": calling("b:f(),\nspawn(b, f, [])"),
    "src/b.erl": "-export([f/0]).\nf() -> g(b).\ng(M) -> M:f().",
  });
  const xref = (...args: string[]) => box.run(["xref", ...args]).stdout;
  expect(xref("callers", "b:f/0")).toBe(
    "src/a.erl:2:8: a:f/0 calls b:f/0\nsrc/a.erl:3:1: a:f/0 calls b:f/0\n",
  );
  expect(xref("callees", "b")).toBe(
    "src/b.erl:2:8: b:f/0 calls b:g/1\nsrc/b.erl:3:9: b:g/1 calls _:f/0\n",
  );
  expect(xref("callers", "shop")).toBe(xref("callers", "b:f") + xref("callers", "b:g"));
  expect(box.run(["xref", "callers", "b:h"])).toMatchObject({
    status: 2,
    stderr: "platen: the project has no b:h\n",
  });
});
