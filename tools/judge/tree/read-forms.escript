#!/usr/bin/env escript
%% Usage: read-forms.escript FILE OUT
%%
%% FILE holds a form before each NUL. OUT gets a list of what erl_parse makes of each, or `error`.

main([File, Out]) ->
    {ok, Bytes} = file:read_file(File),
    Texts = binary:split(Bytes, <<0>>, [global, trim]),
    ok = file:write_file(Out, term_to_binary([read(Text) || Text <- Texts])).

read(Text) ->
    try
        {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text)),
        {ok, Form} = erl_parse:parse_form(Tokens),
        Form
    catch
        _:_ -> error
    end.
