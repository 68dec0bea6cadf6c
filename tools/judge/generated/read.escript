#!/usr/bin/env escript
%%! -noinput
%% Needs OTP 29. Answers each line of the standard input, a JSON list of texts, with a line that
%% lists what erl_scan and erl_parse make of each: see `Reading` in compiler.ts.
-mode(compile).

main([]) ->
    serve(open_port({fd, 0, 1}, [binary, eof, {line, 65536}]), []).

serve(Port, Start) ->
    receive
        {Port, {data, {noeol, Piece}}} ->
            serve(Port, [Start, Piece]);
        {Port, {data, {eol, Piece}}} ->
            Texts = json:decode(iolist_to_binary([Start, Piece])),
            port_command(Port, [json:encode([read(Text) || Text <- Texts]), $\n]),
            serve(Port, []);
        {Port, eof} ->
            ok
    end.

read(Text) ->
    try
        {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text), 1, [return_comments]),
        %% With every token at one place, the annotations of two forms cannot differ.
        Code = [setelement(2, T, erl_anno:new(0)) || T <- Tokens, element(1, T) =/= comment],
        {ok, Form} = erl_parse:parse_form(Code),
        #{
            form => base64:encode(term_to_binary(Form, [deterministic])),
            comments => [unicode:characters_to_binary(C) || {comment, _, C} <- Tokens]
        }
    catch
        error:{badmatch, {error, {_, Module, Reason}}} -> refusal(Module:format_error(Reason));
        error:{badmatch, {error, {_, Module, Reason}, _}} -> refusal(Module:format_error(Reason));
        error:_ -> refusal("the parser crashes")
    end.

refusal(Message) ->
    #{refusal => unicode:characters_to_binary(Message)}.
