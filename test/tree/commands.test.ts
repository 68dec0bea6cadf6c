import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTree } from "../../src/host/beam/read-tree.js";
import { print } from "../../src/tree/index.js";
import { damagedBeam, sampleBeams } from "../../tools/judge/tree/properties.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs, needsOtp } from "../hosts.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const MODULE = `-module(shop).

-export([total/1]).

-stock({"tea", <<"rice">>, <<5:3>>, #{a => -1.5}, [1 | 2], 123456789012345678901234567890}).

-record(item, {price = 0 :: 0..9 | <<_:_*8>>}).

-spec total([#item{}, ...]) -> T when T :: fun((...) -> 'é ✓').
total(Items) ->
    try
        <<<<(P + 1):8/unit:2>> || #item{price = P} <- Items>>
    catch
        error:_ -> fun lists:sum/1
    end.
`;
const printed = (terms: string) => print(readTree(Buffer.from(terms)));
const erl = (cwd, code) => execFileSync("erl", ["-noshell", "-eval", code], { cwd });

test("parse and print are each other's way back, in the project's style and the file's encoding", () => {
  const latin1 = (text) => Buffer.from(`%% coding: latin-1\n${text}`, "latin1");
  const box = sandbox({ "a.erl": latin1("f()->'é',b."), ".platenrc": '{"indent": 2}' });
  const { stdout } = box.run(["parse", "a.erl"]);
  expect(box.run(["print", "-"], { input: stdout }).bytes).toEqual(
    latin1("f() ->\n  'é',\n  b.\n"),
  );
});

test("after a syntax error, parse prints the tree and exits with 2", () => {
  const { status, stdout, stderr } = sandbox().run(["parse", "-"], { input: "f( ->." });
  expect([status, JSON.parse(stdout).forms[0].type]).toEqual([2, "UnparsedForm"]);
  expect(stderr).toContain("stdin:1:4: syntax error");
});

test("a module is printed from a plain or a compressed .beam, and from its forms", (context) => {
  needs(context, "erl");
  const box = sandbox({ "shop.erl": MODULE });
  erl(
    box.path("."),
    `Build = fun(Name, Options) -> {ok, _, Beam} = compile:file(shop, [binary | Options]), file:write_file(Name, Beam) end,
     Build(plain, [debug_info]), Build(packed, [debug_info, compressed]), Build(bare, []),
     Build(secret, [{debug_info_key, "key"}]), Build(elixir, [{debug_info, {elixir_erl, none}}]),
     {ok, Forms} = epp:parse_file("shop.erl", []),
     file:write_file(terms, unicode:characters_to_binary([io_lib:format("~tp.~n", [F]) || F <- Forms])),
     file:write_file(external, term_to_binary(Forms)), halt().`,
  );
  for (const name of ["plain", "packed", "terms", "external"]) {
    expect(box.run(["print", name])).toMatchObject({ status: 0, stdout: MODULE });
  }
  const reasons = {
    bare: "no debug information",
    secret: "encrypted",
    elixir: "Elixir",
    "shop.erl": "not a BEAM file",
  };
  for (const [name, reason] of Object.entries(reasons)) {
    expect(box.run(["print", name])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(reason),
    });
  }
});

const DOCUMENTED = `-module(kiln).

-feature(compr_assign, enable).

-moduledoc "Fires pots at 1000 °C.".
-moduledoc #{authors => [~"Potter"], since => ~"1.0"}.

-export([fire/1, fire/2, cool/0, vent/1]).

-export_type([pot/0]).

-deprecated([{vent, 1, "use cool/0"}]).

-doc "Any native record.".
-type pot() :: record().

-doc """
Called when the kiln is "hot".
Twice.
""".
-callback hot(Degrees :: integer()) -> ok.

-doc #{equiv => fire(Pots, 1000), since => ~"1.1"}.
fire(Pots) -> fire(Pots, 1000).

-doc """
fire(Pots, Heat)

Fires each pot.
""".
-spec fire([pot()], integer()) -> list().
fire(Ps, H) -> [Fired || P <:- Ps, Fired = {P, H}].

-doc false.
cool() -> ok.

-doc """
vent(Flap)

Lets the heat out.
""".
vent(Flap) when is_atom(Flap) -> ok;
vent(_Other) -> error.
`;

const WITH_MAYBE = "-export([f/1]).\n\nf(X) ->\n    maybe\n        ok ?= X\n    end.\n";

test.for([
  ["its features, its documentation and the type record()", 29, DOCUMENTED],
  ["no feature that is on anyway", 29, `-module(kiln).\n\n${WITH_MAYBE}`],
  ["maybe_expr", 25, `-module(kiln).\n\n-feature(maybe_expr, enable).\n\n${WITH_MAYBE}`],
] as const)("a .beam is printed with %s, from OTP %s", ([, release, source], context) => {
  const env = { ...process.env, ...needsOtp(context, release) };
  const box = sandbox({ "kiln.erl": source });
  execFileSync("erlc", ["+debug_info", "kiln.erl"], { cwd: box.path("."), env });
  expect(box.run(["print", "kiln.beam"])).toMatchObject({ status: 0, stdout: source });
});

test("the documented lines pipe an erl_syntax tree", (context) => {
  needs(context, "erl");
  const box = sandbox();
  const lines = /```erlang\n(.*?)```/s.exec(
    readFileSync(join(PROJECT_ROOT, "docs/tree.md"), "utf8"),
  )[1];
  const input = erl(box.path("."), `Trees = [merl:quote("${MESSY}")], ${lines}`);
  expect(box.run(["print", "-"], { input }).stdout).toBe(TIDY);
});

test("the abstract format of OTP 26 to 29", () => {
  const [x, y] = ["{var,1,'X'}", "{var,1,'Y'}"];
  const pair = (kind) => `{map_field_${kind},1,${x},${y}}`;
  expect(
    [
      `{mc,1,${pair("assoc")},[{m_generate_strict,1,${pair("exact")},${x}}]}`,
      `{lc,1,[${x},${y}],[{zip,1,[{generate_strict,1,${x},${x}},{b_generate_strict,1,{bin,1,[]},${y}}]}]}`,
      `{'maybe',1,[{maybe_match,1,${x},${y}}],{'else',1,[{clause,1,[${x}],[],[${y}]}]}}`,
      `{record,1,{m,r},[{record_field,1,{atom,1,a},{record_field,1,${x},[],{atom,1,b}}}]}`,
      "{attribute,1,native_record,{'R',[{record_field,1,{atom,1,a}}]}}",
      "{attribute,1,import_record,{m,[r]}}",
      "{attribute,1,nominal,{t,{type,1,map,any},[]}}",
      '{attribute,1,doc,"One.\\nTwo."}',
    ].map(printed),
  ).toEqual([
    "#{X => Y || X := Y <:- X}",
    "[X, Y || X <:- X && <<>> <:= Y]",
    "maybe\n    X ?= Y\nelse\n    X -> Y\nend",
    "#m:r{a = X#_.b}",
    "-record #'R'{a}.\n",
    "-import_record(m, [r]).\n",
    "-nominal t() :: map().\n",
    '-doc """\nOne.\nTwo.\n""".\n',
  ]);
});

test("a long list nests deeper than any stack", () => {
  const count = 50_000;
  const text = printed(`${"{cons,1,{nil,1},".repeat(count)}{nil,1}${"}".repeat(count)}.`);
  expect(text.match(/\[\]/g)).toHaveLength(count);
});

test.each([
  [Buffer.from([131, 108, 255, 255, 255, 255, 106]), "cut short"],
  [Buffer.from([131, 80, 255, 255, 255, 255]), "limit of 64 MiB"],
  [
    Buffer.concat([Buffer.from([131, 80, 0, 0, 0, 9]), deflateSync(Buffer.alloc(1 << 20))]),
    "damaged",
  ],
  [Buffer.from([131, 111, 1, 0, 0, 0, 0]), "an integer is longer than the limit"],
  [Buffer.from(`\x83${"h\x01".repeat(600_000)}j`, "latin1"), "nested deeper than the limit"],
  [
    Buffer.from("{function,1,f,0,[{clause,1,[],[],[{oops,1}]}]}."),
    "expected an expression in the abstract format, not {oops,1}",
  ],
  [Buffer.from("[a,\n b c]."), 'line 2, column 4: "c" cannot stand in a term'],
  [Buffer.from('{"type": '), "not valid JSON"],
])("bad input %# gets its reason", (bytes, reason) => {
  expect(() => readTree(bytes)).toThrow(reason);
});

test("a cut or mutated .beam never crashes the reader", (context) => {
  needs(context, "erl");
  fc.assert(damagedBeam(sampleBeams()), { numRuns: 600, seed: 20261222 });
}, 60_000);

test("fmt reads none of the tree's code", () => {
  for (const bundle of ["cli.cjs", "worker.cjs", "index.js"]) {
    expect(readFileSync(join(PROJECT_ROOT, "dist", bundle), "utf8")).not.toMatch(
      /^\/\/ src\/(tree|beam|analysis|project|lint)\//m,
    );
  }
  expect(readFileSync(join(PROJECT_ROOT, "dist/tree.js"), "utf8")).toMatch(/^\/\/ src\/tree\//m);
});

const example = (name, ...args) =>
  spawnSync(process.execPath, [join(PROJECT_ROOT, "examples", name), ...args], {
    encoding: "utf8",
  });

test("the example that highlights links calls and escapes everything", () => {
  const box = sandbox({ "a.erl": `'"><i>'() -> '"><i>'(), length("</pre>"). % <script>\n` });
  const html = example("highlight.mjs", box.path("a.erl")).stdout;
  expect(html).toContain('<b id="&#34;&#62;&#60;i&#62;/0">');
  expect(html.match(/<a href="[^"]*">/g)).toEqual(['<a href="#%22%3E%3Ci%3E%2F0">']);
  expect(html.match(/<\/pre>|<script|<i>/g)).toEqual(["</pre>"]);
});

test("the example that renames changes no other form", () => {
  const shop = (name) =>
    `-module( shop ).\n-export([${name}/1,\n         other/0]).\n\n\n\nother( )->\n\tok.  % kept\n${name}(X) ->\n    X.\n`;
  const box = sandbox({ "shop.erl": shop("total") });
  expect(example("rename.mjs", "shop:total/1", "sum", box.path(".")).status).toBe(0);
  expect(box.read("shop.erl")).toBe(shop("sum"));
});

test("the example that renames finds each mention, and keeps comments", () => {
  const shop = (name) =>
    `-module(shop).\n-export([${name}/1, total/2]).\n\n%% Adds up.\n-spec ${name}(total(a)) -> 0.\n${name}(X) ->\n    fun ${name}/1, % again\n    ?MODULE:${name}(total(X, 1)).\n`;
  const till = (name) => `f() -> {shop:${name}(1), total(1), other:total(1)}.\n`;
  const box = sandbox({ "shop.erl": shop("total"), "till.erl": till("total"), "other.erl": MESSY });
  expect(example("rename.mjs", "shop:total/1", "sum", box.path(".")).status).toBe(0);
  expect(["shop.erl", "till.erl", "other.erl"].map((name) => box.read(name))).toEqual([
    shop("sum"),
    till("sum"),
    MESSY,
  ]);
});
