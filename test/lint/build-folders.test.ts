/** The folders and macros that rebar3, erlang.mk and plain makefiles name. */
import { describe, expect, test } from "vitest";
import { ProjectRun } from "../../src/run/lint/project-run.js";
import { project } from "./project.js";

const giving = (value: string) => `-export([f/0]).\nf() -> ${value}.\n`;
const erlangMk = (text: string) => ({ Makefile: `PROJECT = kiln\n${text}\ninclude erlang.mk\n` });

/** The findings in what the build compiles, the modules that it does not, and those that were only partly checked. */
async function outcomeOf(files: Record<string, string>) {
  const run = new ProjectRun(project(files).path("."), { config: {} });
  const outcome = await run.lint();
  const { root, units } = run.projectFiles;
  const shown = ({ path }: { path: string }) => path.slice(root.length + 1).replaceAll("\\", "/");
  const notBuilt = units.filter(({ isBuilt }) => !isBuilt).map(shown);
  return {
    found: outcome.findings
      .filter((each) => !notBuilt.includes(shown(each)))
      .map((each) => `${shown(each)} ${each.rule.name}`),
    notBuilt,
    partly: outcome.files.filter(({ notChecked }) => notChecked.length > 0).map(shown),
  };
}

const CLEAN = { found: [], notBuilt: [], partly: [] };

describe("rebar3", () => {
  test("a profile's xref_ignores count", async () => {
    const files = {
      "rebar.config": "{profiles, [{xref, [{xref_ignores, [{wheel, spin, 0}]}]}]}.",
      "src/kiln.erl": giving("wheel:spin()"),
    };
    expect(await outcomeOf(files)).toEqual(CLEAN);
  });

  test("the test profile's folders have TEST, and all folders are on the include path", async () => {
    const files = {
      "rebar.config": `{extra_src_dirs, ["bench"]}.
        {profiles, [{test, [{extra_src_dirs, ["support"]}, {erl_opts, [{d, 'MOCK'}]}]}]}.`,
      "src/kiln.erl": `-ifdef(TEST). -include("t.hrl"). -include("s.hrl"). ${giving("{?T, ?S}")} -endif.`,
      "support/deep/mock.erl": `-include("t.hrl"). ${giving("{?TEST, ?MOCK, ?T}")}`,
      "support/s.hrl": "-define(S, 1).",
      "test/t.hrl": "-define(T, 1).",
      "bench/timing.erl": giving("?TEST"),
    };
    expect(await outcomeOf(files)).toMatchObject({
      found: ["bench/timing.erl undefined_macro"],
      partly: ["bench/timing.erl"],
    });
  });

  test.each([
    ["code", ["src/old.erl"]],
    ["src", []],
  ])("src_dirs may leave out src, unless the .app.src is there: %s", async (folder, notBuilt) => {
    const files = {
      "rebar.config": '{src_dirs, ["code"]}.',
      [`${folder}/kiln.app.src`]: "{application, kiln, []}.",
      "code/kiln.erl": "",
      "src/old.erl": "",
    };
    expect(await outcomeOf(files)).toEqual({ ...CLEAN, notBuilt });
  });
});

describe("erlang.mk", () => {
  test("ERLC_EXCLUDE", async () => {
    const files = {
      ...erlangMk("ERLC_EXCLUDE = old"),
      "src/old.erl": giving("Lost"),
      "src/kiln.erl": "",
    };
    expect(await outcomeOf(files)).toEqual({ ...CLEAN, notBuilt: ["src/old.erl"] });
  });

  test("DEPS_DIR", async () => {
    const files = {
      ...erlangMk("DEPS = clay\nDEPS_DIR = $(CURDIR)/vendor"),
      "vendor/clay/include/clay.hrl": "-define(WET, 1).",
      "vendor/clay/src/clay.erl": giving("Lost"),
      "src/kiln.erl": `-include_lib("clay/include/clay.hrl"). ${giving("{?WET, clay:f(), clay:g()}")}`,
    };
    expect(await outcomeOf(files)).toEqual({
      ...CLEAN,
      found: ["src/kiln.erl undefined_function_calls"],
    });
  });

  test("TEST_DIR", async () => {
    const files = {
      ...erlangMk("TEST_DIR = checks\nTEST_ERLC_OPTS += -DMOCK"),
      "src/kiln.erl": "",
      "checks/deep/mock.erl": giving("{?TEST, ?MOCK, Lost}"),
      "test/old.erl": "",
    };
    expect(await outcomeOf(files)).toEqual({
      ...CLEAN,
      found: ["checks/deep/mock.erl unbound_var"],
      notBuilt: ["test/old.erl"],
    });
  });
});

describe("a macro that a makefile defines", () => {
  const KILN = { "src/kiln.erl": giving("?VSN") };

  test.each<Record<string, string>>([
    { Makefile: "FLAGS=-DVSN=1\nall:\n\t$(ERLC) $(FLAGS) src/*.erl" },
    { Makefile: "ERLC = $(shell which erlc)\nall:\n\t@$(ERLC) -D VSN=1 src/*.erl" },
    { Makefile: "all:\n\t$(MAKE) -C src", "src/Makefile": "all:\n\terlc -DVSN=1 *.erl" },
  ])("is known: %j", async (files) => {
    expect(await outcomeOf({ ...KILN, ...files })).toEqual(CLEAN);
  });

  test.each<Record<string, string>>([
    { Makefile: "all:\n\t$(MAKE) -C src FLAGS=-DVSN=1" },
    { Makefile: 'FLAGS="-DVSN=1"\nall:\n\t./compile $(FLAGS)' },
    { Makefile: "all:\n\t$(MAKE) -f build.mk", "build.mk": "all:\n\terlc -DVSN=1 src/*.erl" },
    { Makefile: "all:\n\t$(MAKE) -C make", "make/Makefile": "all:\n\terlc -DVSN=1 ../src/*.erl" },
    erlangMk("stamp:\n\t./compile -DVSN=1"),
  ])("is no error where it cannot be followed: %j", async (files) => {
    expect(await outcomeOf({ ...KILN, ...files })).toEqual({ ...CLEAN, partly: ["src/kiln.erl"] });
  });

  test("is not one of the C compiler's", async () => {
    const { found } = await outcomeOf({ ...KILN, ...erlangMk("CFLAGS += -O2 \\\n  -DVSN=1") });
    expect(found).toEqual(["src/kiln.erl undefined_macro"]);
  });
});

test("the summary names the macros of a script, and all is checked once they are given", () => {
  const box = project({
    "rebar.config.script": "[{erl_opts, [{d, Name} || Name <- ['FAST', 'NEW_TRACE']]} | CONFIG].",
    "src/kiln.erl": `-export([f/0, g/0]).
-ifdef(NEW_TRACE). -define(TRACE, []). -else. -define(TRACE, erlang:get_stacktrace()). -endif.
f() -> ?TRACE.
-ifdef(FAST). g() -> kiln:lost(). -else. g() -> kiln_scan:string(""). -endif.
-ifdef(DEBUG). -record(a, {b = #lost{}}). -endif.`,
    "src/kiln_scan.xrl": "Definitions.\nRules.\nErlang code.\n",
  });
  const advice = /The macros: (.*)/.exec(box.lint().stderr)?.[1] ?? "";
  expect(advice).toBe("-D FAST -D NEW_TRACE");
  expect(box.found("--skip=unused_record")).toEqual(["src/kiln.erl:5 undefined_record"]);
  expect(box.lint(...advice.split(" ")).stderr).toContain("Fully checked: 1 of 1 module\n");
  expect(box.found(...advice.split(" "))).toContain("src/kiln.erl:4 undefined_function_calls");
});
