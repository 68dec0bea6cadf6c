import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, print, walk } from "../../src/tree/index.js";
import { FIELDS } from "../../src/tree/shapes.js";
import { readNodeTypes, referencePage } from "../../tools/build/nodes-page.js";
import { PROJECT_ROOT } from "../../tools/project.js";

function nodesOf(text, type?) {
  const nodes = [];
  walk(parse(text).tree, {
    enter: (node) => void ((type ?? node.type) === node.type && nodes.push(node)),
  });
  return nodes;
}

describe("the reference", () => {
  const entries = readNodeTypes().filter((entry) => entry.type);

  test("has every type of node, and is current", () => {
    expect(entries.map(({ type }) => type).sort()).toEqual([...FIELDS.keys()].sort());
    const path = join(PROJECT_ROOT, "docs/nodes.md");
    if (process.env.UPDATE_FIXTURES) writeFileSync(path, referencePage());
    expect(readFileSync(path, "utf8")).toBe(referencePage());
  });

  test.each(entries)(
    "the example of $type has one, and each of its nodes prints alone",
    ({ type, example }) => {
      expect(parse(example).diagnostics).toEqual([]);
      expect(nodesOf(example, type)).not.toEqual([]);
      for (const node of nodesOf(example)) {
        const written = example.slice(node.position.start, node.position.end);
        expect(print(node).replace(/\s/g, "")).toBe(written.replace(/\s/g, ""));
      }
    },
  );
});

test("a list's tail is no element, even in a record's default", () => {
  expect(nodesOf("f() -> [a, b].", "List")[0].tail).toBeUndefined();
  for (const text of ["f() -> [a | b].", "-record(r, {f = [a | b]})."]) {
    expect(nodesOf(text, "List")).toMatchObject([
      { elements: [{ value: "a" }], tail: { value: "b" } },
    ]);
  }
  expect(nodesOf("-type t() :: [a | b].", "List")).toMatchObject([
    { elements: [{ type: "UnionType" }] },
  ]);
});

test("a catch clause and an annotation group as Erlang groups them", () => {
  expect(nodesOf("f() -> try 1 catch error:{x, _} = E:St -> E end.", "CatchClause")).toMatchObject([
    {
      class: { value: "error" },
      pattern: { type: "Match", pattern: { type: "Tuple" }, value: { name: "E" } },
      stacktrace: { name: "St" },
    },
  ]);
  expect(nodesOf("-type t() :: a | B :: c.", "UnionType")).toMatchObject([
    { members: [{ value: "a" }, { type: "AnnotatedType", name: { name: "B" } }] },
  ]);
});

test("literals have their values, integers of any size", () => {
  const [{ elements }] = nodesOf(
    `[16#FF, 9007199254740993, 1_0.5, $\\n, 'a\\'b', "\\x{1F600}"].`,
    "List",
  );
  expect(elements.map(({ value }) => value)).toEqual([
    255,
    "9007199254740993",
    10.5,
    10,
    "a'b",
    "😀",
  ]);
});

test("positions slice the text, and count columns in code points", () => {
  const text = '\uFEFFf() ->\r\n  {"😀é", tail}.';
  const { position } = nodesOf(text, "Atom")[1];
  expect(text.slice(position.start, position.end)).toBe("tail");
  expect(position).toMatchObject({ line: 2, column: 10, endLine: 2, endColumn: 14 });
});

test("comments hang on their nodes, and one that is set apart stands among the forms", () => {
  const text =
    "%% Title\n\n%% About f,\n%% at length.\nf() ->\n  % first\n  a, % second\n  g(% third\n  ). % last\n";
  const found = [];
  walk(parse(text).tree, {
    enter: (node, parent) => void (node.type === "Comment" && found.push([node.text, parent.type])),
  });
  expect(found).toEqual([
    ["%% Title", "File"],
    ["%% About f,\n%% at length.", "FunctionDeclaration"],
    ["% first", "Atom"],
    ["% second", "Atom"],
    ["% third", "Call"],
    ["% last", "FunctionDeclaration"],
  ]);
});

test.each([
  ["g( -> 1.", "syntax", 4],
  ["g() -> 1.0e999.", "syntax", 8],
  ["g() -> <<X/a:1:2>>.", "syntax", 15],
  [`g() -> ${"1+".repeat(1001)}1.`, "limit", 8],
])("a bad form holds its text, and costs no other: %#", (form, code, column) => {
  const { tree, diagnostics } = parse(`f() -> 0.\n${form}\nh() -> 2.\n`);
  expect(tree.forms.map(({ type, text }) => text ?? type)).toEqual([
    "FunctionDeclaration",
    form,
    "FunctionDeclaration",
  ]);
  expect(diagnostics).toMatchObject([{ code, line: 2, column }]);
});

test("walk gives parents, leaves each node, and can skip", () => {
  const steps = [];
  walk(nodesOf("[{a}, b].", "List")[0], {
    enter(node, parent) {
      steps.push(`${parent?.type}>${node.type}`);
      return node.type === "Tuple" ? "skip" : undefined;
    },
    leave: (node) => void steps.push(`/${node.type}`),
  });
  expect(steps).toEqual(["undefined>List", "List>Tuple", "/Tuple", "List>Atom", "/Atom", "/List"]);
  expect(() => walk({ type: "Ellipsis" }, () => {})).toThrow("enter or a leave");
});

describe("the tree has Erlang's grouping", () => {
  const WRITING = /^(position|spelling)$/;
  const meaningOf = (text) => {
    const { tree, diagnostics } = parse(text);
    expect(diagnostics).toEqual([]);
    return JSON.parse(
      JSON.stringify(tree, (key, value) => {
        if (WRITING.test(key)) return undefined;
        return value?.type === "Parentheses" ? value.expression : value;
      }),
    );
  };

  test.each([
    ["f() -> M:S#s.f(1).", "f() -> M:(S#s.f)(1)."],
    ["f() -> m:X#{}#{}.", "f() -> m:((X#{})#{})."],
    ["f() -> m:-g(1):h.", "f() -> m:(-((g(1)):h))."],
    ["f() -> m:catch a + b.", "f() -> m:(catch (a + b))."],
    ["-type t() :: <<_:64/8-1>>.", "-type t() :: <<_:((64 / 8) - 1)>>."],
    ["-type t() :: <<_:_*64/8*m:t()>>.", "-type t() :: <<_:_*((64 / 8) * m:t())>>."],
    ["-type ((t)(A)) :: A.", "-type t(A) :: A."],
    ["-record(r, ({(a), (b = 1) :: t, (c) = 2})).", "-record(r, {a, b = 1 :: t, c = 2})."],
    ["-record #r ({a}).", "-record #r{a}."],
    ["f() -> # _{}.", "f() -> #'_'{}."],
  ])("%s is %s", (text, grouped) => {
    expect(meaningOf(text)).toEqual(meaningOf(grouped));
    expect(meaningOf(print(parse(text).tree))).toEqual(meaningOf(grouped));
  });

  test.each([
    "f() -> (X#r.a)#m:s.b.\n",
    "f() -> (X#r.a)#_{}.\n",
    "f() -> {# _Name{}, #'_'{}, #_{}}.\n",
    "-type t() :: <<_:(8 / a), _:_*8>>.\n",
    "-type t() :: <<_:(_ * 8)>>.\n",
  ])("print finds again what %j needs", (text) => {
    expect(print(meaningOf(text))).toBe(text);
  });
});
