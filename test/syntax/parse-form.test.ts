import { describe, expect, test } from "vitest";
import { MAX_NESTING } from "../../src/syntax/cursor.js";
import { outline, parse, rejectedAt } from "./parse.js";

const lines = (text) => text.trim().split(/\n\s*/);

function acceptsForms(forms) {
  test.each(forms)("%s", (form) => expect(rejectedAt(form)).toBeUndefined());
}

function acceptsExpressions(text) {
  acceptsForms(lines(text).flatMap((code) => [`f() -> ${code}.`, `-define(M, ?N(${code})).`]));
}

describe("attributes, with and without parentheses", () => {
  const attributes = lines(`
    module m
    export [f/0, 'g h'/1, maybe/2]
    export_type [t/0]
    import lists, [map/2]
    compile [export_all, {inline, [f/1]}]
    behaviour gen_server
    on_load init/0
    nifs [f/1]
    vsn -1
    file "a.erl", 1
    feature maybe_expr, enable
    include "a.hrl"
    include_lib "a/" "b.hrl"
    ifdef TEST
    ifndef test
    undef TEST
    if ?OTP_RELEASE >= 27 andalso defined(A)
    elif not defined(A)
    error "no"
    warning {a, b}
    doc false
    doc #{since => ~"1.0"}
    moduledoc {file, "a.md"}
    'my own' #{a => <<1>>}
    record r, {}
    record r, {a, b = 1, c :: t(), d = [x | y] :: a | b, e = fun() -> ok end :: fun()}
    record r, {a = <<1:8/integer-unit:1>> :: <<_:8>>}
    record #r{a = 1 :: integer(), b}
    record #div{}
    export_record [r]
    import_record m, [r]
    type t(A) :: {A, B :: b} | m:t(A) | [] | [a] | [a, ...]
    type maybe(A) :: A | else
    type t() :: -1..+1 | $a..$z | 0..1 bsl 8 - 1 | (a | b)
    type t() :: #{} | #{a := b | c, _ => _} | #r{} | #r{a :: b | c} | #m:r{}
    type t() :: <<>> | <<_:8>> | <<_:_*8>> | <<_:8, _:_*8>>
    type t() :: <<_:4 * 8 + 1, _:_*1 bsl 3>>
    type t() :: fun() | fun(() -> a) | fun((...) -> a) | fun((A :: a, b) -> fun((c) -> d))
    opaque t() :: a
    nominal t() :: a
    spec f() -> ok
    spec m:f(a) -> b; (c) -> d
    spec f(A) -> B when A :: a, B :: b | c; (A) -> A when is_subtype(A, a)
    spec f(A) -> fun() when A :: fun()
    spec maybe(a) -> b
    callback f(A :: a) -> B :: b | c
  `).map((line) => /^('.*?'|\w+) (.*)/.exec(line));
  acceptsForms(
    attributes.flatMap(([, name, value]) => [`-${name} ${value}.`, `-${name}(${value}).`]),
  );
  acceptsForms(["-else.", "-endif.", "-endif().", "- module (m) .", '-doc """\n a\n """.']);
});

describe("expressions", () => {
  acceptsExpressions(`
    {a, B, 1, 1.0, $c, "d" "e", ~"f", {}, [], <<>>, #{}}
    [a, b | T]
    A = B ! not - + bnot c
    X = catch catch a
    {f(), m:f(a), M:F(a), (f())(a), f()(a), (m()):f(), fun() -> a end()}
    <<1, -1:8, X:N/binary, "a" "b"/utf8, (f()):(N * 8)/big-signed-unit:8, ~"c"/binary>>
    M#{a => 1, b := 2}#{c => 3}
    {#r{}, #r{a = 1, _ = '_'}, R#r{a = 1}#r.a#s.b, #r.a, f()#r.a}
    {#m:r{a = 1}, R#m:r{a = 1}, R#m:r.a, #_{a = A}, R#_{a = 1}, R#_.a, #Point{}, #end{}}
    {fun f/1, fun m:f/1, fun M:F/A, fun erlang:'+'/2, fun else/0}
    fun (a) when b; c, d -> e, f; (_) -> g end
    fun Loop(0) -> ok; Loop(N) -> Loop(N - 1) end
    begin a, b end
    case a of b when c -> d; "e" ++ _ -> f end
    if a, b; c -> d; true -> e end
    receive a -> b end
    receive after 0 -> a, b end
    receive a -> b after f() -> c end
    try a, b of c -> d catch e -> f; g:h -> i; C:#r{} = R:S when j -> k; _:-1 -> l after m end
    try catch a after b end
    maybe a end
    maybe {ok, A} ?= f(), B = A else error -> maybe c ?= d end; _ -> e end
    {maybe, else, maybe(1), m:maybe(), R#maybe.else, fun maybe/1}
    [X || X <- L, X > 1, <<Y>> <= B, K := V <- M]
    << <<X>> || <<X>> <:= B, Y <:- L, K := V <:- M >>
    #{K => V || K <- Ks && V <:- Vs && <<_>> <= B, K > 1}
    {[A, B || A <- L], #{A => 1, B => 2 || A <- L}}
  `);
});

describe("functions and terms", () => {
  acceptsForms([
    "f(a) when b, c; d -> e, f; f(_) -> g.",
    "maybe(X) -> X.",
    '{deps, [{a, "1.0"}]}.',
    "-3.5.",
    "A = f(), case A of a -> b end.",
    "#!/usr/bin/env escript\n%%! -smp\nmain(_) -> ok.",
  ]);
});

describe("macros", () => {
  acceptsExpressions(`
    {?A, ?a, ?'a b', ?A(), ?A(1)(2), ?M:?F(1), ??A}
    {"a" ?B "c", ?A ?B(1) "c", <<?A "b">>}
    {#?R{?F = 1}, X#?R.?F, #?R(a){}, #?M:r{}, #{?PAIRS}, ?R#r.a}
    <<?A:?N/?T-unit:?U, ?SEGMENT(1), X:?F(1)>>
    {fun ?F/1, fun ?M:?F/?A, fun ?F(a)/1, fun ?REFERENCE}
    {fun ?CLAUSES end, fun ?HEAD(X) -> X end}
    case a of ?CLAUSE(b); c -> d; ?REST end
    if ?CLAUSES end
    receive ?CLAUSES after ?T -> a end
    try a catch ?EXCEPTION(C, R, S) -> b; C:R ?STACK -> c end
    try A ?HANDLERS end
    ?assertMatch({ok, X} when X > 1; X < 0, f())
    ?M(a -> b, a => b, X <- L, A ?= b, a | b, A :: t(), 1..2, fun((a) -> b))
    ?M(=<, div, not, -)
  `);
  acceptsForms(
    lines(`
      ?FORM.
      ?FORM(a, b).
      ?NAME(X) -> X.
      ?CLAUSE(a); f(b) -> c; ?REST.
      -?NAME(a).
      -record(?R, {?FIELDS}).
      -type ?T() :: ?A | ?M:t(?B(c)) | ?LOW..?HIGH | <<_:?N * 8>>.
      -spec ?MODULE:?F(?A) -> ?B.
      -define(EMPTY, ).
      -define(a(), 1).
      -define(SHOW(X), "a" ??X X "b").
      -define(GUARD(X), is_atom(X), X > a; X < 1).
      -define(PATTERN(X), {X, _} when X > 1, X < 3).
      -define(CLAUSES, a -> b, c; d when e -> f).
      -define(CONDITIONS, a, b; c -> d; true -> e).
      -define(FUNCTION(Name), Name(a) -> b; Name(_) -> c).
      -define(CASE(Clauses), case a of Clauses end).
      -define(TYPE, a | [b, ...] | fun((c) -> d)).
      -define(FIELDS, a = 1 :: t(), b).
      -define(PAIRS, a => 1, b => 2).
      -define(BITS(X), X:8/unsigned-integer).
      -define(GET(R, F), X#R.F).
    `),
  );
});

test.each([
  ["a + b * c - d.", "Chain‹a + Chain‹b * c› - d›"],
  [
    "A = b orelse c andalso d < e ++ f bor g band h.",
    "Chain‹A = Chain‹b orelse Chain‹c andalso Chain‹d < Chain‹e ++ Chain‹f bor Chain‹g band h›››››››",
  ],
  ["not a and b.", "Chain‹Prefix‹not a› and b›"],
  ["catch A = b.", "Prefix‹catch Chain‹A = b››"],
  ["-X#r.a.", "Prefix‹- Field‹X # r . a››"],
  ["m:f(a).", "Call‹Joined‹m : f› ( a )›"],
  ["[a | b].", "List‹[ a | b ]›"],
  ["?M([a | b]).", "Call‹Macro‹? M› ( List‹[ a | b ]› )›"],
  ["<<A:8/b-c>>.", "Bits‹<< Joined‹A : 8 / b - c› >>›"],
  ['"a" ?B.', 'Adjacent‹"a" Macro‹? B››'],
  ["maybe - 1.", "Chain‹maybe - 1›"],
  ["maybe - 1 end.", "Block‹Section‹maybe Prefix‹- 1›› end›"],
  ["-a (1) + 2.", "Attribute‹- a Chain‹Parens‹( 1 )› + 2››"],
  ["-type t :: a | B :: b | c.", "Attribute‹- type Chain‹t :: Chain‹a | B› :: Chain‹b | c›››"],
  ["-type <<_:_*2*4>>.", "Attribute‹- type Bits‹<< Joined‹_ : _ * Chain‹2 * 4›› >>››"],
  ["f() when a -> b.", "Clauses‹Clause‹Guarded‹Call‹f ( )› when Guard‹Sequence‹a››› -> b››"],
])("the tree of %s", (text, tree) => expect(outline(text)).toBe(tree));

test.each([
  ["f() -> .", "."],
  ["f() -> a", ""],
  ["f() -> a;.", "."],
  ["f() -> a b.", "b"],
  ["f -> a.", "->"],
  ["m:f() -> a.", "->"],
  ["f() when -> a.", "->"],
  ["[a,].", "]"],
  ["[a | b, c].", ","],
  ["[a || ].", "]"],
  ["{a].", "]"],
  ["{a | b}.", "|"],
  ["(a, b).", ","],
  ["a == b == c.", "=="],
  ["a => b.", "=>"],
  ["A ?= b.", "?="],
  ["A :: b.", "::"],
  ["1..2.", ".."],
  ["[a, ...].", "..."],
  ["<<f(a)>>.", "("],
  ["<<A:4 * 8>>.", "*"],
  ["#r.", "."],
  ["a.b.", "."],
  ["f(+).", ")"],
  ['~"a" "b".', '"b"'],
  ['A "b".', '"b"'],
  ["begin end.", "end"],
  ["case a of end.", "end"],
  ["case a of b end.", "end"],
  ["case a end.", "end"],
  ["if a -> b; end.", "end"],
  ["receive end.", "end"],
  ["receive after 1 -> a; 2 -> b end.", ";"],
  ["try a end.", "end"],
  ["try a of b -> c end.", "end"],
  ["fun f.", "."],
  ["fun() -> a.", "."],
  ["let.", "let"],
  ["?1.", "1"],
  ["a @ b.", "@"],
  ["f() -> 2#2.", "2#"],
  ["-spec f().", "."],
  ["-type().", ")"],
  ["-define A, 1.", "A"],
  ["-define(A).", ")"],
])("%s is rejected at %j", (text, token) => expect(rejectedAt(text)).toBe(token));

test.each(["[", "(", "f(", "- ", "begin ", "fun() -> ", "?M(", "<<", "#{a => "])(
  "%j nested too deeply is refused, not a stack overflow",
  (opener) => expect(parse(`${opener.repeat(MAX_NESTING * 100)}a.`).form.reason).toBe("nesting"),
);
