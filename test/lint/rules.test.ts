import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RULES } from "../../src/lint/rules.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { checkAnnotated } from "./annotated.js";
import { project } from "./project.js";

const PAGES = join(PROJECT_ROOT, "docs/rules");

const INPUTS = join(PROJECT_ROOT, "fixtures/rules");
const NAMES = RULES.map(({ name }) => name);
const ORIGINS = { erl_lint: "erl_lint", xref: "xref", hank: "Hank", platen: "Platen" };

test("each rule has a page and a test input, and nothing else has", () => {
  expect(readdirSync(PAGES).sort()).toEqual(NAMES.map((name) => `${name}.md`).sort());
  expect(readdirSync(INPUTS).sort()).toEqual(NAMES.map((name) => `${name}.txt`).sort());
});

test("the manual's table lists the rules", () => {
  const rows = Object.entries(ORIGINS).map(([origin, title]) => {
    const links = (isDefault: boolean) =>
      RULES.filter((rule) => rule.origin === origin && rule.isDefault === isDefault)
        .map(({ name }) => `[\`${name}\`](rules/${name}.md)`)
        .join(", ");
    return `| ${title} | ${links(true)} | ${links(false)} |\n`;
  });
  const path = join(PAGES, "../lint.md");
  const manual = readFileSync(path, "utf8");
  const updated = manual.replace(/(^\| erl_lint \|.*\n)(\|.*\n)*/m, rows.join(""));
  if (process.env.UPDATE_FIXTURES) writeFileSync(path, updated);
  expect(readFileSync(path, "utf8")).toContain(rows.join(""));
});

test.each(NAMES)("%s finds what its input marks, and fixes it as shown", (name) => {
  const input = readFileSync(join(INPUTS, `${name}.txt`), "utf8");
  expect(checkAnnotated(input, "--select", name)).not.toEqual([]);
});

test.each(NAMES)("%s finds what its page marks", (name) => {
  const page = readFileSync(join(PAGES, `${name}.md`), "utf8");
  const files = [...page.matchAll(/^```erlang\n%% (\S+)\n(.*?)^```/gms)];
  const box = project({});
  for (const [, path, text] of files) box.write(path, text);
  const marked = files.flatMap(([, path, text]) =>
    text.split("\n").flatMap((line, at) => (line.endsWith("% found") ? `${path}:${at + 1}` : [])),
  );
  const places = name.endsWith("_hrls") ? [`${files[0][1]}:1`] : marked;
  const rules = name === "unused_ignores" ? `${name},unused_vars` : name;
  expect(places).toHaveLength(1);
  expect([...new Set(box.found("--select", rules))]).toEqual([`${places[0]} ${name}`]);
  if (name === "unsafe_var") expect(box.lint("--explain", name).stdout).toBe(page);
});

test("a macro without end, and a syntax error, are faults of the file", () => {
  const box = project({
    "broken.erl": "-export([f/0]).\nf() -> g(, ).\ng() -> ok.",
    "endless.erl": "-export([f/0]).\n-define(A, ?B).\n-define(B, ?A).\nf() -> ?A.",
    "growing.erl": "-export([f/0]).\n-define(A(X), ?A({X, X})).\nf() -> ?A(1).",
  });
  expect(box.found()).toEqual([
    "broken.erl:2 syntax",
    "endless.erl:4 limit",
    "growing.erl:3 limit",
  ]);
});

test("CONTRIBUTING.md shows the files of the rule that it adds", () => {
  const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), "utf8");
  const indented = (text: string) => text.replace(/^(?=.)/gm, "   ");
  for (const path of ["src/lint/rules/obsolete-guard.ts", "fixtures/rules/obsolete_guard.txt"])
    expect(read("CONTRIBUTING.md")).toContain(indented(read(path)));
});

test("a header's macro lives if any includer uses it, or might", () => {
  const box = project({
    "src/h.hrl": "-define(A, 1).\n-define(B, 2).\n",
    "include/offered.hrl": "-define(C, 1).\n-record(r, {}).\n",
    "src/a.erl": '-include("h.hrl").',
    "src/b.erl": '-export([f/0]). -include("h.hrl"). f() -> ?A.',
  });
  expect(box.found()).toEqual(["src/h.hrl:2 unused_macros"]);
  box.write("src/c.erl", Uint8Array.of(0, 1, 2));
  expect(box.found()).toEqual(["src/c.erl:1 encoding"]);
});

test("circular includes are an error", () => {
  const box = project({
    "a.hrl": '-include("b.hrl").',
    "b.hrl": '-include("a.hrl").',
    "m.erl": '-include("a.hrl").',
  });
  expect(box.lint()).toMatchObject({ status: 2, stderr: expect.stringContaining("circular") });
});
