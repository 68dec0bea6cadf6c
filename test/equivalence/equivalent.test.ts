import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { equivalent, firstDifference } from "../../src/format/equivalence/equivalent.js";

const r = String.raw;
const inBody = (pairs) => pairs.map((pair) => pair.map((code) => `f() -> ${code}.`));

function same(pairs) {
  test.each(pairs)("%j equals %j", (a, b) => {
    expect([equivalent(a, b), equivalent(b, a)]).toEqual([true, true]);
  });
}

/** Both sides must parse, or they would differ for that reason alone. */
function different(pairs) {
  test.each(pairs)("%j differs from %j", (a, b) => {
    expect([equivalent(a, b), equivalent(b, a)]).toEqual([false, false]);
    expect(difference(a, b).message).not.toContain("cannot be parsed");
  });
}

function difference(a, b) {
  return firstDifference(new TextEncoder().encode(a), new TextEncoder().encode(b));
}

describe("literals", () => {
  same(
    inBody([
      ["1_000", "01000"],
      ["16#fF", "2#1111_1111"],
      ["16#1_0000_0000_0000_0001", "18446744073709551617"],
      ["1.50e1", "15.0"],
      ["2#0.11", "0.75"],
      ["16#1.8#e1", "24.0"],
      ["10#1.1#e-1", "0.11"],
      ["$ ", r`$\s`],
      ["$\n", r`$\n`],
      [r`[$\101, $\x41, $\x{41}, $\A]`, "[$A, $A, $A, $A]"],
      ["'ok'", "ok"],
      [r`'\xe5'`, "å"],
      ["{maybe, else}", "{'maybe', 'else'}"],
      ["X#maybe.else", "X#'maybe'.'else'"],
      [r`"\b\d\e\f\n\r\s\t\v\^a\^?"`, r`"\10\177\33\14\12\15\40\11\13\1\177"`],
      [r`"\x{1F600}"`, '"😀"'],
      ['"a" "" "b"', '"ab"'],
      ['"a" "b" ?X "c" "d"', '"ab" ?X "cd"'],
      ['"a\r\nb"', r`"a\r\n" "b"`],
      ['"""\n  a\n\n   b\n  """', '""""\n\ta\n\t\n\t b\n\t""""'],
      ['"""\n  \\n\n  """', r`"\\n"`],
      ['"""\r\n a\r\n\r\n b\r\n """', r`"a\r\n\r\nb"`],
      ['"""\n"""', '""'],
      [r`~b"\x61"`, "~b[a]"],
      [r`~"\x61"x`, "~/a/x"],
      ['~s"""\n  \\x61\n  """', '~s"a"'],
      ['~s"""\n  a\\\n  b\n  """', r`~s"a\nb"`],
      ['~s"""\n  a\\\n  b\n  """', '~s"""\n a\\\n b\n """'],
      ['~s"""\n\\s\\sa\n\\nb\n  """', r`~s"a\n\nb"`],
      ['~"""\n  \\n\n  """', r`~"\\n"`],
    ]),
  );
  different(
    inBody([
      ["9007199254740993", "9007199254740992"],
      ["1", "1.0"],
      ["0.0", "-0.0"],
      ["1.0e999", "2.0e999"],
      ["$a", "97"],
      ["$a", '"a"'],
      ["a", '"a"'],
      ["'A'", "A"],
      ['"a b"', '"a  b"'],
      ['"a\r\nb"', '"a\nb"'],
      ['"a \nb"', '"a\nb"'],
      ['"a" ?X "b"', '"ab" ?X'],
      ['["a", "b"]', '["a" "b"]'],
      ['"""\n  a\n  """', '"""\n  a\n """'],
      ['"""\n a\n\n """', '"""\n a\n """'],
      ['"""\r\n a\r\n b\r\n """', '"""\n a\n b\n """'],
      ['~s"""\n  a\\\n  b\n  """', r`~s"a\n  b"`],
      [r`~S"\x61"`, '~S"a"'],
      ['~s"a"', '~b"a"'],
      ['~s"a"', '"a"'],
      ['~r"a"i', '~r"a"'],
      ["maybe -'maybe' - 1 end", "'maybe' - maybe -1 end"],
    ]),
  );
});

describe("operators and parentheses", () => {
  same(
    inBody([
      ["(((a)))", "a"],
      ["((a + b) - c) + d", "a + b - c + d"],
      ["a + (b * c)", "a + b * c"],
      ["a ++ (b -- (c ++ d))", "a ++ b -- c ++ d"],
      ["A = (B ! c)", "A = B ! c"],
      ["a andalso (b andalso c)", "a andalso b andalso c"],
      ["((a + b)) * c", "(a + b) * c"],
      ["g((a + b), [(c) | (d)])", "g(a + b, [c | d])"],
      ["(X#r.a)#s.b", "X#r.a#s.b"],
      ["(M#{a => 1})#{b => 2}", "M#{a => 1}#{b => 2}"],
      ["(m:g)(1)", "m:g(1)"],
      ["<<(X):(8)>>", "<<X:8>>"],
      ['("a" "b")', '"ab"'],
    ]),
  );
  same([
    ["-type t() :: a | (b | (c)).", "-type t() :: a | b | c."],
    ["-type t() :: (A :: a).", "-type t() :: A :: a."],
  ]);
  different(
    inBody([
      ["a + b", "b + a"],
      ["a - (b - c)", "a - b - c"],
      ["a + (b + c)", "a + b + c"],
      ["(a -- b) -- c", "a -- b -- c"],
      ["(a + b) * c", "a + b * c"],
      ["(a == b) == c", "a == (b == c)"],
      ["-(a + b)", "-a + b"],
      ["(catch a) + b", "catch a + b"],
      ["a == b", "a =:= b"],
      ["[a | b]", "[a, b]"],
      ["#{a => b}", "#{a := b}"],
      ["[X || X <- L]", "[X || X <:- L]"],
      ["<<X:8>>", "<<X/8>>"],
      ["<<(A / b)>>", "<<A/b>>"],
      ["<<(a:b)>>", "<<a:b>>"],
      ["X#r.a", "X#r.b"],
      ["(g(X))#r.a", "g(X)#r.a"],
      ["(g(X))(1)", "g(X)(1)"],
      ["(X#r.a)#m:s.b", "X#r.a#m:s.b"],
      ["(X#r.a)#_.b", "X#r.a#_.b"],
      ["(m:X#r.a)#s.b", "m:X#r.a#s.b"],
      ["(m:-g)(1)", "m:-g(1)"],
      ["# _{}", "#_{}"],
      ["{(a), X# _.a}", "{a, X#_.a}"],
      ["a - -b", "a --b"],
      ["A < -1", "A =< -1"],
      ["begin a end", "a"],
    ]),
  );
  different([
    ["f() when a, b -> ok.", "f() when a; b -> ok."],
    ["-type t() :: (A :: a) | b.", "-type t() :: A :: a | b."],
  ]);
});

describe("macros", () => {
  same(
    inBody([
      ["((?X)) * 2", "(?X) * 2"],
      ["((?X) + 1) + 2", "(?X) + 1 + 2"],
      ["(g(?X)) * ([?Y])", "g(?X) * [?Y]"],
      ["?X + (a * b)", "?X + a * b"],
      ["?M:g((a))", "?M:g(a)"],
      ["?M($ )", r`?M($\s)`],
      ["?M(maybe, [else])", "?M('maybe', ['else'])"],
      ['?M("""\n  a\n  """)', '?M("""\n    a\n    """)'],
    ]),
  );
  same([
    ["-define(A, {$ , else}).", r`-define(A, {$\s, 'else'}).`],
    ['-define(A(X), "a\nb" ??X).', r`-define(A(X), "a\n" "b" ??X).`],
  ]);
  different(
    inBody([
      ["(?X) * 2", "?X * 2"],
      ["(?X(1)) * 2", "?X(1) * 2"],
      ["(?F)(1)", "?F(1)"],
      ["(a + ?X) + b", "a + ?X + b"],
      ["(-?X) * 2", "-?X * 2"],
      ["(?M:g(1)) * 2", "?M:g(1) * 2"],
      ["(X#r.?F) * 2", "X#r.?F * 2"],
      ['("a" ?X) ++ b', '"a" ?X ++ b'],
      ["g((?X))", "g(?X)"],
      ["?M((a + b))", "?M(a + b)"],
      ["?M(((a)))", "?M((a))"],
      ["?M([g((a))])", "?M([g(a)])"],
      ["#?R((a)){}", "#?R(a){}"],
      ["?M()", "?M"],
      ["??X", "?X"],
      ['?M("a" "b")', '?M("ab")'],
      ['?M("a\nb")', r`?M("a\n" "b")`],
      ["?G()()((a))", "?G()()(a)"],
      ['m:?G()("a" "b")', 'm:?G()("ab")'],
      ["<<?X:(8)>>", "<<?X:8>>"],
    ]),
  );
  different([
    ["-define(A, (8 - 2)).", "-define(A, 8 - 2)."],
    ["-define(A(X), (X) * 2).", "-define(A(X), X * 2)."],
    ["-define(A, ((1))).", "-define(A, (1))."],
    ["-'define'(A, (1 + 2)).", "-'define'(A, 1 + 2)."],
    ["-?A((1)).", "-?A(1)."],
    ['-define(A(F), F("a" "b")).', '-define(A(F), F("ab")).'],
    ["-?A(1).", "-?A 1."],
  ]);
});

describe("attributes", () => {
  same([
    ["-module foo.", "-module(foo)."],
    ["-import m, [f/1].", "-import(m, [f/1])."],
    ["-type(t() :: $ ).", r`-type t() :: $\s.`],
    ["-spec(?F(a) -> ?T).", "-spec ?F(a) -> ?T."],
    ["-a (1) + 2.", "-a((1) + 2)."],
    ["-record(#r{a}).", "-record #r{a}."],
    ["-else.", "-'else'."],
  ]);
  different([
    ["-endif.", "-endif()."],
    ["-module m. f() -> ?MODULE.", "-module(m). f() -> ?MODULE."],
    ["-module((m)).", "-module(m)."],
    ["-if A.", "-if(A)."],
    ["-a ?X.", "-a(?X)."],
    ["-type (t()) :: a.", "-type t() :: a."],
    ["-type t() :: [a, (...)].", "-type t() :: [a, ...]."],
    ["-spec f(A) -> a when (A :: b).", "-spec f(A) -> a when A :: b."],
    ["-a((?X)).", "-a(?X)."],
    ["-type t() :: a.", "-opaque t() :: a."],
  ]);
});

describe("files", () => {
  same([
    ["", " \n"],
    ["a. % x\nb.", "% x\na.\nb."],
    ["% x\r\na.\r\n", "% x\na.\n"],
    ["\ufeff-module a.", "\ufeff-module(a)."],
    ["f( -> ) .\ng() -> (a).", "f(->).\ng() -> a."],
  ]);
  different([
    ["a. b.", "b. a."],
    ["a. b.", "a."],
    ["a. % x", "a."],
    ["% x\n% y\n", "% y\n% x\n"],
    ["% x", "%% x"],
  ]);

  test("forms that do not parse need identical tokens", () => {
    expect(equivalent("f( -> 'a'.", "f( -> a.")).toBe(false);
    expect(equivalent("-a(b c).", "-a b c.")).toBe(false);
    expect(equivalent("f() -> X = <<1>>.", "f() -> X =<<1>>.")).toBe(false);
  });
});

describe("the pairs in different/", () => {
  const folder = new URL("different/", import.meta.url);
  const read = (name) => readFileSync(new URL(name, folder), "utf8");
  test.each(readdirSync(folder).filter((name) => name.includes(".a.")))("%s", (name) => {
    const [a, b] = [read(name), read(name.replace(".a.", ".b."))];
    expect([equivalent(a, b), equivalent(b, a)]).toEqual([false, false]);
  });
});

test.each([
  ["a.escript", "\nmain(_) -> ok.\n", "main(_) -> ok.\n\n"],
  ["a.escript", "#!x\n\n\n%% coding: latin-1\nf() -> 1.", "#!x\n\n%% coding: latin-1\nf() -> 1."],
  ["a.erl", "\n\n%% coding: latin-1\nf() -> 1.", "%% coding: latin-1\nf() -> 1."],
  ["a.xrl", "Rules.\n[0-9] : a.\nErlang code.\n", "Rules.\n[0 - 9] : a.\nErlang code.\n"],
  ["sys.config", "[{{x}}, { {a}, b}].", "[{{x}}, {{a}, b}]."],
  ["sys.config", "[{{my-x}}].", "[{{my - x}}]."],
])("what is read by position counts in %s (%#)", (filepath, a, b) => {
  expect([equivalent(a, b, { filepath }), equivalent(a, a, { filepath })]).toEqual([false, true]);
});

describe("size", () => {
  test("a long chain", () => {
    const rest = " - 1".repeat(50_000);
    expect(equivalent(`(a - b)${rest}.`, `a - b${rest}.`)).toBe(true);
    expect(equivalent(`a${rest} - (b - c).`, `a${rest} - b - c.`)).toBe(false);
  });

  test("a long list", () => {
    const items = "[], ".repeat(500_000);
    expect(equivalent(`[${items}$ ].`, r`[${items}$\s].`)).toBe(true);
  }, 60_000);

  test("the deepest nesting that parses", () => {
    const nest = (inner) => `${"[A = ".repeat(499)}${inner}${"]".repeat(499)}.`;
    expect(equivalent(nest("(a)"), nest("a"))).toBe(true);
  });
});

describe("firstDifference", () => {
  test("locates the token in each file", () => {
    expect(difference("a.\nf() -> {'å', b}.", "a.\n\nf() ->\n  {å, c}.")).toEqual({
      message: "the code differs: `b` against `c`",
      left: { line: 2, column: 14 },
      right: { line: 4, column: 7 },
    });
  });

  test("locates a change of grouping", () => {
    expect(difference("[x, (a + b) * c].", "[x, a + b * c].")).toEqual({
      message: "the code differs: parentheses group the operands differently",
      left: { line: 1, column: 6 },
      right: { line: 1, column: 5 },
    });
  });

  test.each([
    ["a.", "a. b.", "the code differs: the end of the file against `b`"],
    ["a. % x", "a.", "the comments differ: `% x` against the end of the file"],
    ["% x\na.", "% y\nb.", "the code differs: `a` against `b`"],
    ["(a.", "(b.", "the code differs, in a form that cannot be parsed: `a` against `b`"],
    ['"a\r\n".', '"a\n".', 'the code differs: `"a␍␊"` against `"a␊"`'],
    [
      `% ${"x".repeat(50)} one`,
      `% ${"x".repeat(50)} two`,
      "the comments differ: `…xxxxxxxxxxxxxx one` against `…xxxxxxxxxxxxxx two`",
    ],
  ])("says what differs between %j and %j", (a, b, message) => {
    expect(difference(a, b).message).toBe(message);
  });
});
