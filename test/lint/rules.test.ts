import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RULES } from "../../src/lint/rules.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { project } from "./project.js";

const PAGES = join(PROJECT_ROOT, "docs/rules");

test("each rule has a page, and the manual links to it", () => {
  const pages = RULES.map(({ name }) => `${name}.md`).sort();
  expect(readdirSync(PAGES).sort()).toEqual(pages);
  const manual = readFileSync(join(PAGES, "../lint.md"), "utf8");
  expect(pages.filter((page) => !manual.includes(`(rules/${page})`))).toEqual([]);
});

test.each(RULES.map(({ name }) => name))("%s finds what its page marks", (name) => {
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

/** Many modules in one run. Each is followed by what is found in it, as "line rule". */
const MODULES: Record<string, string[]> = {
  used_in_off_branch: [
    "-export([f/0]).\n-ifdef(X).\nf() -> g().\n-else.\nf() -> ok.\n-endif.\ng() -> ok.",
  ],
  error_in_off_branch: [
    "-export([f/0]).\n-ifdef(X).\nf() -> Y.\n-else.\nf() -> ok.\n-endif.",
    "3 unbound_var",
  ],
  exclusive_branches: [
    "-export([f/0]).\n-ifdef(X).\nf() -> 1.\n-endif.\n-ifndef(X).\nf() -> 2.\n-endif.",
  ],
  other_release: [
    "-export([f/0]).\n-if(?OTP_RELEASE > 29).\nf() -> g().\n-else.\nf() -> ok.\n-endif.",
    "3 undefined_function",
  ],
  quiet_macro: [
    "-export([f/1]).\n-ifdef(D).\n-define(L(X), g(X)).\n-else.\n-define(L(X), ok).\n-endif.\nf(A) -> ?L(A).\ng(_) -> ok.",
  ],
  atom_in_other_definition: [
    "-export([f/1]).\n-ifdef(D).\n-define(L(X), {X, ok}).\n-else.\n-define(L(X), ok).\n-endif.\nf(A) -> ?L(A).\nok(_) -> 1.",
    "8 unused_function",
  ],
  callee_in_other_definition: [
    "-export([f/0]).\n-ifdef(D).\n-define(L(X), g).\n-else.\n-define(L(X), self).\n-endif.\n-ifdef(E).\nf() -> ?L(1)().\n-else.\nf() -> 1.\n-endif.\ng() -> 1.",
  ],
  in_expansion: ["-export([f/0]).\n-define(M, Y).\nf() ->\n?M.", "4 unbound_var"],
  stringified: ["-export([f/1]).\n-define(S(X), ??X).\nf(A) -> ?S(A).", "3 unused_vars"],
  dead_circle: ["\nf() -> g().\ng() -> f().", "2 unused_function", "3 unused_function"],
  transformed: ["-compile({parse_transform, magic}).\nf() -> g(Y)."],
  lost_header: ['-include("lost.hrl").\n-define(A, 1).\nf() -> ?B.'],
  open: ["-compile([export_all, nowarn_export_all]).\nf() -> ok."],
  nif: ['-on_load(i/0).\ni() -> erlang:load_nif("x", 0).\nf() -> ok.'],
  unit_tests: [
    '-ifdef(TEST).\n-include_lib("eunit/include/eunit.hrl").\na_test() -> ?assert(g()).\ng() -> true.\nh_exported_() -> ok.\n-endif.',
  ],
  handlers: ["-export([f/0]).\nf() -> try f() of {e, R} -> R catch _:R -> R end."],
  after_try: ["-export([f/0]).\nf() -> try A = f(), A catch _:_ ->\nA end.", "3 unsafe_var"],
  unsafe_is_no_shadow: [
    "-export([f/1]).\nf(X) -> case X of 1 -> Q = 1, Q; _ -> ok end, [Q || Q <- X].",
  ],
  sizes: ["-export([f/1]).\nf(<<N, B:N/binary>>) -> B."],
  described: ["-export([f/0]).\n-doc #{equiv => described:g(1)}.\nf() -> ok."],
  literal_apply: [
    "-export([f/0]).\nf() -> spawn(?MODULE, f, [1]),\nfun ?MODULE:f/2.",
    "2 undefined_function_calls",
    "3 undefined_function_calls",
  ],
  whole_record: ["-export([f/0]).\n-record(r, {a, b}).\nf() -> record_info(fields, r)."],
  nowarn: [
    "-compile([nowarn_unused_vars, {nowarn_unused_function, [{f, 1}]}]).\nf(X) -> g().\ng() -> 1.\nh() -> 1.",
    "4 unused_function",
  ],
  xref_ignored: [
    "-export([f/0]).\n-ignore_xref([{open, g, 0}]).\nf() -> open:g(),\nopen:h().",
    "4 undefined_function_calls",
  ],
  hank_ignored: [
    '-hank([{unused_macros, ["A"]}]).\n-define(A, 1).\n-define(B, 1).',
    "3 unused_macros",
  ],
  commented: [
    "\n% platen:ignore-lint unused_function\nf() ->\n% platen:ignore-lint unused_vars\nA = 1,\nB = 2.",
    "6 unused_vars",
  ],
  endless: ["-export([f/0]).\n-define(A, ?B).\n-define(B, ?A).\nf() -> ?A.", "4 limit"],
  growing: ["-export([f/0]).\n-define(A(X), ?A({X, X})).\nf() -> ?A(1).", "3 limit"],
  broken: ["-export([f/0]).\nf() -> g(, ).\ng() -> ok.", "2 syntax"],
};

test("what is dead is dead, and an error is one that a build meets", () => {
  const entries = Object.entries(MODULES);
  const box = project(
    Object.fromEntries(entries.map(([name, [text]]) => [`src/${name}.erl`, `${text}\n`])),
  );
  const expected = entries.flatMap(([name, [, ...found]]) =>
    found.map((each) => `src/${name}.erl:${each}`),
  );
  expect(box.found().sort()).toEqual(expected.sort());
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

test("a dynamic call keeps alive what it may reach", () => {
  const box = project({
    "src/a.erl": "-export([f/1]). -ignore_xref([f/1]). f(M) -> M:run(1), {b, later, []}.",
    "src/b.erl": "-export([run/1, later/0, idle/0]).\nrun(_) -> 1.\nlater() -> 1.\nidle() -> 1.",
  });
  expect(box.found("--select=exports_not_used")).toEqual(["src/b.erl:4 exports_not_used"]);
});
