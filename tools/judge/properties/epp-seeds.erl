f(X, [A | B], {1, -2}) when X > 0, A; B -> X + 1 * 2 - 3, A ++ B -- "a\nb", not - X, $a.

f() -> A = B = C ! a orelse b andalso c == d, catch g(1), 1 + (catch 2), - - 1.

f(#r{a = 1, _ = X} = R) -> R#r{a = b = c}, R#r.a#s.b, #r.a, (g())#r{}, - R#r.a.

f(#{a := 1}) -> M#{a => 1 + 2}#{b := c = d}, #{}, (g())#{}.

f(<<A:8, B/binary>>) -> <<-1, A:B/integer-unit:8, "a\nb"/utf8, (g()):(1 + 2), (-1):4>>.

f() -> m:g(1), M:F(X), (g(1))(2), fun g/1, fun m:g/1, fun M:F/A, (fun g/1)(2), (m:g)(3).

f() -> fun(1) -> a; (X) when X -> b end, fun Self(X) -> Self(X) end(1).

f() -> [X || X <- L, {a, Y} = Z <- M, X > 1], <<<<X>> || <<X:8>> <= B>>, <<(g(X)) || X <- L>>.

f() -> try a, b of X when X -> 1 catch throw:X -> 2; C:{a, _} = R:S when C -> 3; Y = 1 -> 4 after 5 end.

f() -> try a catch error:-1 -> 1; a:b = c -> 2; exit:#r{a = 1} -> 3; ?CLASS:S -> 4 end.

f() -> case a of 1 -> b; _ -> c end, if a, b; c -> 1 end, receive X -> X after 1 + 2 -> ok end, begin a end.

-spec f(A, B :: a | b) -> {ok, [A, ...]} when A :: m:t(1), is_subtype(B, c); (1..2) -> -1.

-type t(A) :: A | fun((a, B :: b) -> c) | fun((...) -> a) | fun() | #{a => b, c := d | e} | 1 + 2.

-opaque t() :: <<_:8, _:_*4>> | #r{a :: b | c} | [] | m:t() | (N :: a | b) | -1..1 bsl 2 | $a.

-callback m:f(a) -> b.

-record(r, {a, b = 1 + 2, c :: t(), d = [1 | 2] :: a | b}).

-record(r, {a, b = g(1)}).

-module(m).
f() -> ?MODULE.

-module(m).
-export([f/1, g/2]).
-import(m, [f/1]).
-compile({inline, [f/1]}).
-vsn("a\nb").
-custom(-1).

-ifdef(SUM).
-a(1).
-else.
-a(2).
-endif.

-if(1 + 1 == 2).
-a(1).
-elif(defined(SUM)).
-a(2).
-endif.

-include("h.hrl").
-undef(SUM).
-file("a\nb", 1).
-warning("a\nb").

f() -> ?S(1 + a), ?S("a\nb"), ?S([$a, 10]), ?D(1 + 2), ?SUM * 3, - ?SUM, g(?SUM).

f() -> ?G()(1 + 2), ?H()("a\nb"), ?APPLY(?D, 1 + 2), <<?SEGMENT:8>>, <<?SUM:8>>.

-define(CALL(F), F("a\nb", 1 + 2)).
-define(BOTH(A, B), {??A, B * 2}).
f() -> ?CALL(?BOTH).

-import ?PAIR.
-custom(?SUM).
