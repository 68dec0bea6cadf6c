/** A setting of the build is read, or else it holds back what it could make false. */
import { describe, expect, test } from "vitest";
import { ProjectRun } from "../../src/run/lint/project-run.js";
import { needs } from "../hosts.js";
import { hostProject } from "../integrations/host-project.js";
import { project } from "./project.js";

const KILN = { "src/kiln.erl": "-export([t/0]).\nt() -> catch t(), ok.\nspare_check() -> ok.\n" };
const make = (text: string) => ({ Makefile: `PROJECT = kiln\n${text}\ninclude erlang.mk\n` });
const plain = (text: string) => ({ Makefile: `${text}\n` });
const rebar = (text: string) => ({ "rebar.config": text });
const script = (text: string) => ({ "rebar.config.script": text });

/** What is said of `src/kiln.erl`. */
async function verdictOn(files: Record<string, string>) {
  const box = project({ ...KILN, ...files });
  const select = ["unused_function", "deprecated_catch", "undefined_macro"];
  const outcome = await new ProjectRun(box.path("."), { config: {}, select }).lint();
  const of = (name: string) => outcome.findings.filter(({ rule }) => rule.name === name);
  const file = outcome.files.find(({ path }) => path.endsWith("kiln.erl"));
  return {
    dead: of("unused_function").map(({ message }) => message.split(" ")[1]),
    isRewritten: of("deprecated_catch").some(({ fix }) => fix && !fix.assumes),
    undefinedMacros: of("undefined_macro").length,
    reasons: file?.notChecked.map(({ text }) => text),
  };
}

test.each([
  make('ERLC_OPTS += +debug_info $(EXTRA) -DVSN=\\"$(shell git describe)\\"\n-include local.mk'),
  make("DEP_PLUGINS = elvis_mk\nTEST_ERLC_OPTS += +nowarn_export_all\n# ERLC_OPTS += +export_all"),
  plain("SOURCES = $(shell find src -name '*.erl')\nall:\n\terlc -o ebin $(SOURCES)"),
  plain("all:\n\tfor f in src/*.erl; do erlc -I include $$f; done"),
  make("define RULE\n$1: ; touch $$@\nendef\n$(eval $(call RULE,$(shell date +%s).stamp))"),
  script('case os:getenv("CI") of false -> CONFIG; _ -> [{cover_enabled, true} | CONFIG] end.'),
  { Emakefile: '{"src/*", [debug_info, {outdir, "ebin"}]}.' },
])("an ordinary project keeps its fixes: %j", async (files) => {
  expect(await verdictOn(files)).toMatchObject({
    dead: ["spare_check/0"],
    isRewritten: true,
    reasons: [],
  });
});

test.each([
  make("WHAT = all\nERLC_OPTS += $(OPEN)\nOPEN = +export_$(WHAT)"),
  make("WHAT = all\ndebug: override ERLC_OPTS += +export_$(WHAT)"),
  make("ifdef DEBUG\n  TEST_ERLC_OPTS += $(addprefix +export_,all)\nendif"),
  make("export ERL_COMPILER_OPTIONS = [export_all]"),
  { ...make("include mk/open.mk"), "mk/open.mk": "ERLC_OPTS += +export_all" },
  { ...make("DEP_PLUGINS = tools"), "deps/tools/plugins.mk": "ERLC_OPTS += +export_all" },
  make("WHAT = all\ncheck:\n\t$(eval ERLC_OPTS += +export_$(WHAT))"),
  plain("WHAT = all\ncheck:\n\t$(MAKE) ERLC_FLAGS=+export_$(WHAT)"),
  plain("WHAT = all\nCC = erlc\n%.beam: %.erl ; $(CC) +export_$(WHAT) $<"),
  { ...plain("all:"), "src/Makefile": "ERL_COMPILE_FLAGS += +export_all" },
  rebar("{eunit_compile_opts, [export_all]}."),
  rebar("{profiles, [{ci, [{ct_compile_opts, [export_all]}]}]}."),
  rebar("{profiles, [{test, [{overrides, [{add, [{erl_opts, [export_all]}]}]}]}]}."),
  rebar('{erl_opts, [{eunit_test_suffix, "_check"}]}.'),
  rebar('{pre_hooks, [{ct, "erlc +export_all src/kiln.erl"}]}.'),
  { ...rebar(""), "rebar.test.config": "{erl_opts, [export_all]}." },
  {
    ...script('{ok, More} = file:consult("more.cfg"), More.'),
    "more.cfg": "{erl_opts, [export_all]}.",
  },
  { Emakefile: '{"src/*", [export_all]}.' },
  { "mix.exs": "[erlc_options: [:export_all]]" },
])("some build exports the function: %j", async (files) => {
  expect(await verdictOn(files)).toMatchObject({ dead: [], isRewritten: true });
});

test.each([
  [make("ERLC_OPTS += $(shell ./flags)"), "Makefile has an option that is only known when it runs"],
  [make("MORE != ./flags\nbench: ERLC_OPTS += $(MORE)"), "only known when it runs"],
  [make("include common.mk"), "Makefile includes common.mk, which is not found"],
  [make("-include $(shell ./where)/a.mk"), "whose name is only known when it runs"],
  [make("$(eval $(shell ./settings))"), "Makefile evaluates text"],
  [make("DEP_PLUGINS = tools"), "Makefile loads the plugin tools, which is not on disk"],
  [plain("all:\n\terlc `cat flags` src/kiln.erl"), "only known when it runs"],
  [plain("bench: ERLC_OPTS += +'{parse_transform, timing}'"), "timing may do anything"],
  [{ "Makefile.in": "all:\n\t@ERLC@ @MORE@ src/kiln.erl" }, "Makefile.in has an option"],
  [rebar("{erl_opts, [debug_info,]}."), "rebar.config has a syntax error"],
  [script('{ok, C} = file:consult(os:getenv("C")), C.'), "loads a file whose name"],
  [script('O = list_to_atom(os:getenv("O")),\n[{erl_opts, [O]}].'), "makes options"],
  [{ "mix.exs": "[erlc_options: [parse_transform: :timing]]" }, "timing may do anything"],
])("no fix is safe, and the user is told why: %j", async (files, reason) => {
  expect(await verdictOn(files)).toMatchObject({
    dead: [],
    isRewritten: false,
    reasons: [expect.stringContaining(reason)],
  });
});

test("an upgrade names the setting that holds its fixes back, and the user can vouch for it", () => {
  const box = project({ ...KILN, ...make("ERLC_OPTS += $(shell ./flags)") });
  expect(box.run(["upgrade"]).stderr).toMatch(/src\/kiln.erl: Makefile has .*harmlessSettings/s);
  box.write(".platenrc", JSON.stringify({ lint: { harmlessSettings: ["other.mk"] } }));
  expect(box.run(["upgrade"]).status).toBe(1);
  box.write(".platenrc", JSON.stringify({ lint: { harmlessSettings: ["**/Makefile"] } }));
  expect(box.run(["upgrade"]).stderr).toContain("deprecated_catch: 1 mended");
  expect(box.found()).toEqual(["src/kiln.erl:3 unused_function"]);
});

test("ERL_COMPILER_OPTIONS counts", () => {
  const variables = { ERL_COMPILER_OPTIONS: "[export_all]" };
  const box = project(KILN);
  expect([box.lint().status, box.run(["lint"], { variables }).status]).toEqual([1, 0]);
});

test.each([
  make(`ifdef FAST\nERLC_OPTS += -DRUN=fast\nelse\nERLC_OPTS += +"{d, 'RUN', slow}"\nendif`),
  rebar("{erl_opts, [{d, 'RUN', slow}]}. {profiles, [{prod, [{erl_opts, [{d, 'RUN', fast}]}]}]}."),
  rebar("{erl_opts, [{d, 'RUN', slow}]}. {eunit_compile_opts, [{d, 'RUN', fast}]}."),
])("each value of a macro is tried: %j", async (files) => {
  const kiln = "-export([t/0]).\nt() -> ?RUN().\nslow() -> 1.\nfast() -> 2.\nspare() -> 3.\n";
  expect(await verdictOn({ ...files, "src/kiln.erl": kiln })).toMatchObject({
    dead: ["spare/0"],
    undefinedMacros: 0,
  });
});

test("a header that each profile takes from another folder decides nothing", async () => {
  const verdict = await verdictOn({
    ...rebar('{profiles, [{a, [{erl_opts, [{i, "a"}]}]}, {b, [{erl_opts, [{i, "b"}]}]}]}.'),
    "a/mode.hrl": "-define(RUN, ok).",
    "b/mode.hrl": "-define(RUN, spare()).",
    "src/kiln.erl": '-export([t/0]). -include("mode.hrl").\nt() -> ?RUN.\nspare() -> 3.\n',
  });
  expect(verdict).toMatchObject({
    dead: [],
    reasons: ["the build chooses between several headers called mode.hrl"],
  });
});

describe("the macros are those that rebar3 defines", () => {
  test.for([
    ["apps/a", "{overrides, [{del, a, [{erl_opts, [{d, 'ROOT'}, {d, 'OWN'}]}]}]}."],
    ["apps/a", "{overrides, [{override, a, [{erl_opts, [{d, 'MORE'}]}]}]}."],
    [
      ".",
      "{overrides, [{add, [{erl_opts, [{d, 'MORE'}]}]}, {del, a, [{erl_opts, [{d, 'ROOT'}]}]}]}.",
    ],
    [".", "{overrides, [{del, [{erl_opts, [{d, 'ROOT'}]}]}, {override, b, [{erl_opts, []}]}]}."],
  ])("in %s, with %s", ([home, overrides], context) => {
    needs(context, "rebar3");
    const warnings = ["MORE", "OWN", "ROOT"].map(
      (name) => `-ifdef(${name}).\n-warning(${name.toLowerCase()}_is_on).\n-endif.\n`,
    );
    const box = hostProject({
      [`${home}/rebar.config`]: "{erl_opts, [{d, 'OWN'}]}.",
      "rebar.config": `{erl_opts, [{d, 'ROOT'}]}. ${overrides}`,
      [`${home}/src/a.app.src`]: '{application, a, [{vsn, "1"}]}.',
      [`${home}/src/a.erl`]: `-module(a).\n${warnings.join("")}`,
    });
    const [{ setup }] = new ProjectRun(box.path("."), { config: {} }).projectFiles.units;
    const { stdout, status } = box.host(["rebar3", "compile"]);
    const theirs = [...new Set(stdout.match(/[a-z]+(?=_is_on)/g))].map((name) =>
      name.toUpperCase(),
    );
    expect([status, Object.keys(setup.compilation.defines).sort()]).toEqual([0, theirs]);
  });
});
