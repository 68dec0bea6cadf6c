/** Each kind of file, with Erlang's own tools as the judges. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { format } from "../../src/index.js";
import { declaredEncoding } from "../../src/syntax/source/header.js";
import { isExecutable } from "../../tools/project.js";
import { FIXTURES } from "../fixtures/catalogue.js";
import { needs } from "../hosts.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

const fixture = (name) => readFileSync(join(FIXTURES, "damage", name));
const evaluate = (code) => [
  "erl",
  "-noshell",
  "-eval",
  `io:format("~w", [begin ${code} end]), halt().`,
];

/** Formats the file, and returns what the command printed both before and after. */
function sameResult(context, name, content, [program, ...args], flags = [], others = {}) {
  needs(context, program);
  const box = sandbox({ [name]: content, ...others });
  const run = () => execFileSync(program, args, { cwd: box.path("."), encoding: "utf8" });
  const before = run();
  expect(box.fmt(...flags, name).status).toBe(0);
  expect(run()).toBe(before);
  expect(box.fmt("--check", ...flags, name).status).toBe(0);
  return before;
}

describe("escripts", () => {
  test.for([
    ["blank_first_line.escript", "hi\n"],
    ["prose_on_line_1.escript", "hi\n"],
    ["pragma_on_line_1.escript", "hi\n", "--delete-pragma"],
    ["pragma_on_line_1.escript", "hi\n", "--insert-pragma"],
    ["prose_on_line_1.escript", "hi\n", "--insert-pragma"],
    ["coding_on_line_3.escript", "[233]\n"],
    ["coding_on_line_4.escript", "[233]\n"],
    ["coding_below_header.escript", "[233]\n", "--style=steamroller"],
  ])("%s prints %j", ([name, output, ...flags], context) => {
    expect(sameResult(context, name, fixture(name), ["escript", name], flags)).toBe(output);
  });

  test.for(['{archive, [{"m.beam", Beam}], []}', "{beam, Beam}"])(
    "one that holds %s is passed over",
    (body, context) => {
      needs(context, "erl");
      const box = sandbox({ "m.erl": "-module(m).\n" });
      const [erl, ...args] = evaluate(`{ok, _, Beam} = compile:file(m, [binary]),
        [escript:create(F, [shebang, {emu_args, "+A1"}, ${body}]) || F <- ["a.escript", "tool"]]`);
      execFileSync(erl, args, { cwd: box.path(".") });
      const before = box.read("tool", "latin1");
      expect(box.fmt("a.escript", "tool")).toMatchObject({
        status: 0,
        stderr: "2 files unchanged\n",
      });
      expect([box.read("a.escript", "latin1"), box.read("tool", "latin1")]).toEqual([
        before,
        before,
      ]);
    },
  );
});

describe("grammars", () => {
  const generate = (tool, name) => `{ok, Erl} = ${tool}:file(${name}), {ok, M, Beam} =
    compile:file(Erl, [binary]), code:load_binary(M, Erl, Beam)`;

  test("a lexer reads the same tokens", (context) => {
    const judge = evaluate(`${generate("leex", "digits")}, digits:string("5")`);
    expect(sameResult(context, "digits.xrl", fixture("digits.xrl"), judge)).toBe(
      "{ok,[{digit,1}],1}",
    );
  });

  test("a parser builds the same tree", (context) => {
    const judge = evaluate(
      `${generate("yecc", "sums")}, sums:parse([{int,1,2}, {'+',1}, {int,1,3}])`,
    );
    expect(sameResult(context, "sums.yrl", fixture("sums.yrl"), judge)).toBe("{ok,{add,2,3}}");
  });

  const GRAMMAR = "Nonterminals  a.\r\n\r\nErlang code.\r\n";

  test("diagnostics and ranges count the lines of the whole file", () => {
    const text = `${GRAMMAR}f( )->1.\r\ng( )->2.\r\nh( ->\r\n`;
    const filepath = "a.yrl";
    expect(format(text, { filepath }).diagnostics).toMatchObject([{ line: 6, column: 4 }]);
    expect(format(text, { filepath, range: { from: 1, to: 2 } }).text).toBe(text);
    expect(format(text, { filepath, range: { from: 5, to: 5 } }).text).toBe(
      text.replace("g( )->2", "g() -> 2"),
    );
  });

  test("standard input needs no name", () => {
    const { stdout } = sandbox().run(["fmt", "-"], { input: fixture("sums.yrl") });
    expect(stdout).toBe(fixture("sums.default.yrl").toString());
  });

  test("the comments at the top can opt out, or set options", () => {
    const formatUnder = (comment) =>
      format(`${comment}\r\n${GRAMMAR}f()->a,b.`, { filepath: "a.yrl" });
    expect(formatUnder("% @noformat").text).toContain("f()->a,b.");
    expect(formatUnder("% @format #{indent => 1}.").text).toContain("\r\n a,\r\n b.");
  });

  test("--restore gives unedited code its text back", () => {
    const box = sandbox({ "a.yrl": `${GRAMMAR}f( )->1.\r\n` });
    box.git("init");
    box.git("add", ".");
    box.fmt("a.yrl");
    expect(box.fmt("--restore", "a.yrl").status).toBe(0);
    expect(box.read("a.yrl")).toBe(`${GRAMMAR}f( )->1.\r\n`);
  });
});

describe("encodings", () => {
  test("coding: latin1 is UTF-8", (context) => {
    const name = "coding_without_hyphen";
    const judge = evaluate(`compile:file(${name}), ${name}:f()`);
    expect(sameResult(context, `${name}.erl`, fixture(`${name}.erl`), judge)).toBe("[224,1]");
  });

  test("epp reads each declaration as we do", (context) => {
    needs(context, "erl");
    const headers = [
      ...[
        "latin1",
        "latin-1",
        "Latin-1-unix",
        "latin-15",
        "latin-1_x",
        "utf8",
        "UTF-8",
        "",
        "\tutf-8",
      ].map((name) => `%% coding: ${name}\n`),
      "%% coding = latin-1",
      "%% coding\t: latin-1",
      "%% Coding: latin-1",
      "%% coding: ascii\n%% coding: latin-1",
      "%% encoding is fine, encoding:latin-1",
      "coding: latin-1",
      'f() -> "%". coding: latin-1',
      "%\r coding: latin-1",
      "\n% coding: latin-1",
      "\n\n% coding: latin-1",
      `%${" ".repeat(490)}coding: latin-1\n`,
      `%${" ".repeat(500)}coding: latin-1\n`,
    ];
    const box = sandbox(Object.fromEntries(headers.entries()));
    const [erl, ...args] = evaluate(
      `[epp:read_encoding(integer_to_list(N)) || N <- lists:seq(0, ${headers.length - 1})]`,
    );
    const ours = headers.map((text) => declaredEncoding(Buffer.from(text), "module") ?? "none");
    expect(`[${ours.join().replaceAll("-", "")}]`).toBe(
      `${execFileSync(erl, args, { cwd: box.path(".") })}`,
    );
  });

  test("a file that mixes UTF-8 and Latin-1 loses no byte", () => {
    const bytes = Buffer.concat([Buffer.from("% \xe9\n", "latin1"), Buffer.from("f()->[$à,1].\n")]);
    const box = sandbox({ "a.erl": bytes });
    expect(box.fmt()).toMatchObject({ status: 2, stderr: expect.stringContaining("mixes UTF-8") });
    expect(box.read("a.erl", "latin1")).toBe(bytes.toString("latin1"));
  });
});

// Nearly all of its time is relx's, so once is enough.
test.skipIf(isExecutable)("relx writes the same terms from a template", (context) => {
  needs(context, "rebar3");
  // The first stays as it is written. One release takes them all, since each takes long to make.
  const styles = [undefined, [], ["--style=otp", "--paper=20"], ["--style=steamroller"]];
  const overlays = styles.map((_, at) => `{template, "${at}/sys.config", "out${at}.config"}`);
  const box = sandbox({
    "vars.config": "{port, 80}.\n",
    "src/kiln.app.src":
      '{application, kiln, [{description, ""}, {vsn, "1"}, {applications, [kernel, stdlib]}]}.\n',
    "rebar.config": `{relx, [{release, {kiln, "1"}, [kiln]}, {mode, dev}, {overlay_vars, "vars.config"},
      {overlay, [${overlays}]}]}.`,
  });
  for (const [at, flags] of styles.entries()) {
    box.write(`${at}/sys.config`, fixture("template.sys.config"));
    if (flags) expect(box.fmt(...flags, `${at}/sys.config`).stderr).toBe("1 file formatted\n");
  }
  const options = { cwd: box.path("."), env: { ...process.env, HOME: box.path("home") } };
  expect(spawnSync("rebar3", ["release"], options).status).toBe(0);
  for (const at of styles.keys()) {
    const [erl, ...args] = evaluate(`file:consult("_build/default/rel/kiln/out${at}.config")`);
    expect(`${execFileSync(erl, args, options)}`).toBe(
      "{ok,[[{kiln,[{port,80},{pair,{{a},b}},{nest,{{one,1},{two,2}}}]}]]}",
    );
  }
});

describe("a file whose name does not say", () => {
  test.each([
    ["a.app", "{application,a,[]}.\n"],
    ["a.appup", '{"1",[],[]}.\n'],
    ["a.rel", "{release,{a,b}}.\n"],
    ["test.spec", "{suites,a,all}.\n"],
    ["a.schema", "{translation,a,fun(C)->C end}.\n"],
    ["dev.config", "[{a,b}].\n"],
    ["a.app.src.script", "A=CONFIG,A.\n"],
    ["tool", `#!/usr/bin/env escript\n${MESSY}`],
  ])("%s is formatted if named or listed, but is not searched for", (name, content) => {
    const box = sandbox({ [name]: content, "a.erl": TIDY });
    expect(box.listed()).toEqual([]);
    expect(box.listed(name)).toEqual([name]);
    box.write(".platenrc", JSON.stringify({ files: [name] }));
    expect(box.fmt()).toMatchObject({ status: 0, stderr: "1 file formatted\n" });
  });

  test.each([
    ["notes.md", fixture("notes.md"), 2],
    ["title.md", "Title\n=======\n\nre-fire.\n", 2],
    ["a.spec", "Name: kiln.\nSummary: It fires pots.\n\n%description\nre-fire.\n", 2],
    ["run.sh", "#!/bin/sh\necho  one two.\nre-fire.\n", 2],
    ["latin.txt", Buffer.from("caf\xe9 au lait.\nre-fire.\n", "latin1"), 2],
    ["word.txt", "re-fire.\n", 0],
  ])("%s gets one message, and stays", (name, content, status) => {
    const box = sandbox({ [name]: content });
    const run = box.fmt("--reporter=json", name);
    expect(JSON.parse(run.stdout).files[0].diagnostics).toMatchObject([{ code: "not-erlang" }]);
    expect([run.status, box.read(name, "latin1")]).toEqual([status, content.toString("latin1")]);
  });
});

describe("conflict markers", () => {
  const CONFLICT = "<<<<<<< ours\n{a,1}.\n=======\n{a,2}.\n>>>>>>> theirs\n";

  test.each([
    ["a.erl", fixture("merge_conflict.erl").toString()],
    ["a.erl", `${MESSY}f() ->\n    ?A\n>>>>>>> theirs\n    .\n`],
    ["a.erl", `${MESSY}-define(A,\n${CONFLICT.replaceAll(".", "")}).\n`],
    ["a.erl", `${MESSY}% platen:ignore-begin\n${CONFLICT}`],
    ["a.erl", (MESSY + CONFLICT).replaceAll("\n", "\r\n")],
    ["a.yrl", `${CONFLICT}Erlang code.\n${MESSY}`],
    ["dev.config", `{b,{{x}}}.\n${CONFLICT}`],
  ])("are an error, and %s stays (%#)", (name, content) => {
    const box = sandbox({ [name]: content });
    for (const flags of [["--check"], []]) {
      const { status, stderr } = box.fmt(...flags, name);
      expect([status, stderr]).toEqual([2, expect.stringContaining("merge conflict")]);
    }
    expect(box.read(name)).toBe(content);
  });

  test("a banner is no marker", () => {
    expect(format(`${"=".repeat(40)}\n${TIDY}`).diagnostics).toMatchObject([{ code: "syntax" }]);
  });

  test("inside a string they are its content", () => {
    expect(format(`f() ->\n    "\n${CONFLICT}".\n`).diagnostics).toEqual([]);
  });
});
