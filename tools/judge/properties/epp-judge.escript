#!/usr/bin/env escript
%% Usage: epp-judge.escript FILE
%%
%% FILE holds programs between NUL bytes. For each pair, this prints "=" if epp reads the same
%% forms, "e" if it reads the same but with errors, and "!" otherwise.
-mode(compile).

main([File]) ->
    {ok, Bytes} = file:read_file(File),
    Copy = File ++ ".erl",
    ok = file:write_file(filename:join(filename:dirname(File), "h.hrl"), "-included(yes).\n"),
    io:put_chars(verdicts([read(Copy, Text) || Text <- binary:split(Bytes, <<0>>, [global])])).

verdicts([Same, Same | Rest]) ->
    case lists:member(error, Same) of
        true -> [$e | verdicts(Rest)];
        false -> [$= | verdicts(Rest)]
    end;
verdicts([_, _ | Rest]) ->
    [$! | verdicts(Rest)];
verdicts([]) ->
    [].

read(Copy, Text) ->
    ok = file:write_file(Copy, Text),
    {ok, Forms} = epp:parse_file(Copy, []),
    lists:flatmap(fun without_positions/1, Forms).

without_positions({error, _}) -> [error];
without_positions({warning, {_, _, Warning}}) -> [{warning, Warning}];
without_positions({eof, _}) -> [];
without_positions({attribute, _, file, {Name, _}}) -> [{file, Name}];
without_positions(Form) -> [erl_parse:map_anno(fun(_) -> erl_anno:new(0) end, Form)].
