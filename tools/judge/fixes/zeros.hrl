%% Up to OTP 26 no match tells the two float zeros apart, so code does there what it does here if it
%% never meets a negative one.

%% Any term, or abstract code, with the positive zero for each negative one. That goes for a zero's
%% bytes too: the code that stands in for OTP 25 is never given the sign that they would show there.
one_zero({op, _, '-', {float, _, Zero} = Float}) when Zero == 0 -> Float;
one_zero(Zero) when is_float(Zero), Zero == 0 -> +0.0;
one_zero(<<1:1, 0:63>>) -> <<0:64>>;
one_zero([Head | Tail]) -> [one_zero(Head) | one_zero(Tail)];
one_zero(Tuple) when is_tuple(Tuple) -> list_to_tuple(one_zero(tuple_to_list(Tuple)));
one_zero(Map) when is_map(Map) -> maps:from_list(one_zero(maps:to_list(Map)));
one_zero(Other) -> Other.

%% Whether forms have a zero without a sign outside == and /=, or a -0.0 without a +0.0 to go with it.
%% A +0.0 alone says that the positive zero is meant, and is held to that.
depends_on_release(Forms) ->
    Signs = signs(Forms),
    Count = fun(Sign) -> length([Each || Each <- Signs, Each =:= Sign]) end,
    Count(none) > 0 orelse Count('-') > Count('+').

signs({op, _, Sign, {float, _, Zero}}) when Zero == 0 -> [Sign];
signs({op, _, Loose, Left, Right}) when Loose =:= '=='; Loose =:= '/=' ->
    signs([Side || Side <- [Left, Right], element(1, one_zero(Side)) =/= float]);
signs({float, _, Zero}) when Zero == 0 -> [none];
signs([Head | Tail]) -> signs(Head) ++ signs(Tail);
signs(Tuple) when is_tuple(Tuple) -> signs(tuple_to_list(Tuple));
signs(_) -> [].
