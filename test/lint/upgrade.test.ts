import { describe, expect, test } from "vitest";
import { sandbox } from "../sandbox.js";
import { project } from "./project.js";

const OLD = "-export([f/1]).\nf(X) ->\n    catch X(),\n    maybe.\ndead() -> ok.\n";
const USED = "-export([f/1]).\nf(X) -> {catch X()}.\n";

test("applies the safe fixes, deletes no dead code, and then has nothing to do", () => {
  const box = project({ "src/a.erl": OLD });
  expect(box.run(["upgrade", "--diff"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("+    'maybe'.\n"),
  });
  expect(box.read("src/a.erl")).toContain(OLD);
  const { status, stderr } = box.run(["upgrade"]);
  expect(status).toBe(0);
  expect(stderr).toContain("  deprecated_catch: 1 mended\n  keywords: 1 mended\n");
  expect(box.read("src/a.erl")).toContain(
    "    try X() catch _:_ -> ok end,\n    'maybe'.\ndead() -> ok.\n",
  );
  expect(box.run(["upgrade", "--diff"])).toMatchObject({ status: 0, stdout: "" });
});

test("--to takes the rules up to that release, and a path only its files", () => {
  const box = project({ "src/a.erl": OLD, "src/b.erl": OLD });
  expect(box.run(["upgrade", "--to", "28", "src/a.erl"]).status).toBe(0);
  expect(box.read("src/a.erl")).toContain("    catch X(),\n    'maybe'.\n");
  expect(box.read("src/b.erl")).toContain(OLD);
  expect(box.run(["upgrade", "--to", "30"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--to must be one of 25, 26, 27, 28, 29"),
  });
});

test("what has only an unsafe fix is listed, and --unsafe-fixes says what it assumed", () => {
  const box = project({ "src/a.erl": "-export([f/1]).\nf(X) -> 0.0 = X.\n" });
  expect(box.run(["upgrade"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("the unsafe fix assumes that -0.0 need not match"),
    stderr: expect.stringContaining("1 that --unsafe-fixes mends"),
  });
  expect(box.run(["upgrade", "--unsafe-fixes"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(
      "src/a.erl: the fix of line 2 assumes that -0.0 need not match",
    ),
  });
  expect(box.lint("--unsafe-fixes").status).toBe(2);
});

test("a zero keeps the meaning that it has on the project's oldest release", () => {
  const upgraded = (release: number) => {
    const box = project({
      "rebar.config": `{minimum_otp_vsn, "${release}"}.`,
      "src/a.erl": "-export([f/1, g/1]).\nf(0.0) -> zero.\ng(-0.0) -> zero.\n",
    });
    expect(box.run(["upgrade"]).status).toBe(0);
    return box.read("src/a.erl").split("\n").slice(1, 3);
  };
  expect(upgraded(26)).toEqual([
    "f(Zero) when is_float(Zero), Zero == 0 -> zero.",
    "g(Zero) when is_float(Zero), Zero == 0 -> zero.",
  ]);
  expect(upgraded(27)).toEqual(["f(+0.0) -> zero.", "g(-0.0) -> zero."]);
});

test("OTP's own sources are upgraded too, and a namesake in another application is not", () => {
  const upgraded = (application: string) => {
    const box = project({
      [`src/${application}.app.src`]: `{application, ${application}, []}.`,
      "src/lists.erl": "-export([zf/2]).\nzf(_, _) -> [].\n",
      "src/a.erl": "-export([f/2]).\nf(F, L) -> lists:zf(F, L).\n",
    });
    box.run(["upgrade"]);
    return box.read("src/a.erl");
  };
  expect(upgraded("stdlib")).toContain("lists:filtermap(F, L)");
  expect(upgraded("shop")).toContain("lists:zf(F, L)");
});

test("a file that was formatted still is", () => {
  const box = project({ "src/a.erl": USED });
  box.run(["fmt"]);
  box.run(["upgrade"]);
  expect(box.read("src/a.erl")).toContain("throw:Thrown");
  expect(box.run(["fmt", "--check"]).status).toBe(0);
});

test("under since, the check stays green, and only what a fix edits is formatted", () => {
  const box = project({
    "src/a.erl": "\n-export([f/1,g/0]).\nf(X)->catch X(),ok.\ng()->ok.\n",
    ".platenrc": '{"since": "HEAD"}',
  });
  box.git("init");
  box.git("add", ".");
  box.git("commit", "-m", "Start");
  box.run(["upgrade"]);
  expect(box.read("src/a.erl")).toMatch(/f\(X\) ->\n {4}try\n.*g\(\)->ok\./s);
  expect(box.run(["fmt", "--check"]).status).toBe(0);
});

test("one comment keeps a deprecated call out of both lint and upgrade", () => {
  const call = "slave:stop(a).\n";
  const box = project({
    "rebar.config": '{minimum_otp_vsn, "27"}.',
    "src/a.erl": `-export([f/0]).\nf() -> ${call}`,
  });
  const statuses = () => [box.lint().status, box.run(["upgrade"]).status];
  expect(statuses()).toEqual([1, 1]);
  box.write(
    "src/a.erl",
    box
      .read("src/a.erl")
      .replace("f() ->", "% platen:ignore-lint deprecated_function_calls\nf() ->"),
  );
  expect(statuses()).toEqual([0, 0]);
});

test("the summary accounts for every module that was not checked", () => {
  const box = project({
    "rebar.config": "",
    "src/a.erl": '-include("gone.hrl").\nf() -> ?X.',
    "src/b.erl": '-include("gone.hrl").\nf() -> ?X.',
    "eqc/c.erl": OLD,
  });
  expect(box.run(["upgrade"]).stderr).toMatch(
    /In 2 modules, a header.*In 1 module, the build does not compile it. For example, eqc\/c.erl/s,
  );
});

test("new lines take the file's tabs and line endings, and a string keeps its own", () => {
  const box = project({
    "src/a.erl":
      '-export([f/1]).\r\nf(X) ->\r\n\t_ = (catch X("a\r\n\tb",\r\n\t\t2)),\r\n\tY = (catch X(1)),\r\n\tY.\r\n',
  });
  box.run(["upgrade"]);
  expect(box.read("src/a.erl").split("\r\n").slice(2)).toEqual([
    "\t_ =",
    "\t\ttry",
    '\t\t\tX("a',
    '\tb",',
    "\t\t\t\t2)",
    "\t\tcatch",
    "\t\t\t_:_ -> ok",
    "\t\tend,",
    "\tY = catching(fun() -> X(1) end),",
    "\tY.",
    "",
    "%% Turns an exception into a value, just as the old 'catch' operator did.",
    "catching(Fun) ->",
    "\ttry",
    "\t\tFun()",
    "\tcatch",
    "\t\tthrow:Thrown -> Thrown;",
    "\t\texit:Reason -> {'EXIT', Reason};",
    "\t\terror:Reason:Stack -> {'EXIT', {Reason, Stack}}",
    "\tend.",
    "",
  ]);
});

test("a renamed call keeps its arguments aligned", () => {
  const box = project({
    "src/a.erl":
      "-export([f/1]).\nf(L) ->\n    lists:zf(fun(X) ->\n                 X>1\n             end, L).\n",
  });
  box.run(["upgrade"]);
  expect(box.read("src/a.erl")).toContain(
    "    lists:filtermap(fun(X) ->\n                        X>1\n                    end, L).\n",
  );
});

test("writes no syntax that the oldest release lacks", () => {
  const box = project({
    "rebar.config": '{minimum_otp_vsn, "20"}.',
    "src/a.erl": USED,
    "src/b.erl": OLD,
  });
  expect(box.run(["upgrade"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("before OTP 21"),
  });
  expect(box.read("src/a.erl")).toContain(USED);
  expect(box.read("src/b.erl")).toContain("try X()");
});

test("what an option silences is counted, and what one asks for is mended", () => {
  const box = project({
    "rebar.config": "{erl_opts, [nowarn_deprecated_catch, warn_obsolete_bool_op]}.",
    "src/a.erl": "-export([f/1]).\nf(X) when (X > 1) and (X < 9) -> catch X().\n",
  });
  expect(box.run(["upgrade"]).stderr).toContain("deprecated_catch: 1 left alone, since a nowarn");
  expect(box.read("src/a.erl")).toContain("(X > 1) andalso (X < 9) -> catch X().");
});

test("under a transform that is not known, a fix is unsafe", () => {
  const box = project({
    "src/a.erl": `-compile({parse_transform, magic}). ${OLD.replace("maybe", "ok")}`,
  });
  expect(box.run(["upgrade"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("parse transform"),
  });
  expect(box.read("src/a.erl")).toContain("catch X(),");
});

test("takes escripts, tests, the code of a grammar and a record's defaults", () => {
  const box = project({
    "rebar.config": "",
    "src/a.erl": "-record(r, {a = catch b:f()}).\n",
    "src/g.yrl":
      "Nonterminals n.\nTerminals t.\nRootsymbol n.\nn -> t : f('$1').\nErlang code.\nf(X) -> catch X(), X.\n",
    "test/a_tests.erl":
      '-include_lib("eunit/include/eunit.hrl").\na_test() -> ?assertMatch({_, _}, catch a:f()).\n',
    "bin/run.escript": "#!/usr/bin/env escript\nmain(X) -> catch X(), ok.\n",
  });
  expect(box.run(["upgrade"]).stderr).toContain("4 files fixed, 0 findings left");
  expect(box.read("src/a.erl")).toContain("fun() ->");
});

test("a file with a syntax error is left alone, and the others are upgraded", () => {
  const box = project({ "src/a.erl": `${OLD}g( -> 1.\n`, "src/b.erl": OLD });
  expect(box.run(["upgrade"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not fixed: it has an error"),
  });
  expect([box.read("src/a.erl").includes("try"), box.read("src/b.erl").includes("try")]).toEqual([
    false,
    true,
  ]);
});

describe("what stands round a rewrite is judged by its tree, and not by its text", () => {
  const upgraded = (forms: string) => {
    const box = sandbox({ "src/a.erl": `-module(a).\n-export([f/1]).\n${forms}\n` });
    box.run(["upgrade", "--unsafe-fixes"]);
    return box.read("src/a.erl");
  };

  test("a variable of the same name in an earlier fun leaves this one new", () => {
    const rest = "case catch X(F) of {'EXIT', Why} -> Why; _ -> ok end.";
    expect(upgraded(`f(X) -> F = fun(Why) -> Why end, ${rest}`)).toContain(
      "try X(F) of _ -> ok catch _:Why -> Why end.",
    );
    expect(upgraded(`f(X) -> F = Why = X(), ${rest}`)).toContain(
      "end, case Result of {'EXIT', Why} -> Why;",
    );
  });

  test("a percent sign in a string is no comment", () => {
    expect(upgraded('f(X) -> case catch length(X) of 0 -> ""; _ -> "100%" end.')).toContain(
      'try length(X) of 0 -> ""; _ -> "100%" catch _:_ -> "100%" end.',
    );
  });

  test("an operation gets parentheses at an end of a macro's body, and not inside a call there", () => {
    const text = upgraded(
      "-define(A(X), erlang:phash(X, 2)).\n-define(B(X), abs(erlang:phash(X, 2))).\nf(X) -> {?A(X), ?B(X)}.",
    );
    expect(text).toContain("-define(A(X), (erlang:phash2(X, 2) + 1)).");
    expect(text).toContain("-define(B(X), abs(erlang:phash2(X, 2) + 1)).");
  });
});

test("a header that is missing is named, since it may export what a module calls of itself", () => {
  const box = project({ "src/a.erl": '-include("gone.hrl").\nf() -> ?MODULE:f().\n' });
  expect(box.run(["upgrade"]).stderr).toContain("the header gone.hrl is not found");
});
