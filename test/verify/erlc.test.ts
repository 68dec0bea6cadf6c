import { readdirSync } from "node:fs";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { startErlcJudge } from "../../src/run/verify/erlc-judge.js";
import { Verifier } from "../../src/run/verify/verifier.js";
import { needs, needsOtp } from "../hosts.js";
import { MESSY, messy, sandbox, TIDY } from "../sandbox.js";

beforeEach((context) => needs(context, "escript"));

vi.setConfig({ testTimeout: 60_000 });

const HERE = '-include("here.hrl").\n';
const LEXER = "Definitions.\nRules.\n[0-9] : skip_token.\nErlang code.\n";

test("tells a changed program from a changed layout", async () => {
  const box = sandbox({ "include/here.hrl": "-define(HERE, {?FILE, ?LINE}).\n", "src/b.erl": "" });
  const judge = await startErlcJudge({ includes: [], defines: [] });
  onTestFinished(() => judge.close());
  const cases = [
    ["verified", "a.erl", `${HERE}f()->{?HERE,?LINE}.`, `\n${HERE}f() ->\n{?HERE,\n?LINE}.`],
    ["verified", "a.erl", '-file("a.yrl",9).\nf()->?LINE.', '\n-file("a.yrl", 9).\n\nf()->?LINE.'],
    ["verified", "a.erl", "-module a.", "-module(a)."],
    ["verified", "a.hrl", "-record(r,{m=?MODULE}).", "-record(r, {m = ?MODULE})."],
    ["verified", "run", "#!/bin/escript\nmain(_)->ok.", "#!/bin/escript\nmain(_) -> ok."],
    ["verified", "sys.config", "[{a,1}].", "[{a, 1}]."],
    ["verified", "rebar.config.script", "A=CONFIG,A.", "A = CONFIG,\nA."],
    ["different", "a.erl", "f() -> (1 + 2) * 3.", "f() -> 1 + 2 * 3."],
    ["different", "a.erl", "f() -> ?LINE.", "f() -> 1."],
    ["different", "a.erl", "f() -> {?LINE, 1}.", "f() ->\n{?LINE, 2}."],
    ["different", "a.erl", '-file("a.yrl", 9).', '-file("a.yrl", 8).'],
    ["different", "a.erl", "f() -> 1. g() -> 2.", "f() -> 1."],
    ["different", "a.erl", "f() -> 1.", "f() -> 1"],
    ["different", "a.erl", "-ifdef(X). f() -> 1. -endif.", "-ifdef(X). f() -> 2. -endif."],
    ["different", "a.hrl", "-define(A, (1 + 2)).", "-define(A, 1 + 2)."],
    ["different", "run", "#!/bin/escript\nmain(_) -> ok.", "#!/bin/sh\nmain(_) -> ok."],
    ["different", "sys.config", "[{a, 1}].", "[{a, 1.0}]."],
    ["different", "a.escript", "\nmain(_) -> ok.\n", "main(_) -> ok.\n\n"],
    ["different", "run", "#!x\n\n\n%%! +A1\nf() -> 1.", "#!x\n\n%%! +A1\nf() -> 1."],
    [
      "different",
      "run",
      "#!x\n\n\n% coding: latin-1\nf() -> 1.",
      "#!x\n\n% coding: latin-1\nf() -> 1.",
    ],
    ["verified", "a.escript", "some prose\nmain(_)->ok.", "some prose\nmain(_) -> ok."],
    ["verified", "a.xrl", `${LEXER}f()->1.`, `${LEXER}f() ->\n    1.`],
    ["different", "a.xrl", LEXER, LEXER.replace("0-9", "0-8")],
    ["not-verified", "a.erl", "f()->?UNKNOWN.", "f() -> ?UNKNOWN."],
    ["not-verified", "a.erl", '-include("no.hrl").', '-include("no.hrl").\n'],
  ];
  for (const [verdict, name, before, after] of cases) {
    const path = box.path(`src/${name}`);
    const judgement = await judge.compare(path, Buffer.from(before), Buffer.from(after));
    expect(judgement, before).toMatchObject({ verdict });
  }
});

test("a file whose output is wrong is an error and stays as it was", async () => {
  const box = sandbox(messy("a.erl"));
  const erlc = await startErlcJudge({ includes: [], defines: [] });
  const wrong = Buffer.from("f(X) -> X - 1.\n");
  const compare = (path: string, before: Uint8Array) => erlc.compare(path, before, wrong);
  const verifier = new Verifier(new Map([["erlc", { ...erlc, compare }]]));
  onTestFinished(() => verifier.close());
  const path = box.path("a.erl");
  const job = { path, realPath: path, size: 0, options: {}, action: "write" as const };
  const results = await verifier.runJobs([job, { ...job, destination: box.path("b") }], () => {});
  const problems = [{ severity: "error", message: expect.stringContaining("the function f/1") }];
  const failed = { status: "failed", verdicts: { erlc: "different" }, problems };
  expect(results).toMatchObject([failed, failed]);
  expect([box.read("a.erl"), box.read("b")]).toEqual([MESSY, MESSY]);
});

test("-I and -D decide whether a file can be verified", () => {
  const source = `${HERE}-if(?X =:= 1).\nf( )->?Y.\n-endif.\n`;
  const box = sandbox({ "a.erl": source, "far/here.hrl": "", "tmp/kept": "" });
  const report = JSON.parse(box.fmt("-c", "--verify=erlc", "--reporter=json", "a.erl").stdout);
  expect(report.files[0].verdicts).toEqual({ erlc: "not-verified" });
  expect(report.summary).toMatchObject({ warnings: 1, verification: { notVerified: 1 } });

  const args = ["fmt", "--verify=erlc", "-Ifar", "-DX=1", "-D", "Y", "a.erl"];
  const { stderr } = box.run(args, { variables: { TMPDIR: box.path("tmp") } });
  expect(stderr).toBe("1 file formatted, 1 verified\n");
  expect(box.read("a.erl")).toContain("f() -> ?Y.");
  expect(readdirSync(box.path("tmp"))).toEqual(["kept"]);
});

test("verifies standard input", () => {
  const run = (input: string) => sandbox().run(["fmt", "--verify=erlc", "-"], { input });
  expect(run(MESSY)).toMatchObject({ status: 0, stdout: TIDY, stderr: "" });
  expect(run("f( )->?A.\n").stderr).toContain("not verified by erlc: undefined macro 'A'");
});

test("refuses to start without Erlang, or with a bad flag", () => {
  const box = sandbox(messy("a.erl"));
  const { status, stderr } = box.run(["fmt", "--verify=erlc"], { variables: { PATH: "" } });
  expect([status, stderr]).toEqual([2, expect.stringContaining("escript on the PATH")]);
  expect(box.fmt("--verify=erlc", "-DX={").stderr).toContain("no Erlang term");
  expect(box.fmt("-Iinclude").stderr).toContain("need --verify erlc");
  expect(box.fmt("--verify=gcc").stderr).toContain("must be erlc or tree-sitter");
  expect(box.read("a.erl")).toBe(MESSY);
});

test("verifies a module whose documentation is in a file, there or not", (context) => {
  const variables = needsOtp(context, 29);
  const module = (name: string) => `-module(${name}).\n-moduledoc({file,"${name}.md"}).\nf()->1.\n`;
  const box = sandbox({ "a.erl": module("a"), "a.md": "About a.", "b.erl": module("b") });
  const { stderr } = box.run(["fmt", "--verify=erlc"], { variables });
  expect(stderr).toBe("2 files formatted, 2 verified\n");
});
