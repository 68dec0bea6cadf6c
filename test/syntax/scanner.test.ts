import { describe, expect, test } from "vitest";
import { scanForm } from "../../src/syntax/scanner.js";
import { Flag, SPELLINGS, Token } from "../../src/syntax/token.js";
import { Tokens } from "../../src/syntax/tokens.js";

const r = String.raw;

function scan(text) {
  const tokens = new Tokens();
  scanForm(new TextEncoder().encode(text), 0, tokens);
  return tokens;
}

function texts(spans) {
  return Array.from({ length: spans.count }, (_, index) => spans.text(index));
}

function isOneToken(kind, cases) {
  test.each(cases)(`%j is one ${Token[kind]}`, (text) => {
    const tokens = scan(`${text},`);
    expect(texts(tokens)).toEqual([text, ","]);
    expect(tokens.kinds[0]).toBe(kind);
  });
}

const ESCAPES =
  r`\b \d \e \f \n \r \s \t \v \\ \' \" \0 \12 \377 \xfF \x{0} \x{10FFFF} \^a \^Z \^? \^\ \z \é \😀`
    .split(" ")
    .concat("\\\n", "\\ ");

describe("names", () => {
  isOneToken(Token.Atom, [
    "a",
    "a_B@9",
    "ßtraße",
    "ÿ",
    "endé",
    "ends",
    "an",
    "''",
    "'end'",
    "'😀%'",
  ]);
  isOneToken(Token.Variable, ["A", "_", "_a", "X@y", "Àb", "Þ", "Aé"]);

  test.each(Object.entries(SPELLINGS))("kind %s is spelled %s", (kind, text) => {
    const tokens = scan(`${text}'a'`);
    expect(texts(tokens)).toEqual([text, "'a'"]);
    expect(tokens.kinds[0]).toBe(Number(kind));
  });
});

describe("numbers", () => {
  isOneToken(Token.Integer, ["0", "007", "1_000", "2#1_0", "16#fF_e", "36#zZ", "1_6#f"]);
  isOneToken(Token.Float, ["1.0", "1_0.0_1e1_0", "1.5E-3", "1.5e+3"]);
  isOneToken(Token.Float, ["2#0.1", "16#f_f.e", "16#f.f#e-1_0", "2#1.01#E8"]);
});

describe("characters and escapes", () => {
  isOneToken(Token.Char, ["$a", "$ ", "$\n", "$\t", "$%", '$"', "$'", "$$", "$.", "$é", "$😀"]);
  isOneToken(
    Token.Char,
    ESCAPES.map((sequence) => `$${sequence}`),
  );
  isOneToken(Token.String, ['""', '"a\n%b. "', `"${ESCAPES.join("")}"`, r`"\^""`]);
  isOneToken(Token.Atom, [`'${ESCAPES.join("")}'`]);
});

describe("triple-quoted strings", () => {
  isOneToken(Token.String, [
    '"""\n"""',
    '""" \t\n  a "b" \\\n\n  c """\n  """',
    '""""\n"""\n""""',
    '"""\r\n\ta\r\n\r\n\t"""',
    '"""\n\\x\n"""',
  ]);

  test("an escaped line feed rules out changing the margin", () => {
    expect(scan('~s"""\n a\\\\\n """').flags[0] & Flag.TripleQuoted).toBe(Flag.TripleQuoted);
    expect(scan('~s"""\n a\\\n b\n """').flags[0] & Flag.TripleQuoted).toBe(0);
  });
});

describe("sigils", () => {
  const delimiters = ["()", "[]", "{}", "<>", "//", "||", "''", '""', "``", "##"];
  for (const [open, close] of delimiters) {
    isOneToken(Token.Sigil, [
      ...["", "b", "s"].map((prefix) => `~${prefix}${open}a\\${close}%${close}`),
      ...["B", "S", "bs"].map((prefix) => `~${prefix}${open}a\\${close}`),
    ]);
  }
  isOneToken(Token.Sigil, ['~""', "~r/a/iu", "~é/a/é", '~"""\n a\\\n """', '~B"""\n"""x']);
  isOneToken(Token.Sigil, ['~b"""\n a\\\n """', '~s"""\n\\na\n\\sb\n """']);
});

test.each([
  ["1..2", "1 .. 2"],
  ["1.e", "1 . e"],
  ["1e3", "1 e3"],
  ["1__0", "1 __0"],
  ["1_", "1 _"],
  ["2#12", "2#1 2"],
  ["16#f.f#r", "16#f.f # r"],
  ["X=<<1>>", "X =< < 1 >>"],
  ["a<-1", "a <- 1"],
  ["a<:b", "a < : b"],
  ["a=:b", "a = : b"],
  ["---", "-- -"],
  ["??X?=", "? ? X ?="],
  ["X#r.f", "X # r . f"],
  [r`$\1234`, r`$\123 4`],
  ["$ab", "$a b"],
  ['"""a"', '"" "a"'],
  ["a×b÷c", "a × b ÷ c"],
  ["a\f\0\u00a0\u0085b", "a b"],
  ["~ @", "~ @"],
])("%j splits into %s", (text, expected) => {
  expect(texts(scan(text))).toEqual(expected.split(" "));
});

test.each([
  ["1#0", "illegal base '1'"],
  ["37#0", "illegal base '37'"],
  ["2#2", "illegal integer"],
  ["1.0e", "illegal float"],
  ["2#1.0#e+", "illegal float"],
  ["$", "unterminated character"],
  ["$\\", "unterminated character"],
  [r`$\xg`, "illegal escape sequence"],
  [r`"\x1"`, "illegal escape sequence"],
  [r`"\x{}"`, "illegal escape sequence"],
  [r`"\x{110000}"`, "illegal escape sequence"],
  [r`"\x{D800}"`, "illegal escape sequence"],
  ['~b"""\n\\x\n"""', "illegal escape sequence"],
  ['"a', "unterminated string"],
  [r`"a\"`, "unterminated string"],
  ["~s(a", "unterminated string"],
  ["'a", "unterminated atom"],
  ['"""\na', "unterminated triple-quoted string"],
  ['"""\n a\n  """', "bad indentation in triple-quoted string"],
  ['"""\n\ta\n """', "bad indentation in triple-quoted string"],
  ["λ", "illegal character"],
])("%j is an error: %s", (text, problem) => {
  const tokens = scan(text);
  expect([tokens.kinds[0], tokens.problem]).toEqual([Token.Invalid, problem]);
});

describe("forms", () => {
  test.each(["a.", "a. b", "a.\nb", "a.%", "a.\u00a0b"])("%j ends at its dot", (text) => {
    const tokens = scan(text);
    expect([...tokens.kinds.subarray(0, 3)]).toEqual([Token.Atom, Token.Dot, Token.EndOfForm]);
  });

  test("comments lose their last blanks and know the next token", () => {
    const { comments } = scan("#!/bin/escript\n%% a \r\nf( % b\t\n). % c");
    expect(texts(comments)).toEqual(["#!/bin/escript", "%% a", "% b"]);
    expect([...comments.nextTokens.subarray(0, 3)]).toEqual([0, 0, 2]);
  });

  test("flags describe each token and the gap before it", () => {
    expect([...scan('a b\nc\n \nd é "\n"').flags.subarray(0, 6)]).toEqual([
      Flag.StartsLine,
      0,
      Flag.StartsLine,
      Flag.StartsLine | Flag.BlankLineAbove,
      Flag.NonAscii,
      Flag.Multiline,
    ]);
  });

  test("a long form keeps all its tokens and comments", () => {
    const tokens = scan("a %b\n".repeat(5000));
    expect(texts(tokens)).toEqual(Array(5000).fill("a"));
    expect(texts(tokens.comments)).toEqual(Array(5000).fill("%b"));
  });
});
