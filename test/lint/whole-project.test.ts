/** What is found and mended does not depend on the path that is named, nor on a file's other names. */
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { commitAll } from "../integrations/host-project.js";
import { project } from "./project.js";

type Box = ReturnType<typeof project>;

function foundFrom(box: Box, cwd: string, ...paths: string[]): string[] {
  const { stdout } = box.run(["lint", "--reporter=json", ...paths], { cwd });
  return JSON.parse(stdout).files.flatMap(({ path, diagnostics }) =>
    diagnostics.map(({ line, code }) => `${join(cwd, path)}:${line} ${code}`),
  );
}

describe("a folder has the findings of the whole run", () => {
  const applications = {
    "core/a/src/a.hrl": "-define(SHARED, 1).\n-define(DEAD, 2).\n",
    "core/a/src/a.erl": '-include("a.hrl").',
    "core/b/src/b.erl": '-export([t/0]). -include_lib("a/src/a.hrl").\nt() -> ?SHARED.',
  };
  const own = { "core/a/rebar.config": "", "core/b/rebar.config": "" };

  test.each([
    ["under a makefile", { Makefile: "all:\n" }, false],
    ["side by side", {}, false],
    ["in a repository", {}, true],
    ["with build files of their own", own, true],
    ["that the top's build file does not list", { ...own, "rebar.config": "" }, true],
  ])("with applications %s", (_, files, isRepository) => {
    const box = project({ ...applications, ...files });
    if (isRepository) commitAll(box);
    const expected = ["core/a/src/a.hrl:2 unused_macros"];
    expect(foundFrom(box, ".")).toEqual(expected);
    expect(foundFrom(box, ".", "core/a")).toEqual(expected);
    expect(foundFrom(box, ".", "core/a/src/a.hrl")).toEqual(expected);
    expect(foundFrom(box, "core/a")).toEqual(expected);
  });

  test("a project within the project keeps what it has turned off, and its macros", () => {
    const box = project({
      "rebar.config": "",
      "examples/e/rebar.config": `{platen, [{lint, [{skip, [unused_function]}, {defines, ["N=1"]},
        {ignore, ["src/old.erl"]}]}]}.`,
      "examples/e/src/e.erl": "dead() -> ?N.\ndead(Unused) -> ok.",
      "examples/e/src/old.erl": "f() -> Lost.",
    });
    const expected = ["examples/e/src/e.erl:2 unused_vars"];
    expect([foundFrom(box, "."), foundFrom(box, "examples/e")]).toEqual([expected, expected]);
  });

  test("projects that share only a repository keep their own settings", () => {
    const box = project({
      "one/rebar.config": "{platen, [{lint, [{skip, [unused_function]}]}]}.",
      "one/src/a.erl": "dead() -> Lost.",
      "two/rebar.config": "",
      "two/src/a.erl": "dead() -> ok.",
      "run.escript": "#!/usr/bin/env escript\nmain(_) -> Lost.\n",
    });
    commitAll(box);
    const [one, two] = ["one/src/a.erl:1 unbound_var", "two/src/a.erl:1 unused_function"];
    expect(foundFrom(box, ".")).toEqual([one, two, "run.escript:2 unbound_var"]);
    expect([foundFrom(box, "one"), foundFrom(box, ".", "two")]).toEqual([[one], [two]]);
  });
});

describe("a module that two applications compile", () => {
  const source = `-export([t/0]).
-include("h.hrl").
-define(LOCAL, 1).
t() -> _R = (catch exit(a)), ?REPORT({_R, helper()}).
helper() -> ok.
dead() -> ok.
`;
  const USING = "-define(REPORT(X), {X, ?LOCAL}).\n";

  test.each([
    ["a link to it", "apps/a/src/m.erl", { "apps/b/src/m.erl": "../../a/src/m.erl" }],
    ["a link to its folder", "apps/a/src/m.erl", { "apps/b/src/shared": "../../a/src" }],
    [
      "two links",
      "shared/m.erl",
      { "apps/a/src/m.erl": "../../../shared/m.erl", "apps/b/src/m.erl": "../../../shared/m.erl" },
    ],
  ])("through %s is judged in both", (_, path, links) => {
    const box = project({
      "rebar.config": "",
      [path]: source,
      "apps/a/include/h.hrl": "-define(REPORT(X), ok).\n",
      "apps/b/include/h.hrl": USING,
      "apps/b/src/b.erl": "",
    });
    for (const [link, target] of Object.entries(links)) {
      mkdirSync(dirname(box.path(link)), { recursive: true });
      symlinkSync(target, box.path(link));
    }
    expect(box.found()).toEqual([`${path}:6 unused_function`]);
    box.lint("--fix");
    expect(box.read(path)).toBe(`-module(m). ${source.replace("dead() -> ok.\n", "")}`);
  });

  test("keeps a function that one of them uses, in however many builds the other does not", () => {
    const box = project({
      "rebar.config": "",
      "apps/a/src/m.erl": `-export([t/0]). -include("h.hrl").
-ifdef(HOT).
-define(HEAT, 2).
-else.
-define(HEAT, 1).
-endif.
t() -> ?REPORT(heat()).
heat() -> ?HEAT.
`,
      "apps/a/src/h.hrl": "-define(REPORT(X), ok).\n",
      "apps/b/src/h.hrl": "-define(REPORT(X), X).\n",
    });
    symlinkSync("../../a/src/m.erl", box.path("apps/b/src/m.erl"));
    expect(box.found()).toEqual([]);
  });

  test("is rewritten only in a way that suits both", () => {
    const box = project({
      "rebar.config": "",
      "apps/a/src/m.erl": `-export([t/0, u/0]). -include("h.hrl").
t() -> _R = (catch exit(a)), ?REPORT(_R).
u() -> catch exit(b), ok.
`,
      "apps/a/src/h.hrl": "-define(REPORT(X), ok).\n",
      "apps/b/src/h.hrl": "-define(REPORT(X), X).\n",
    });
    symlinkSync("../../a/src/m.erl", box.path("apps/b/src/m.erl"));
    box.lint("--fix", "--select=deprecated_catch");
    expect(box.read("apps/a/src/m.erl")).toContain("_R = (catch exit(a))");
    expect(box.read("apps/a/src/m.erl")).not.toContain("catch exit(b)");
  });

  test("a linked header looks for its own includes beside the link", () => {
    const box = project({
      "rebar.config": "",
      "src/one/outer.hrl": '-include("inner.hrl").\n',
      "src/one/inner.hrl": "-define(RUN, ok).\n",
      "src/two/inner.hrl": "-define(RUN, helper()).\n",
      "src/two/m.erl": '-export([t/0]). -include("outer.hrl").\nt() -> ?RUN.\nhelper() -> ok.',
    });
    symlinkSync("../one/outer.hrl", box.path("src/two/outer.hrl"));
    expect(box.found("--select=unused_function")).toEqual([]);
  });
});

test("a link that leads back up does not hide the headers in the folders beside it", () => {
  const box = project({
    "rebar.config": "",
    "src/a.erl": '\n-export([f/0]).\n-include("deep.hrl").\nf() -> ?DEEP + ?NOWHERE.\n',
    "src/inner/deep.hrl": "-define(DEEP, 1).\n",
  });
  symlinkSync("..", box.path("src/inner/up"));
  expect(foundFrom(box, ".")).toEqual(["src/a.erl:4 undefined_macro"]);
});
