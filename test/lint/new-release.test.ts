/** Holds the rules for what changed between OTP 25 and 29 against both compilers. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RULES } from "../../src/lint/rules.js";
import { pathWithRelease } from "../../tools/erlang-releases.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { sandbox } from "../sandbox.js";
import { project } from "./project.js";

const OLDEST = '{minimum_otp_vsn, "25"}.\n';
const PATHS = { 25: pathWithRelease(25), 29: pathWithRelease(29) };

/** What OTP 29 says where each rule reports. */
const MESSAGES = {
  bif_clash: /redefined_bif|redefine_bif/,
  call_in_condition: /\{bad,'if'\}/,
  compr_assign: /compr_assign/,
  deprecated_callback: /deprecated_callback/,
  exported_var: /exported_var/,
  format_modifiers: /format_error/,
  number_before_name: /\{illegal,(integer|float)\}/,
  redefined_builtin_type: /redefine_builtin_type/,
  shadowed_map_clause: /nomatch,\{shadow/,
  singleton_typevar: /singleton_typevar/,
  unsafe_function: /\{unsafe,/,
  update_literal: /update_literal/,
};

const WITH_SAFE_FIX = [
  "bif_clash",
  "caret_escape",
  "compr_assign",
  "number_before_name",
  "redefined_builtin_type",
  "string_concat",
];

function inputOf(rule: string) {
  const input = readFileSync(join(PROJECT_ROOT, `fixtures/rules/${rule}.txt`), "utf8");
  const files = Array.from(input.matchAll(/^=== (\S+)\n((?:(?!=== ).*\n)*)/gm), (each) =>
    each.slice(1),
  );
  const box = sandbox({ "rebar.config": OLDEST, ...Object.fromEntries(files) });
  const erlang = (release: 25 | 29, ...args: string[]) =>
    execFileSync("escript", [join(PROJECT_ROOT, "test/lint/new-release.escript"), ...args], {
      cwd: box.path("."),
      env: { ...process.env, PATH: PATHS[release] },
      encoding: "utf8",
    });
  return { box, erlang, files };
}

describe.skipIf(!PATHS[25] || !PATHS[29])("against OTP 25 and 29", () => {
  test.each(Object.entries(MESSAGES))(
    "%s reports the lines that are new to 29",
    (rule, message) => {
      const { erlang, files } = inputOf(rule);
      const modules = files.map(([path]) => path).filter((path) => path.endsWith(".erl"));
      const linesIn = (release: 25 | 29) =>
        erlang(release, "messages", ...modules)
          .split("\n")
          .flatMap((each) => (message.test(each) ? each.split(" ")[0] : []));
      const marked = files.flatMap(([path, text]) =>
        text
          .split("\n")
          .flatMap((line, at) => (line.includes("% found") ? `${path}:${at + 1}` : [])),
      );
      expect(linesIn(25)).toEqual([]);
      expect(new Set(linesIn(29))).toEqual(new Set(marked));
    },
  );

  test.each(WITH_SAFE_FIX)("after %s, both accept the module and it does what it did", (rule) => {
    const { box, erlang } = inputOf(rule);
    const run = (release: 25 | 29) => erlang(release, "run", "src/kiln.erl");
    const messages = (release: 25 | 29) => erlang(release, "messages", "src/kiln.erl");
    const [result, known] = [run(25), messages(25)];
    expect(messages(29)).not.toBe(known);
    box.run(["upgrade"]);
    expect([run(25), run(29)]).toEqual([result, result]);
    expect([messages(25), messages(29)]).toEqual([known, known]);
  });

  test("changed_call reports in just those functions whose outcomes differ", () => {
    const { erlang, files } = inputOf("changed_call");
    const outcomesIn = (release: 25 | 29) =>
      erlang(release, "outcomes", "src/kiln.erl").split("\n");
    const old = outcomesIn(25);
    const differing = outcomesIn(29).flatMap((each) =>
      old.includes(each) ? [] : each.split(" ")[0],
    );
    const marked = files[0][1]
      .split(/^(?=\w+\()/m)
      .flatMap((form) => (form.includes("% found") ? form.split("(")[0] : []));
    expect(differing.sort()).toEqual(marked.sort());
  });

  test("after singleton_typevar, OTP 29 refuses only what has no fix", () => {
    const { box, erlang } = inputOf("singleton_typevar");
    box.run(["upgrade"]);
    const lines = box.read("src/kiln.erl").split("\n");
    const left = lines.flatMap((line, at) => (line.includes("there is no fix") ? at + 1 : []));
    expect(erlang(29, "messages", "src/kiln.erl")).toBe(
      left.map((line) => `src/kiln.erl:${line} {singleton_typevar,'Pot'}\n`).join(""),
    );
  });
});

describe.each([
  ["mended", 0],
  ["listed", 1],
])("a module of fixtures/upgrade/%s", (folder, status) => {
  const home = join(PROJECT_ROOT, "fixtures/upgrade", folder);
  test.each(readdirSync(home))(`%s ends with exit code ${status}`, (name) => {
    const text = readFileSync(join(home, name), "utf8");
    const box = sandbox({ "rebar.config": OLDEST, [`src/${name}`]: text });
    expect(box.run(["upgrade"]).status).toBe(status);
    expect(box.read(`src/${name}`) !== text).toBe(folder === "mended");
  });
});

test("three quotes that end a line are reported only where OTP 26 may read them", () => {
  const text = 'text() -> """\n    wet\n    """.\n';
  const found = (oldest: number, above = "") =>
    project({
      "rebar.config": `{minimum_otp_vsn, "${oldest}"}.`,
      "src/a.erl": `\n${above}${text}`,
    }).found("--select", "string_concat");
  expect(found(26)).toEqual(["src/a.erl:2 string_concat"]);
  expect(found(27)).toEqual([]);
  expect(found(26, "-moduledoc false.\n")).toEqual([]);
});

test("--to leaves out what a later release brings", () => {
  const box = project({
    "rebar.config": OLDEST,
    "src/graph.erl":
      "-export([f/1]).\n-type record() :: a.\nf(X) -> is_record(X).\nis_record(X) -> X.\n",
  });
  expect(box.run(["upgrade", "--to", "28"])).toMatchObject({ status: 0, stdout: "" });
  expect(box.read("src/graph.erl")).not.toContain("-compile");
  expect(box.run(["upgrade"]).stdout).toContain("[otp_module_name]");
  expect(box.read("src/graph.erl").match(/^-compile/gm)).toHaveLength(2);
});

test("a key that an application's env has twice is left for the user", () => {
  const { status, stdout } = inputOf("duplicate_setting").box.run(["upgrade"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^src\/kiln.app.src:4:5: .*\[duplicate_setting\]$/m);
});

test("--to 28 leaves out the calls that change in 29", () => {
  const { box } = inputOf("changed_call");
  const { stdout } = box.run(["upgrade", "--to", "28", "--select", "changed_call"]);
  expect(stdout.match(/Warning: from OTP \d+/g)).toEqual(Array(2).fill("Warning: from OTP 28"));
});

test("the page on upgrading names each of its rules", () => {
  const page = readFileSync(join(PROJECT_ROOT, "docs/upgrade.md"), "utf8");
  const missing = RULES.filter(
    ({ name, upgrade }) => upgrade && !page.includes(`(rules/${name}.md)`),
  );
  expect(missing.map(({ name }) => name)).toEqual([]);
});
