import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInFunctions } from "../../src/xref/built-in-functions.js";
import { needs, needsOtp } from "../hosts.js";
import { shop } from "./shop.js";

test("answers queries, with the calls of every branch and of a record's defaults", () => {
  const { lines } = shop();
  const expected = {
    "XC | cart": [
      "cart:empty/0 -> ids:next/0",
      "cart:total/1 -> lists:sum/1",
      "cart:total/1 -> till:round/1",
    ],
    "UC + LC": ["till:close/1 -> '$M_EXPR':'$F_EXPR'/1", "till:round/1 -> till:cents/1"],
    "range (ME | till) * LM": ["logger"],
    "strict AE": ["shop -> util"],
    "components ME": ["[cart, till]"],
    "{till:close/1, ids:next/0} of E": ["till:close/1 -> cart:empty/0 -> ids:next/0"],
    "{util, shop} of E": ["false"],
    'Mine = "c.*" : Mod, # (Fun) Mine': ["2"],
    "DF_1 * US_2 - US_1": ["till:close/1"],
    "{module_use, ids}": ["cart"],
  };
  expect(
    Object.fromEntries(Object.keys(expected).map((query) => [query, lines("query", query)])),
  ).toEqual(expected);
});

test("in JSON, an answer has its kind and its level", () => {
  expect(JSON.parse(shop().xref("query", "strict AE", "--reporter=json").stdout)).toEqual({
    kind: "edges",
    level: "application",
    value: [["shop", "util"]],
  });
});

test.each([
  ["XC |", "query:1:5: expected a name, but the query ends"],
  [
    "XC |\n  carts",
    "query:2:3: the graph has no module or application carts\n      carts\n      ^\n",
  ],
  ["XC | E", "query:1:6: the right of | takes a set of names, and this is a set of calls"],
  ["(Lin) E", "query:1:2: Platen has no line operators such as Lin"],
  ["RE", "query:1:1: Platen knows no releases"],
  ['"(" : Mod', 'query:1:1: "(" is no regular expression'],
  ["closure E", "a whole closure is too large to show"],
  ["(".repeat(3000), "a query may have 2000 words and signs at most"],
  ["exports_not_used", 'run "platen lint --select exports_not_used"'],
])("refuses query %#, and says where and why", (query, message) => {
  expect(shop().xref("query", query)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("the deepest query that is allowed is answered, and a closure past the limit refused", () => {
  const functions = Array.from({ length: 2300 }, (_, at) => `f${at}() -> f${(at + 1) % 2300}().\n`);
  const { xref, lines } = shop({ "apps/util/src/ring.erl": functions.join("") });
  expect(lines("query", `${"(".repeat(999)}A${")".repeat(999)}`)).toEqual(["shop", "util"]);
  expect(xref("query", "closure E | V").stderr).toContain("more than 5,000,000 calls");
});

test("a form that cannot be expanded keeps its calls, and the run says that some may be missing", () => {
  const { xref } = shop({
    "apps/util/src/log.erl": '-include("gone.hrl").\nf() -> ?LOG(ids:next()), ?MODULE:g().\n',
  });
  expect(xref("query", "XC | log")).toMatchObject({
    stdout: "log:f/0 -> ids:next/0\nlog:f/0 -> log:g/0\n",
    stderr: expect.stringContaining("Some calls of 1 module may be missing"),
  });
});

const DEPENDENCY = "_build/default/lib/money";

test("a dependency's calls come from its source, or else the scope is an error", () => {
  const { xref, lines, write } = shop({ "rebar.config": "{deps, [money]}." });
  expect(xref("query", "A", "--scope=deps")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not on disk: money is missing"),
  });
  write(`${DEPENDENCY}/src/money.erl`, "-module(money).\n-export([f/0]).\nf() -> ids:next().\n");
  expect(lines("query", "{module_use, ids}")).toEqual(["cart"]);
  expect(lines("query", "{module_use, ids}", "--scope=apps", "--scope=deps")).toEqual([
    "cart",
    "money",
  ]);
  expect(xref("query", "A", "--scope=app").stderr).toContain("no module in the scope app");
  const variables = { PATH: "" };
  expect(shop().run(["xref", "query", "A", "--scope=otp"], { variables }).stderr).toContain(
    "the scope otp is not on disk",
  );
});

test("a dependency's calls come from its .beam, and from its source if that has no debug information", (context) => {
  needs(context, "erlc");
  const { xref, lines, write, path } = shop({ "rebar.config": "{deps, [money]}." });
  const source = `${DEPENDENCY}/src/money.erl`;
  const compile = (...flags: string[]) => {
    write(source, "-module(money).\n-export([f/0]).\nf() -> ?TARGET:next().\n");
    write(`${DEPENDENCY}/ebin/money.app`, "");
    execFileSync("erlc", [
      ...flags,
      "-DTARGET=ids",
      "-o",
      path(`${DEPENDENCY}/ebin`),
      path(source),
    ]);
  };
  compile("+debug_info");
  expect(lines("query", "XC", "--scope=deps")).toEqual(["money:f/0 -> ids:next/0"]);
  compile();
  expect(lines("query", "XC", "--scope=deps")).toEqual(["money:f/0 -> '$M_EXPR':next/0"]);
  rmSync(path(source));
  expect(xref("query", "XC", "--scope=deps")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("neither sources nor debug"),
  });
});

test("an erlang.mk Makefile chooses the checks, what they ignore, and the analysis", () => {
  const Makefile = (checks: string) =>
    `XREF_CHECKS = ${checks}\nXREF_IGNORE = [{till, close, 1}, ids]\ninclude erlang.mk\n`;
  const { found, lines, write } = shop({
    Makefile: Makefile("[exports_not_used, {deprecated_functions, eventually}]"),
  });
  expect(found().filter((each) => each.endsWith("exports_not_used"))).toEqual([
    "apps/shop/src/cart.erl:3 exports_not_used",
    "apps/shop/test/cart_tests.erl:2 exports_not_used",
  ]);
  write("Makefile", Makefile("{module_call, cart}"));
  expect(lines("query")).toEqual(["ids", "lists", "till"]);
});

test("the built-in functions are those of OTP 29", (context) => {
  const script = `
    Beams = filelib:wildcard(code:lib_dir() ++ "/{erts,kernel,stdlib,runtime_tools}-*/ebin/*.beam"),
    [io:format("~s:~s/~b~n", [M, F, A])
     || M <- lists:usort([erlang | [list_to_atom(filename:basename(Beam, ".beam")) || Beam <- Beams]]),
        {F, A} <- M:module_info(exports), erlang:is_builtin(M, F, A)],
    halt().`;
  const env = { ...process.env, ...needsOtp(context, 29) };
  const theirs = execFileSync("erl", ["-noshell", "-eval", script], { env, encoding: "utf8" });
  const ours = [...builtInFunctions(29)].flatMap(([module, ids]) =>
    [...ids].map((id) => `${module}:${id}`),
  );
  expect(ours.sort()).toEqual(theirs.trim().split("\n").sort());
});
