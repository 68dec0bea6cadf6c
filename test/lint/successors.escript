#!/usr/bin/env escript
%% Usage: successors.escript PAIRS
%%
%% PAIRS is the source of a list of {OldFunction, OldFun, NewFun}. Runs both funs on the same generated
%% arguments, and prints a verdict for each pair. The node is not distributed, so nothing leaves it.
-mode(compile).

main([Source]) ->
    logger:set_primary_config(level, none),
    rand:seed(exsss, 20261224),
    {ok, Tokens, _} = erl_scan:string(Source),
    {ok, Expressions} = erl_parse:parse_exprs(Tokens),
    {value, Pairs, _} = erl_eval:exprs(Expressions, []),
    [
        io:format("~s ~s:~s/~b~n", [verdict(Function, Old, New) | tuple_to_list(Function)])
     || {Function, Old, New} <- Pairs
    ].

verdict({Module, Name, Arity} = Function, Old, New) ->
    code:ensure_loaded(Module),
    case erlang:function_exported(Module, Name, Arity) of
        true ->
            Runs = if Arity =:= 0 -> 3; true -> 150 end,
            Lists = [[spoiled(Each) || Each <- good(Function)] || _ <- lists:seq(1, Runs)],
            case [List || List <- Lists, outcome(Module, Old, List) =/= outcome(Module, New, List)] of
                [] -> same;
                [List | _] -> io_lib:format("differs on ~w:", [List])
            end;
        false ->
            absent
    end.

outcome(Module, Fun, Arguments) ->
    prepare(Module),
    try apply(Fun, Arguments) of
        Value -> {value, without_stack(Value)}
    catch
        Class:Reason -> {Class, Reason}
    end.

%% Both calls of a pair must start from the same state.
prepare(crypto) -> application:start(crypto);
prepare(dbg) -> dbg:start();
prepare(disk_log) -> disk_log:open([{name, pots}, {file, "pots.log"}]);
prepare(_) -> ok.

without_stack({badrpc, {'EXIT', {Reason, _Stack}}}) -> {badrpc, Reason};
without_stack(Value) -> Value.

spoiled(Argument) ->
    case rand:uniform(4) of
        1 -> one_of([clay, 7, -1.5, [], [a | b], <<255>>, "%zz", [16#110000], {1, 2}, #{}]);
        _ -> Argument
    end.

good({_, _, 0}) -> [];
good({calendar, _, _}) -> [{{1960 + rand:uniform(90), rand:uniform(13), rand:uniform(31)}, {2, 30, 0}}];
good({disk_log, _, _}) -> [pots];
good({ftp, _, _}) -> [spawn(fun() -> ok end)];
good({lists, _, _}) -> [fun(C) -> C > $a andalso {true, -C} end, text()];
good({queue, _, _}) -> [queue:from_list(text())];
good({net, broadcast, _}) -> [lists, reverse, [text()]];
good({net, _, 4}) -> [node(), lists, reverse, [text()]];
good({Module, _, 1}) when Module =:= net; Module =:= auth -> [node()];
good({Module, _, 1}) when Module =:= httpd; Module =:= httpd_util ->
    [one_of([text(), unicode:characters_to_binary(text())])].

text() ->
    [one_of("abz09%&=+ !$()*/" ++ [229, 8364]) || _ <- lists:seq(2, rand:uniform(9))].

one_of(Choices) ->
    lists:nth(rand:uniform(length(Choices)), Choices).
