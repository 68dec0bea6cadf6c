import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { functionId, RemoteId } from "../../src/analysis/ids.js";
import { OTP_FACTS } from "../../src/host/otp/otp-facts.js";
import { allSuccessors } from "../../src/lint/rewrite/successors.js";
import { Template } from "../../src/lint/rewrite/template.js";
import { ProjectRun } from "../../src/run/lint/project-run.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { needs } from "../hosts.js";
import { project } from "./project.js";

const filledIn = ({ template }: { template: string }, texts: readonly string[]) =>
  Template.of(template).filled(({ argument }) => texts[argument]);

test("each release from a successor's first on has the functions that it calls", () => {
  for (const [old, successor] of allSuccessors()) {
    const code = filledIn(successor, [..."ABCD"]).replace(/\{A.*\}|".*"|code:lib_dir\(A\)/, "X");
    const [, module, name, list] = /(\w+):(\w+)\(([^)]*)\)/.exec(code) as RegExpExecArray;
    const id = RemoteId.of(module, functionId(name, list ? list.split(",").length : 0));
    expect(OTP_FACTS.releasesWith(id), `${old}`).toEqual(
      OTP_FACTS.releases.filter((release) => release >= successor.since),
    );
  }
});

test("the fix writes each successor as its template has it", () => {
  const entries = [...allSuccessors()].map(([{ module, local }, successor], at) => {
    const names = [..."ABCD"].slice(0, local.arity);
    const head = `f${at}(${names.join(", ")})   ->`;
    const old = `${head} ${module}:${local.name}(${names.join(", ")}).\n`;
    return { old, fixed: `${head} ${filledIn(successor, names)}.\n` };
  });
  const box = project({
    "rebar.config": '{minimum_otp_vsn, "29"}.',
    "src/m.erl": entries.map(({ old }) => old).join(""),
  });
  box.lint("--select=replaced_function_calls", "--fix", "--unsafe-fixes");
  expect(box.read("src/m.erl")).toBe(`-module(m). ${entries.map(({ fixed }) => fixed).join("")}`);
});

test("each safe replacement does what the old call does", (context) => {
  needs(context, "escript");
  const safe = [...allSuccessors()].filter(([, { assumes }]) => assumes === undefined);
  const box = project({});
  const pairs = safe.map(([{ module, local }, successor]) => {
    const names = [..."ABCD"].slice(0, local.arity);
    const old = `${module}:${local.name}(${names})`;
    const funs = [old, filledIn(successor, names)].map((code) => `fun(${names}) -> ${code} end`);
    return `{{${module}, ${local.name}, ${local.arity}}, ${funs}}`;
  });
  const script = join(PROJECT_ROOT, "test/lint/successors.escript");
  const output = execFileSync("escript", [script, `[${pairs}].`], {
    cwd: box.path("."),
    encoding: "utf8",
    input: "",
  });
  const verdicts = output.trim().split("\n");
  expect(verdicts).toHaveLength(safe.length);
  expect(verdicts.filter((each) => !/^(same|absent) /.test(each))).toEqual([]);
  expect(verdicts).toContain("same queue:lait/1");
});

test("an upgrade lists each deprecated or removed call once, and nothing that comes later", async () => {
  const box = project({
    "rebar.config": '{minimum_otp_vsn, "25"}.',
    "src/m.erl": `
a() -> dbg:stop_clear().
b() -> crypto:hmac(sha, <<>>, <<>>).
c() -> slave:stop(n).
d() -> try pg2:create(g) catch error:undef -> ok end.
e() -> file:pid2name(self()).
f() -> lists:zf(fun(_) -> true end, []).`,
  });
  const foundFor = async (target: number) => {
    const { findings } = await new ProjectRun(box.path("."), { config: {}, target }).lint();
    return findings.map(({ line, rule }) => `${line} ${rule.name.split("_")[0]}`).sort();
  };
  const always = ["3 replaced", "4 unavailable", "5 unavailable"];
  expect(await foundFor(25)).toEqual(always);
  expect(await foundFor(29)).toEqual(["2 replaced", ...always, "6 unavailable", "7 replaced"]);
});
