import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { equivalent, format } from "../../src/index.js";
import { parse, print, walk } from "../../src/tree/index.js";
import { excerptsOf, formsOf } from "../../tools/judge/properties/samples.js";
import {
  builtTree,
  damagedParse,
  judgeByErlParse,
  parsedProgram,
} from "../../tools/judge/tree/properties.js";
import { PROJECT_ROOT } from "../../tools/project.js";
import { FIXTURES, findFixtures, listFiles } from "../fixtures/catalogue.js";
import { needs } from "../hosts.js";

const atom = (value) => ({ type: "Atom", value });
const number = (value) => ({ type: "Integer", value });
const sum = { type: "BinaryOperation", operator: "+", left: number(1), right: number(2) };
const call = (callee, ...args) => ({ type: "Call", callee, arguments: args });
const clause = (...body) => ({ type: "FunctionClause", name: atom("f"), parameters: [], body });
const declared = (...body) => ({ type: "FunctionDeclaration", clauses: [clause(...body)] });
const file = (...forms) => ({ type: "File", forms });

const inputs = findFixtures(listFiles()).map(({ input }) => input);
const read = (path) => readFileSync(join(FIXTURES, path), "utf8");

test.each(inputs)("%s comes back through JSON as the same program", (filepath) => {
  const text = read(filepath);
  const printed = print(JSON.parse(JSON.stringify(parse(text, { filepath }).tree)));
  // After a lost quote, `equivalent` takes the later forms for one string.
  if (filepath === "recovery/unclosed_string.erl") expect(printed).toBe(format(text).text);
  else expect(equivalent(printed, text, { filepath }), printed).toBe(true);
});

describe("in the style that keeps line breaks", () => {
  const classic = { style: "classic" } as const;

  test("a form without positions is broken as otp would, beside one that keeps its lines", () => {
    const { tree } = parse("g(X)\n  when X > 0 -> a(), b().\n");
    const added = declared(call(atom("a")), sum);
    expect(print({ ...tree, forms: [...tree.forms, added] }, classic)).toBe(
      "g(X)\n  when X > 0 -> a(), b().\n\nf() ->\n    a(),\n    1 + 2.\n",
    );
  });

  test.each([
    "-record(r,\n        {a,\n         b}).\n",
    "-spec f() ->\n          a |\n          b.\n",
    "-spec f(A) -> A when\n      A :: a.\n",
    "-spec f(A) -> A\n              when A :: a.\n",
    "-type t() :: a\n           | b.\n",
    "f(A) when\n      A > 0 ->\n    [A |\n     g()].\n",
    "f() ->\n    try g()\n    catch _:_ -> []\n    after h()\n    end.\n",
  ])("%j comes back as it was", (text) => {
    expect(print(parse(text).tree, classic)).toBe(text);
  });
});

test.each([
  "styles/tour.default.erl",
  "authors/tables.default.erl",
  "comments/clauses.default.erl",
  "opting_out/next.default.erl",
])("%s comes back byte for byte", (path) => {
  expect(print(parse(read(path)).tree)).toBe(read(path));
});

test.each([
  [{ ...sum, operator: "*", left: sum, right: number(-3) }, "(1 + 2) * -3"],
  [{ ...sum, operator: "-", left: sum, right: sum }, "1 + 2 - (1 + 2)"],
  [
    { type: "Match", pattern: atom("a"), value: { type: "Catch", expression: sum } },
    "a = (catch 1 + 2)",
  ],
  [{ type: "Segment", value: call(atom("f")), size: sum }, "(f()):(1 + 2)"],
  [call(call(atom("f"))), "(f())()"],
  [call({ type: "Macro", name: { type: "MacroName", value: "F" } }), "(?F)()"],
  [{ type: "RecordAccess", base: number(16), name: atom("f"), field: atom("end") }, "(16)#f.'end'"],
  [{ type: "UnaryOperation", operator: "-", operand: call(atom("f")) }, "-f()"],
  [{ type: "Float", value: 1e21 }, "1.0e21"],
  [{ type: "String", value: '"), halt(\n\u202e' }, '"\\"), halt(\\n\\x{202E}"'],
  [{ type: "Sigil", prefix: "S", value: 'a"\\' }, "~S'a\"\\'"],
  [{ ...number(255), spelling: "16#FF" }, "16#FF"],
  [{ ...number(256), spelling: "16#FF" }, "256"],
  [{ ...atom("a"), spelling: "a, halt()" }, "a"],
  [
    { ...atom("a"), trailingComments: [{ type: "Comment", text: "one\nhalt()." }] },
    "a % one\n  % halt().",
  ],
])("a node alone: %#", (node, text) => {
  expect(print(node)).toBe(text);
});

test("a node alone starts at the margin, and its strings keep their lines", () => {
  const { tree } = parse('f(X) -> case X of a ->\n g("one\n    two"), b end.');
  const [{ clauses }] = tree.forms[0].clauses[0].body;
  expect(print(clauses[0], { style: "otp" })).toBe('a ->\n    g("one\n    two"),\n    b');
});

test("a built file has blank lines between what does not belong together", () => {
  const include = (value) => ({
    type: "Directive",
    name: atom("include"),
    arguments: [{ type: "String", value }],
  });
  const spec = {
    type: "Specification",
    keyword: "spec",
    name: atom("f"),
    signatures: [{ type: "Signature", parameters: [], result: atom("b") }],
  };
  const tree = file(
    include("a"),
    include("b"),
    { ...spec, leadingComments: [{ type: "Comment", text: "%% Why." }] },
    declared(atom("a"), atom("b")),
  );
  expect(print(tree, { indent: 2 })).toBe(
    '-include("a").\n-include("b").\n\n%% Why.\n-spec f() -> b.\nf() ->\n  a,\n  b.\n',
  );
});

test("an edit leaves no gap, and an edited form that opts out keeps its lines", () => {
  const { tree } = parse(
    "f() ->\n    a,\n    b,\n    c.\n\n% platen:ignore\ng() ->\n  [1,  0,\n   0,  1].\n",
  );
  tree.forms[0].clauses[0].body.splice(1, 1);
  tree.forms[1].clauses[0].name.value = "h";
  expect(print(tree)).toBe(
    "f() ->\n    a,\n    c.\n\n% platen:ignore\nh() ->\n  [1,  0,\n   0,  1].\n",
  );
});

describe("a malformed tree gets an error with its path", () => {
  const circular = call(atom("f"));
  circular.arguments.push(circular);
  test.each([
    [null, "tree: expected a node, not null"],
    [
      file(declared({ type: "Atm" })),
      'tree.forms[0].clauses[0].body[0]: there is no node type "Atm"; did you mean "Atom"?',
    ],
    [declared(), "tree.clauses[0].body: expected a list of at least 1"],
    [
      { ...clause(sum), guard: [] },
      'tree: FunctionClause has no field "guard"; did you mean "guards"?',
    ],
    [call(clause(sum)), "tree.callee: expected an expression, not FunctionClause"],
    [
      call({ type: "Variable", name: "X, halt()" }),
      "tree.callee.name: expected the name of a variable",
    ],
    [{ ...sum, operator: "+ halt() +" }, "tree.operator: expected one of"],
    [number(2 ** 53), "tree.value: expected a safe integer"],
    [{ type: "String", value: "\ud800" }, "tree.value: expected a string of whole characters"],
    [declared({ type: "Ellipsis" }), "tree.clauses[0].body[0]: Ellipsis can stand only in a type"],
    [
      declared({ type: "Try", body: [sum] }),
      "tree.clauses[0].body[0]: it is not Erlang as it stands",
    ],
    [
      file({ type: "UnparsedForm", text: "a. b." }),
      "tree.forms[0]: its text reads back with other forms",
    ],
    [circular, "circular"],
  ])("%#", (tree, message) => {
    expect(() => print(tree)).toThrow(message);
  });
});

test("decorations nest, take no width, and are not escaped", () => {
  const { tree } = parse("f(A) -> [A < 1, A]. % <\n");
  const decorate = ({ type }) =>
    /List|Variable|Comment/.test(type) ? { before: `<${type}>`, after: "</>" } : undefined;
  expect(print(tree, { paper: 20, decorate, escape: (text) => text.replaceAll("<", "&lt;") })).toBe(
    "f(<Variable>A</>) -> <List>[<Variable>A</> &lt; 1, <Variable>A</>]</>. <Comment>% &lt;</>\n",
  );
});

test("every node is decorated once", () => {
  const { tree } = parse(read("styles/tour.erl"));
  const [nodes, seen] = [[], []];
  walk(tree, { enter: (node) => void nodes.push(node) });
  print(tree, { style: "erlfmt", decorate: (node) => void seen.push(node) });
  expect(seen.length).toBe(nodes.length);
  expect(new Set(seen)).toEqual(new Set(nodes));
});

test("the page's examples give what they say", () => {
  const page = readFileSync(join(PROJECT_ROOT, "docs/tree.md"), "utf8");
  const code = /```js\n.*?\n(.*?)```/s
    .exec(page)[1]
    .replace(/^(print.*);\n\/\/ (.*)$/gm, "expect($1).toBe($2);");
  expect.assertions(3);
  new Function("parse", "print", "walk", "expect", code)(parse, print, walk, expect);
});

test("a comment may move into a template's form, which has no nodes", () => {
  const { tree } = parse('{"{{a}}"} % one\n. % two\n', { filepath: "sys.config" });
  expect(tree.forms[0].type).toBe("UnparsedForm");
  expect(print(tree, { comments: "above" })).toBe('% one\n{"{{a}}"}\n% two\n.\n');
});

describe("properties", { timeout: 60_000 }, () => {
  const quick = { numRuns: 1000, seed: 20261222 };

  test("a random tree parses back as itself", () => fc.assert(builtTree, quick));
  test("a random program comes back as itself", () => fc.assert(parsedProgram, quick));
  test("a damaged program loses no text", () => {
    fc.assert(damagedParse(excerptsOf(formsOf(inputs.map(read), 600))), quick);
  });
  test("erl_parse reads a random tree the same", (context) => {
    needs(context, "escript");
    expect(judgeByErlParse(500, quick.seed).misread).toEqual([]);
  });
});

describe("with the original text", () => {
  const ONE = "% one \none( )->1.   % first";
  const [TWO, THREE] = ["two( )->\n\t2.", "three( )->3."];
  const TEXT = `\n${ONE}\n\n\n\n%loose\n\n${TWO} ${THREE}\n\n`;

  test.each(inputs)("%s comes back byte for byte", (filepath) => {
    const original = read(filepath);
    expect(print(parse(original, { filepath }).tree, { filepath, original })).toBe(original);
  });

  test.each([
    [
      "an edited form is formatted",
      (forms) => (forms[2].clauses[0].name.value = "deux"),
      TEXT.replace(`${TWO} `, "deux() ->\n    2.\n"),
    ],
    [
      "so is one with an edited comment",
      (forms) => (forms[0].trailingComments[0].text = "% 1st"),
      TEXT.replace(ONE, "% one\none() -> 1. % 1st"),
    ],
    [
      "a deleted form takes its space along",
      (forms) => forms.splice(1, 2),
      `\n${ONE}\n\n${THREE}\n\n`,
    ],
    [
      "a new form is printed in its place",
      (forms) => forms.splice(3, 0, declared(sum)),
      TEXT.replace(" three", "\n\nf() -> 1 + 2.\n\nthree"),
    ],
    [
      "a moved form keeps its text, and its comment swallows nothing",
      (forms) => forms.splice(2, 0, forms.shift()),
      `%loose\n\n${TWO}\n\n${ONE}\n\n${THREE}\n\n`,
    ],
    ["a field of the caller's is no edit", (forms) => (forms[0]._seen = forms), TEXT],
  ])("%s", (_, edit, expected) => {
    for (const ending of ["\n", "\r\n"]) {
      const original = TEXT.replaceAll("\n", ending);
      const { tree } = parse(original);
      edit(tree.forms);
      expect(print(tree, { original })).toBe(expected.replaceAll("\n", ending));
    }
  });

  test("a comment put after a form does not swallow its neighbour on the line", () => {
    const { tree } = parse(TEXT);
    tree.forms[2].trailingComments = [{ type: "Comment", text: "% new" }];
    expect(print(tree, { original: TEXT })).toContain(`2. % new\n${THREE}`);
  });

  test("another file's text lends nothing wrong", () => {
    const text = print(parse(TEXT).tree, { original: TEXT.replace("->1", "->7") });
    expect(text).toContain("one() -> 1.");
    expect(() => print(file(), { original: 1 })).toThrow("original must be");
  });
});
