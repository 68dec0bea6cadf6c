import { describe, expect, test } from "vitest";
import { checkForm } from "../../src/format/equivalence/compare-forms.js";
import { scanComment, scanForm } from "../../src/syntax/scanner.js";
import { Tokens } from "../../src/syntax/tokens.js";

const encoder = new TextEncoder();

function check(input, output) {
  const source = encoder.encode(input);
  const before = new Tokens();
  const trailing = source.indexOf("%".charCodeAt(0), scanForm(source, 0, before));
  if (trailing >= 0) scanComment(source, trailing, 0, before);
  return checkForm(before, encoder.encode(output));
}

describe("accepts", () => {
  test.each([
    ["new layout", "f(X)->X+1.", "f(X) ->\n    X + 1.\n"],
    ["blanks dropped from a comment", "% a \t\r\nf()->ok.", "% a\nf() -> ok.\n"],
    ["a comment after the dot", "f()->ok. % a", "f() -> ok. % a\n"],
    ["a comment moved after the dot", "f()->ok % a\n.", "f() -> ok. % a\n"],
    ["a comment moved above the form", "% a\nf()->ok. % b", "% a\n% b\nf() -> ok.\n"],
    ["comments alone", "  % a\n\n\n % b", "% a\n\n% b\n"],
    ["nothing", " \n", ""],
    ["a #! line", "#!/bin/escript\nmain(_)->ok.", "#!/bin/escript\nmain(_) -> ok.\n"],
    ["an attribute's parentheses added", "-module foo.", "-module(foo).\n"],
    ["an attribute's parentheses dropped", "-spec(f() -> ok).", "-spec f() -> ok.\n"],
    ["a respelled character", "f() -> $ . % a", "f() -> $\\s. % a\n"],
    ["literals that touched already", 'f()->"a""b".', 'f() -> "a""b".\n'],
    ["literals moved apart", 'f()->{"a""b",1div 2}.', 'f() -> {"a" "b", 1 div 2}.\n'],
  ])("%s", (_, input, output) => expect(check(input, output)).toBe(true));
});

describe("rejects", () => {
  test.each([
    ["swapped operands", "f() -> a - b.", "f() -> b - a."],
    ["a lost comment", "f() -> % a\n ok.", "f() -> ok."],
    ["a lost comment after the dot", "f() -> ok. % a", "f() -> ok."],
    ["a new comment", "f() -> ok.", "% a\nf() -> ok."],
    ["a repeated comment", "f() -> ok. % a", "% a\nf() -> ok. % a"],
    ["a reworded comment", "% a\nf() -> ok.", "% b\nf() -> ok."],
    ["a reworded comment after the dot", "f() -> ok. % a", "f() -> ok. % b"],
    ["reordered comments", "% a\nf() -> ok. % b", "% b\nf() -> ok. % a"],
    ["merged comments", "% a\n% b\nf() -> ok.", "% a % b\nf() -> ok."],
    ["a lost comment beside a respelling", "% a\nf() -> $ .", "f() -> $\\s."],
    ["code swallowed by a comment", "f() -> a, % c\n b.", "f() -> a, % c b."],
    ["a #! line moved down", "#!/bin/escript\nf() -> ok.", "\n#!/bin/escript\nf() -> ok."],
    ["a lost dot", "f() -> ok.", "f() -> ok"],
    ["an extra token", "f() -> ok.", "f() -> ok. x"],
    ["an extra form", "f() -> ok.", "f() -> ok.\nf() -> ok."],
    ["no output", "f() -> ok.", ""],
    ["code in place of nothing", "% a", "% a\nok."],
    ["strings fused", 'f() -> "" "a".', 'f() -> """a".'],
    ["a number fused with a keyword", "f() -> 1 div 2.", "f() -> 1div 2."],
    ["a # fused with an underscore", "f() -> # _Name{}.", "f() -> #_Name{}."],
    ["#_ split", "f() -> #_{}.", "f() -> # _{}."],
    ["a value changed with the parentheses", "-module foo.", "-module(bar)."],
    ["parentheses that do not pair", "-a (1) + (2).", "-a 1) + (2."],
    ["a dot lost with the parentheses", "-a(b).", "-a b c"],
    ["the parentheses of a definition dropped", "-define(A, 1).", "-define A, 1."],
  ])("%s", (_, input, output) => expect(check(input, output)).toBe(false));
});

test("reads only its view of a larger buffer", () => {
  const before = new Tokens();
  scanForm(encoder.encode("f()->ok."), 0, before);
  expect(checkForm(before, encoder.encode('"f() -> ok.x').subarray(1, -1))).toBe(true);
});
