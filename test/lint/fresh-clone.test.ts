/** What the linter makes of a project that has just been cloned: no build, and no dependencies. */
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { commitAll, hostProject } from "../integrations/host-project.js";
import { sandbox } from "../sandbox.js";
import { checkAnnotated } from "./annotated.js";
import { project } from "./project.js";

const PROJECTS = join(PROJECT_ROOT, "fixtures/projects");
const calling = (call: string) => `-export([f/0]).\nf() -> ${call}.\n`;
const placesIn = (stdout: string) =>
  JSON.parse(stdout)
    .files.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, code }) => `${path}:${line}:${code}`),
    )
    .sort();

/** A PATH with git, and without Erlang. */
function onlyGit() {
  const box = sandbox();
  symlinkSync(
    execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim(),
    box.path("git"),
  );
  return { PATH: box.path(".") };
}

test.each(readdirSync(PROJECTS))(
  "%s gets its expected findings, with Erlang and without",
  (name) => {
    const box = sandbox();
    cpSync(join(PROJECTS, name), box.path("."), { recursive: true });
    commitAll(box);
    const expected = box.read("expected").split("\n").filter(Boolean).sort();
    for (const variables of [{}, onlyGit()])
      expect(placesIn(box.run(["lint", "--reporter=json"], { variables }).stdout)).toEqual(
        expected,
      );
  },
);

describe("applications", () => {
  test("what git does not track in deps is a dependency, and one's own is found from within", () => {
    const box = project({
      Makefile: "include erlang.mk\n",
      ".gitignore": "deps/theirs\n",
      "deps/kiln/Makefile": "include ../../erlang.mk\n",
      "deps/kiln/src/kiln.erl": `-include_lib("clay/include/clay.hrl"). ${calling("?WET + Lost")}`,
      "deps/clay/include/clay.hrl": "-define(WET, 1).",
      "deps/theirs/src/theirs.erl": calling("Lost"),
    });
    commitAll(box);
    box.write("deps/fetched/src/fetched.erl", "-module(fetched).\nf() -> Lost.\n");
    expect(box.found()).toEqual(["deps/kiln/src/kiln.erl:2 unbound_var"]);
    expect(box.run(["lint"], { cwd: "deps/kiln" }).stdout).toMatch(
      /^src.kiln.erl:2:\d+: variable Lost/,
    );
  });

  test("a sample among the data is not checked, and the summary says so", () => {
    const box = project({
      "rebar.config": "",
      "apps/a/src/a.erl": calling("ok"),
      "apps/a/priv/sample/src/b.erl": calling("Lost"),
      "examples/c/src/c.erl": calling("Lost"),
    });
    expect(box.found()).toEqual(["examples/c/src/c.erl:2 unbound_var"]);
    expect(box.lint().stderr).toContain("Fully checked: 2 of 3 modules");
    expect(box.report().notBuilt).toEqual(["apps/a/priv/sample/src/b.erl"]);
  });

  test("where a makefile chooses the modules, all but samples are checked, with its flags", () => {
    const box = project({
      Makefile: "all:\n\t$(MAKE) -C plugins\n",
      "src/a.erl": calling("ok"),
      "plugins/Makefile": "all:\n\terlc +export_all -I../shared */*.erl\n",
      "plugins/glaze/b.erl": '-include("tone.hrl").\ninner() -> {?TONE, Lost}.',
      "shared/tone.hrl": "-define(TONE, red).",
      "templates/c.erl": calling("Lost"),
    });
    expect(box.found()).toEqual(["plugins/glaze/b.erl:2 unbound_var"]);
    const { stderr } = box.lint();
    expect(stderr).toContain("marks it as a sample. For example, templates/c.erl");
    expect(stderr).not.toContain("does not compile");
  });

  test("before configure has run, the flags of Automake are read from what it would fill in", () => {
    const box = project({
      "configure.ac": "",
      "Makefile.am": "SUBDIRS = src demo/src\n",
      "flags.mk.in": "COMMON = -I $(top_srcdir)/shared\n",
      "shared/tone.hrl": "-define(TONE, red).",
      "src/a.erl": calling("ok"),
      "demo/src/Makefile.am": "include @top_srcdir@/flags.mk\nERLC_FLAGS = $(COMMON)\n",
      "demo/src/b.erl": '-include("tone.hrl").\n-export([f/0]).\nf() -> {?TONE, Lost}.',
    });
    expect(box.found()).toEqual(["demo/src/b.erl:3 unbound_var"]);
    expect(box.lint().stderr).toContain("Fully checked: 2 of 2 modules");
  });

  test.each([
    ["Makefile", "all:\n\trebar3 compile\n", false],
    ["Makefile", "all:\n\t$(ERLC) tools/*.erl\n", true],
    ["tools/Makefile", "all:\n\terlc *.erl\n", true],
    ["doc/Makefile", "all:\n\terlc *.erl\n", false],
    ["Emakefile", '"tools/*".', true],
    ["rebar.config.script", '[{src_dirs, ["src", "tools"]} | CONFIG].', true],
  ])("beside rebar3, %s with %j may build another folder: %s", (path, text, isChecked) => {
    const box = project({
      "rebar.config": "",
      [path]: text,
      "src/a.erl": calling("ok"),
      "tools/b.erl": calling("Lost"),
    });
    expect(box.found()).toEqual(isChecked ? ["tools/b.erl:2 unbound_var"] : []);
    expect(box.lint().stderr.includes("the build does not compile it")).toBe(!isChecked);
  });

  test("a makefile of the project's own builds src, and may export everything", () => {
    const box = project({
      "Makefile.in": "OPT = +export_all\n",
      "src/a.erl": "inner() -> Lost.",
      "src/a_tests.erl": calling("a:inner()"),
      "man/template.erl": "f(...) -> ok.",
    });
    expect(box.found()).toEqual(["src/a.erl:1 unbound_var"]);
  });

  test.for([
    [
      "eunit --module=in_src",
      '{src_dirs, ["src", {"code", [{recursive, false}]}]}. {extra_src_dirs, ["extra"]}.',
    ],
    ["compile", '{erlc_compiler, [{recursive, false}]}. {extra_src_dirs, ["extra"]}.'],
    ["compile", '{erl_opts, [{src_dirs, ["code"]}]}. {src_dirs, ["src"]}.'],
  ])(
    "the modules that are checked are those of rebar3 %s with %s",
    ([command, settings], context) => {
      needs(context, "rebar3");
      const tops = ["src", "code", "extra", ...(command !== "compile" ? ["test"] : [])];
      const folders = tops.flatMap((each) => [each, `${each}/below`]);
      const modules = folders.map((folder) => [folder, `in_${folder.replace("/", "_")}`]);
      const box = hostProject({
        "rebar.config": settings,
        "src/a.app.src": '{application, a, [{vsn, "1"}]}.',
        ...Object.fromEntries(
          modules.map(([folder, name]) => [`${folder}/${name}.erl`, `-module(${name}).\n`]),
        ),
      });
      const { files } = JSON.parse(box.run(["lint", "--reporter=json"]).stdout);
      expect(box.host(["rebar3", ...command.split(" ")]).status).toBe(0);
      const compiled = `${execFileSync("find", ["_build", "-name", "*.beam"], { cwd: box.path(".") })}`;
      const names = (paths: string) => paths.match(/\w+(?=\.(erl|beam))/g).sort();
      expect(names(files.map(({ path }) => path).join())).toEqual(names(compiled));
    },
  );

  test("the macros that rebar3 defines are those that are known", (context) => {
    needs(context, "rebar3");
    const box = hostProject({
      "rebar.config": `{erl_opts, [{d, 'ROOT', 1}, {i, "own"}, {platform_define, "^2[0-9][.].*-(linux-gnu|apple)", 'HERE'}]}.
        {overrides, [{add, a, [{erl_opts, [{d, 'ADDED'}]}]}]}.`,
      "apps/a/src/a.app.src": '{application, a, [{vsn, "1"}]}.',
      "own/a.hrl": "-define(OWN, 1).\n",
      "apps/a/src/a.erl": `-module(a).\n-include("a.hrl").\n${calling("{?ROOT, ?OWN, ?HERE, ?ADDED}")}`,
    });
    expect(box.run(["lint", "--require-complete"]).status).toBe(0);
    expect(box.host(["rebar3", "compile"]).status).toBe(0);
  });

  test.each([
    ["rebar.lock", '{"1.2.0", [{<<"glazes">>, {pkg, <<"glazes">>, <<"1.0">>}, 1}]}.\n[].'],
    ["src/a.app.src", "{application, a, [{applications, [kernel, glazes]}]}."],
    ["_build/default/lib/clay/rebar.config", "{deps, [glazes]}."],
  ])("a dependency that only %s names may have any module", (path, text) => {
    const box = project({
      "rebar.config": "{deps, [clay]}.",
      "_build/default/lib/clay/src/clay.erl": "",
      "src/a.erl": calling("mixer:stir()"),
    });
    expect(box.found()).toEqual(["src/a.erl:2 undefined_function_calls"]);
    box.write(path, text);
    expect(box.found()).toEqual([]);
  });
});

test("doubt keeps back only what it could change", () => {
  checkAnnotated(`=== src/fallback.erl
-module(fallback).
-include_lib("clay/include/clay.hrl").
-ifndef(LOG).
-define(LOG(Term), ok).
quiet() -> Unknown.
-endif.
logged(Pot) -> ?LOG(Pot), defined_there(#lump{}).
plain(Pot) -> lists:revers([]). % found: variable Pot is unused % found: lists:revers/1 is undefined
=== src/machine.erl
-module(machine).
-export([f/0, g/0]).
-if(node() == kiln@studio).
f() -> ok.
-else.
-error("not here").
-endif.
g() -> Lost. % found: variable Lost is unbound
=== src/quoted.erl
-module(quoted).
-compile({parse_transform, merl_transform}).
tree(Name) -> merl:quote("'@Name'").
plain() -> Lost. % found: variable Lost is unbound
=== src/model.erl
-module(model).
-ifdef(EQC).
-include_lib("eqc/include/eqc.hrl").
-compile(export_all).
prop_heat() -> ?FORALL(N, int(), N > 0).
-endif.
=== src/model_tests.erl
-module(model_tests).
-export([run/0]).
run() -> model:prop_heat().
=== src/logging.erl
-module(logging).
-compile([{parse_transform, lager_transform}, {lager_extra_sinks, [audit]}]).
-export([f/0]).
f() -> lager:info("a"), audit:info("b").
=== src/native.erl
-module(native).
-on_load(load/0).
-nifs([stub/0]).
load() -> erlang:load_nif("native", 0).
stub() -> ok.
dead() -> ok. % found: function dead/0 is unused
=== src/native.erl after --fix
-module(native).
-on_load(load/0).
-nifs([stub/0]).
load() -> erlang:load_nif("native", 0).
stub() -> ok.
`);
});

describe("OTP", () => {
  test("its headers are known without Erlang", () => {
    const box = project({
      "a.erl": `-include_lib("kernel/include/logger.hrl"). -include_lib("kernel/include/file.hrl").
        -export([f/1]).
        f(Used) -> ?LOG_INFO("~p", [Used]), #file_info{sise = 1}.`,
    });
    const { stdout } = box.run(["lint", "--reporter=json"], { variables: onlyGit() });
    expect(placesIn(stdout)).toEqual(["a.erl:3:undefined_field"]);
    expect(JSON.parse(stdout).summary.fullyCheckedModules).toBe(1);
  });

  test("the key otp says from which release on a function must exist", () => {
    const box = project({
      "a.erl": calling("file:pid2name(self())"),
      ".platenrc": "lint: {otp: 25}",
    });
    expect(box.found("--select=undefined_function_calls")).toEqual([]);
    box.write(".platenrc", "lint: {otp: 27}");
    expect(box.lint().stdout).toContain("file:pid2name/1 is undefined: OTP has removed it");
    box.write(".platenrc", "lint: {otp: new}");
    expect(box.lint()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("a release such as 27"),
    });
  });
});

test("the summary gives each reason and its step, and --require-complete fails on it", () => {
  const transformed = `-compile({parse_transform, magic}). ${calling("ok")}`;
  const box = project({
    "a.erl": transformed,
    "b.erl": transformed,
    "c.erl": '-include("lost.hrl").',
    "d.erl": "",
  });
  expect(box.lint()).toMatchObject({
    status: 0,
    stderr: `0 findings in 4 files
Fully checked: 1 of 4 modules; --verbose lists the rest
  In 2 modules, a parse transform is not known. For example, a.erl: the parse transform magic may do anything
  What to do: if it neither binds variables nor adds or calls functions, list it in lint.harmlessTransforms.
  In 1 module, a header is not on disk. For example, c.erl: the header lost.hrl is not found
  What to do: fetch the dependencies ("rebar3 get-deps" or "make deps"), or name its folder with -I.
`,
  });
  expect(box.lint("--require-complete").status).toBe(1);
  box.write(".platenrc", "lint: {harmlessTransforms: [magic], ignore: [c.erl]}");
  expect(box.lint("--require-complete")).toMatchObject({
    status: 0,
    stderr: "0 findings in 3 files\nFully checked: 3 of 3 modules\n",
  });
});
