/** The types and callbacks of other modules: where they are read from, and what is said if they cannot be. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { needs } from "../hosts.js";
import { project } from "./project.js";

const RULES = "--select=undefined_remote_type,undefined_behaviour_func";
const KILN = "\n-behaviour(clay).\n-behaviour(pit).\n-type t() :: clay:body() | clay:lump().";
const CLAY = `-export_type([body/0]). -type body() :: ok.
  -callback dry() -> ok. -callback wet() -> ok. -optional_callbacks([wet/0]).`;
const PIT = "-export([behaviour_info/1]). behaviour_info(callbacks) -> [{dig, 1}].";
const FOUND = [
  "src/kiln.erl:2 undefined_behaviour_func",
  "src/kiln.erl:3 undefined_behaviour_func",
  "src/kiln.erl:4 undefined_remote_type",
];
const NOT_TOLD = ["the callbacks of clay, pit cannot be told", "the types of clay cannot be told"];

test("a module that is not on disk is said not to be checked, if such a rule runs", () => {
  const box = project({ "src/kiln.erl": KILN });
  expect(box.report(RULES).files).toMatchObject([{ diagnostics: [], notChecked: NOT_TOLD }]);
  expect(box.lint(RULES, "--require-complete").status).toBe(1);
  expect(box.report().files).toMatchObject([{ notChecked: [] }]);
});

test.for([
  { flags: ["+debug_info"], sources: "elsewhere", found: FOUND, notChecked: [] },
  { flags: [], sources: "src", found: FOUND, notChecked: [] },
  { flags: [], sources: "elsewhere", found: [], notChecked: NOT_TOLD },
])("a dependency compiled with $flags, whose sources are in $sources", (each, context) => {
  needs(context, "erlc");
  const home = "_build/default/lib/clay";
  const [clay, pit] = ["clay", "pit"].map((name) => `${home}/${each.sources}/${name}.erl`);
  const box = project({ "src/kiln.erl": KILN, [clay]: CLAY, [pit]: PIT, [`${home}/ebin/x`]: "" });
  execFileSync("erlc", [...each.flags, "-o", `${home}/ebin`, clay, pit], { cwd: box.path(".") });
  expect(box.found(RULES)).toEqual(each.found);
  expect(box.report(RULES).files).toMatchObject([{ notChecked: each.notChecked }]);
});

test("a type is not undefined if a script may switch on its branch", () => {
  const box = project({
    "rebar.config": "",
    "src/kiln.erl": "\n-ifdef(HOT).\n-type cone() :: ok.\n-endif.\n-type t() :: cone().",
  });
  expect(box.found("--select=undefined_type")).toEqual(["src/kiln.erl:5 undefined_type"]);
  box.write("rebar.config.script", "[{erl_opts, [{d, 'HOT'}]} | CONFIG].");
  expect(box.found("--select=undefined_type")).toEqual([]);
});
