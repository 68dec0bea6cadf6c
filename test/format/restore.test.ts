import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import type { FormatOptions } from "../../src/format/options/options.js";
import { formatFile } from "../../src/format/pipeline/format-file.js";
import { restoreFile } from "../../src/format/restore/restore-file.js";
import { PROJECT_ROOT } from "../../tools/project.js";

const bytes = (text: string) => Buffer.from(text, "latin1");
const text = (content: Uint8Array) => Buffer.from(content).toString("latin1");
const restore = (source: string, base: string, options = {}) =>
  text(restoreFile(bytes(source), [bytes(base)], options).output);

const BASE = `%%% The header.
-module m.
-ifdef(A).
-endif. % A
-ifdef(B).
-endif.


%% About f.
f( X )->X+1.   % after the dot,
               % and continued
g( A, % first
   B )->{A,B,$ ,((A+B)),maybe,"two
lines"}.



%%
%% About h.  
%%
h( )->old.
i()->1. j()->2.
   % The end.
`;

const PROFILES: FormatOptions[] = [
  { style: "default", paper: 30 },
  { style: "erlfmt" },
  { style: "otp", commaFirst: true },
  { style: "steamroller" },
  { style: "classic", paper: 40 },
];

test("the blank lines that a profile puts between clauses do not reach a style that keeps them", () => {
  const base = "f(1) ->\n    a(),\n    b;\nf(2) ->\n    c(),\n    d;\n\nf(3) -> e.\n";
  const restyled = text(formatFile(bytes(base), { style: "steamroller" }).output);
  expect(restore(restyled.replace("a()", "z()"), base, { style: "classic" })).toBe(
    base.replace("a()", "z()"),
  );
});

describe.each(PROFILES)("from $style", (profile) => {
  const restyled = (base: string) => text(formatFile(bytes(base), profile).output);
  const edited = (from: string, to: string) => restore(restyled(BASE).replace(from, to), BASE);

  test.each([
    ["an unformatted file", BASE],
    ["CRLF", BASE.replaceAll("\n", "\r\n")],
    ["mixed line endings", "f( )->1.\r\n\ng( )->2.\n"],
    ["Latin-1", "%% coding: latin-1\nf( )->'\xe9'. % \xe9\n"],
    ["a byte-order mark", "\xef\xbb\xbff( )->1.\n"],
    ["no final newline", "\n\n  f( )->1."],
    ["only white space", " \n\n"],
    ["only comments", "  % a \n\n\n%% b"],
    ["duplicates", "-a( 1 ).\n\n\n-a(1 ). % x\n% x\n-a( 1).\n-a(  1). % x\n"],
    ["a syntax error", "f( )->1. % a\n         % b\ng( -> .\n\n\nh( )->2.\n"],
    ["an ignored form", "f( )->1.\n\n\n%% Doc.\n% platen:ignore\ng( )->2.\nh( )->3.\n"],
    ["an ignored stretch", "% platen:ignore-begin\nf( )->1.\n% platen:ignore-end\n\n\ng( )->2.\n"],
    ["a comment before the dot", "f( )->1\n  % last\n  .\ng( )->2.\n"],
    ["a comment on a generator", "f(L)->[X\n|| X<-L, % each\nX>1].\n"],
    ["an escript", "#!/usr/bin/env escript\n%%! -smp\nmain( _ )->ok.\n"],
  ])("gives back %s byte for byte", (_name, base) => {
    expect(restore(restyled(base), base)).toBe(base);
  });

  test("gives back every fixture", () => {
    const folder = join(PROJECT_ROOT, "fixtures");
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    const sources = names.filter((name) => name.endsWith(".erl"));
    expect(sources).not.toEqual([]);
    for (const name of sources) {
      const base = readFileSync(join(folder, name), "latin1");
      expect.soft(restore(restyled(base), base), name).toBe(base);
    }
  });

  test("changes only the edited function", () => {
    expect(edited("old", "new")).toBe(BASE.replace("h( )->old.", "h() -> new."));
  });

  test("changes only the renamed function", () => {
    expect(edited("h()", "k()")).toBe(BASE.replace("h( )->old.", "k() -> old."));
  });

  test("changes only the edited comment", () => {
    expect(edited("About f.", "On f.")).toBe(BASE.replace("About f.", "On f."));
  });
});

describe.each([...PROFILES, { inlineClauseBodies: false }])(
  "an edited form, from %j",
  (profile) => {
    const base = `%% About lookup.
lookup(Key, Table) when is_atom(Key) -> % the usual case
    Options = #{
        retries => 3, % per node,
                      % not in all
        timeout => 5000
    },

    case find(Key, Table, Options) of
        {ok, Value} -> [Value, Key];
        error -> []
    end;
lookup(Key, Table) ->
    ~"""
    slow path
    """,
    convert(
        Key, Table
    ). % and retry,
       % once
`;

    describe.each(["\n", "\r\n"])("with lines that end in %j", (ending) => {
      const ended = (lines: string) => lines.replaceAll("\n", ending);

      test.each([
        ["a value", /5000/, "9000"],
        ["a name, throughout", /Key/g, "Name"],
        [
          "a name before an aligned comment",
          /retries/,
          "attempts",
          / {14}% not/,
          "               % not",
        ],
        ["an added element", /Value,(?= Key)/, "Value, extra,"],
        ["a removed element", /, Key\]/, "]"],
        ["a comment's words", /not in all/, "not overall"],
      ])("differs only in %s", (_name, from, to, realigned?: RegExp, alignment?: string) => {
        const mine = text(formatFile(bytes(ended(base)), profile).output);
        const realign = (lines: string) =>
          realigned ? lines.replace(realigned, alignment) : lines;
        const edited = mine.replace(from, to);
        expect(edited).not.toBe(mine);
        expect(restore(edited, ended(base))).toBe(ended(realign(base.replace(from, to))));
      });
    });
  },
);

test.each([
  [
    "new code keeps its own breaks",
    "f() -> [a, b].\n",
    "f() ->\n[a, b, g(\nx)].\n",
    "f() ->\n    [\n        a,\n        b,\n        g(\n            x\n        )\n    ].\n",
  ],
  [
    "a blank line beside new code stays",
    "f() ->\n    a,\n    b.\n",
    "f() ->\n    a,\n\n    g(),\n\n    b.\n",
    undefined,
  ],
  [
    "a blank line is not doubled by an insertion",
    "f() ->\n    a,\n\n    b.\n",
    "f() ->\n    a,\n\n    g(),\n    b.\n",
    undefined,
  ],
  [
    "a moved comment stays",
    "f() ->\n    % c\n    a,\n    b.\n",
    "f() ->\n    a,\n    % c\n    g(b).\n",
    undefined,
  ],
  [
    "an ignored expression stays",
    "f() ->\n    % platen:ignore\n    [a, b].\n",
    "f() ->\n    % platen:ignore\n    [a,\n     c].\n",
    undefined,
  ],
])("in an edited form, %s", (_name, base, source, expected = source) => {
  expect(restore(source, base)).toBe(expected);
});

test("a style that chooses blank lines chooses those beside an edit", () => {
  const base = "-export([f/0]).\n\n\n-export([g/0]).\n";
  const edited = "-export([f/0]).\n-export([first/0, second/0, third/0]).\n";
  expect(restore(edited, base, { style: "steamroller", paper: 30 })).toBe(
    "-export([f/0]).\n-export(\n  [first/0, second/0, third/0]\n).\n",
  );
});

describe.each(PROFILES)("an edited table, from $style,", (profile) => {
  test.each([
    [
      "of fields",
      "-record(r, {\n    a     = 1, % one\n    bcdef = 2  % two\n}).\n",
      /bcdef/,
      "bcdefgh",
      "-record(r, {\n    a       = 1, % one\n    bcdefgh = 2  % two\n}).\n",
    ],
    [
      "of macros",
      "-define(A,    1).\n-define(BC,   2).\n-define(DEFG, 3).\n",
      /BC/,
      "BCDEFG",
      "-define(A,      1).\n-define(BCDEFG, 2).\n-define(DEFG,   3).\n",
    ],
  ])("%s comes back lined up", (_name, base, from, to, expected) => {
    const mine = text(formatFile(bytes(base), profile).output);
    expect(restore(mine.replace(from, to), base)).toBe(expected);
  });
});

test("an edited form follows the file's own options", () => {
  const base = "-format(#{indent => 2}).\nf() ->\n  old.\n";
  expect(restore("-format(#{indent => 2}).\nf() -> new.\n", base)).toBe(base.replace("old", "new"));
});

test("a moved or copied form gets its text back, with its comments", () => {
  const base = "%% F. \nf( )->1.\n\n\ng( )->2. % G\n";
  expect(restore("% G\ng() -> 2.\n\n%% F.\nf() -> 1.\n\nf() -> 1.\n", base)).toBe(
    "g( )->2. % G\n\n%% F. \nf( )->1.\n\n\nf( )->1.\n",
  );
});

test("an insertion or a removal leaves the base's blank lines", () => {
  const [two, three] = ["f( )->1.\n\n\nh( )->3.\n", "f( )->1.\n\n\ng() -> 2.\n\n\nh( )->3.\n"];
  expect(restore("f()->1.\n\ng()->2.\n\nh()->3.\n", two)).toBe(three);
  expect(restore("f()->1.\n\nh()->3.\n", three)).toBe(two);
});

test.each([
  ["a respelled number", "f( )->255.\n", "f() -> 16#FF.\n"],
  ["added parentheses", "f( )->1+2*3.\n", "f() -> 1 + (2 * 3).\n"],
  ["a moved comment", "f( )->\n% c\na,b.\n", "f() ->\n    a,\n    % c\n    b.\n"],
  ["white space in an ignored form", "% platen:ignore\nf( )->1.\n", "% platen:ignore\nf(  )->1.\n"],
  ["white space in an ignored file", "% @noformat\nf( )->1.\n", "% @noformat\nf(  )->1.\n"],
])("%s is an edit", (_name, base, source) => {
  expect(restore(source, base)).toBe(source);
});

test("the file keeps its own line endings", () => {
  expect(restore("f() -> 1.\r\n", "f( )->\n1.\n")).toBe("f( )->\r\n1.\r\n");
});

test("text that would change the program is not restored", () => {
  // In the base the comment is too low to count; in the file it declares the encoding.
  const [base, source] = ["\n\n%% coding: latin-1\nf( )->1.\n", "%% coding: latin-1\nf() -> 1.\n"];
  const { output, diagnostics } = restoreFile(bytes(source), [bytes(base)], {});
  expect(text(output)).toBe(source);
  expect(diagnostics).toMatchObject([{ severity: "warning", code: "not-equivalent" }]);
});
