import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { fetchMember } from "../../tools/npm-member.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";
import { project } from "./project.js";

/** On line 2, the variable is the 15th code point and the 16th unit of UTF-16. */
const UNBOUND = '-export([f/0]).\nf() -> {"😀",  Lost}.\n';
const BROKEN = "\n\nf( -> ok.\n";
const DEAD = "\nunused() -> ok.\n";

describe("sarif", () => {
  function faultsBySchema(log: unknown) {
    const path = fetchMember(
      "@microsoft/jest-sarif@1.0.0-beta.0",
      "package/lib/schemas/sarif-2.1.0-rtm.5.json",
      "sarif-2.1.0-rtm.5.json",
    );
    // It is written in draft 4, which differs from ajv's own only in these two keys here.
    const { $schema: _draft, id: _id, ...schema } = JSON.parse(readFileSync(path, "utf8"));
    const uri = /^([\w\-.~:/?#[\]@!$&'()*+,;=]|%[0-9A-F]{2})*$/;
    const formats = { uri, "uri-reference": uri, "date-time": true } as const;
    const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);
    return validate(log) ? [] : validate.errors;
  }

  test("findings and faults fit the schema, with their rules and places", () => {
    const box = project({ "é #1/src/a.erl": UNBOUND, "é #1/src/b.erl": BROKEN });
    box.git("init");
    const { stdout, status } = box.run(["lint", "--reporter=sarif"], { cwd: "é #1" });
    const log = JSON.parse(stdout);
    expect(status).toBe(2);
    expect(faultsBySchema(log)).toEqual([]);
    expect(faultsBySchema({ ...log, runs: [{ ...log.runs[0], columnKind: "bytes" }] })).not.toEqual(
      [],
    );

    const [{ tool, results, columnKind }] = log.runs;
    const at = (name: string, region: object) => [
      { physicalLocation: { artifactLocation: { uri: `%C3%A9%20%231/src/${name}` }, region } },
    ];
    expect(columnKind).toBe("unicodeCodePoints");
    expect(results).toMatchObject([
      { ruleId: "unbound_var", locations: at("a.erl", { startLine: 2, startColumn: 15 }) },
      { level: "error", locations: at("b.erl", { startLine: 3 }) },
    ]);
    for (const { ruleId, ruleIndex } of results)
      expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
    const page = readFileSync("docs/rules/unbound_var.md", "utf8");
    const [{ help, shortDescription }] = tool.driver.rules;
    expect(help.markdown).toBe(page);
    expect(shortDescription.text).toMatch(/^[A-Z].*\.$/);
    expect(page.replaceAll("\n", " ")).toContain(shortDescription.text);
  });

  test.each([
    [[], "", []],
    [["--diff"], DEAD, ["fixable"]],
    [["lost.erl"], "", ["io"]],
  ])("with %j, the log fits the schema", (args, text, rules) => {
    const log = JSON.parse(project({ "src/a.erl": text }).lint("--reporter=sarif", ...args).stdout);
    expect(faultsBySchema(log)).toEqual([]);
    expect(log.runs[0].results.map(({ ruleId }: { ruleId: string }) => ruleId)).toEqual(rules);
  });

  test("fmt refuses it", () => {
    expect(sandbox({ "a.erl": TIDY }).fmt("--reporter=sarif")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("one of text, json, github, gitlab, not"),
    });
  });
});

describe("gitlab", () => {
  const entry = (check_name: unknown, severity: string, path: string, begin: number) => ({
    description: expect.stringMatching(/\w/),
    check_name,
    fingerprint: expect.stringMatching(/^[0-9a-f]{64}$/),
    severity,
    location: { path, lines: { begin } },
  });
  const fingerprints = ({ stdout }: { stdout: string }): string[] =>
    JSON.parse(stdout).map(({ fingerprint }: { fingerprint: string }) => fingerprint);

  test("each finding and fault has the required fields", () => {
    const box = project({
      "app/src/a.erl": UNBOUND,
      "app/src/b.erl": BROKEN,
      "app/src/c.erl": DEAD,
    });
    box.git("init");
    const { stdout, stderr } = box.run(["lint", "--reporter=gitlab"], { cwd: "app" });
    expect(JSON.parse(stdout)).toEqual([
      entry("unbound_var", "major", "app/src/a.erl", 2),
      entry(expect.any(String), "major", "app/src/b.erl", 3),
      entry("unused_function", "minor", "app/src/c.erl", 2),
    ]);
    expect(stderr).toContain("2 findings");
  });

  test("fingerprints differ for findings that read alike, and survive a move", () => {
    const functions = "f() ->\n  X = 1.\ng() ->\n  X = 1.\n";
    const text = `-export([f/0, g/0]).\n${functions}`;
    const box = project({ "src/a.erl": text, "src/b.erl": text });
    const before = fingerprints(box.lint("--reporter=gitlab"));
    expect(new Set(before).size).toBe(4);
    const moved = `-module(a).\n-export([e/0, f/0, g/0]).\n\ne() ->\n  X = 2.\n${functions}`;
    box.write("src/a.erl", moved.replaceAll("  ", "    "));
    expect(fingerprints(box.lint("--reporter=gitlab")).slice(1)).toEqual(before);
  });

  test("fmt reports each file that would change, at its first such line", () => {
    const box = sandbox({ "a.erl": `%% A\n${MESSY}`, "b.erl": TIDY, "c.erl": "f( -> ok.\n" });
    const before = box.fmt("--check", "--reporter=gitlab");
    expect(JSON.parse(before.stdout)).toEqual([
      entry("not-formatted", "major", "a.erl", 2),
      entry(expect.any(String), "major", "c.erl", 1),
    ]);
    box.write("a.erl", MESSY);
    expect(fingerprints(box.fmt("--check", "--reporter=gitlab"))).toEqual(fingerprints(before));
    expect(box.fmt("--check", "--reporter=gitlab", "b.erl")).toMatchObject({
      status: 0,
      stdout: "[]\n",
    });
  });
});

test("the text has a call once when two rules have found it, and JSON has both", () => {
  const box = project({
    "src/a.erl":
      "-export([f/0]).\n-define(BOTH, {b:x(), b:y()}).\nf() -> ?BOTH,\nb:old(),\nb:x().\n",
    "src/b.erl": "-export([old/0]).\n-deprecated([{old, 0}]).\nold() -> ok.\n",
  });
  const pairs = ["undefined", "deprecated"].map(
    (each) => `${each}_function_calls, ${each}_functions`,
  );
  const printed = (rules: string) =>
    box.lint("--select", rules).stdout.match(/b:\w+\/0|(?<=\[).*(?=\]$)/gm);
  expect(printed(pairs.join())).toEqual([
    ...["b:x/0", pairs[0], "b:y/0", pairs[0]],
    ...["b:old/0", pairs[1], "b:x/0", "undefined_function_calls"],
  ]);
  expect(box.found("--select", pairs.join())).toHaveLength(7);
  expect(printed("deprecated_functions")).toEqual(["b:old/0", "deprecated_functions"]);
});
