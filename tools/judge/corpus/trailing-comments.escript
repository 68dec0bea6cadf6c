#!/usr/bin/env escript
%% Usage: trailing-comments.escript BEFORE_DIR AFTER_DIR
%%
%% Prints two numbers: how many comments under BEFORE_DIR follow code on their line, and how many
%% of those still do under AFTER_DIR. Erlang's own scanner finds them, and they are paired by
%% their order in the file.
-mode(compile).

-include("../judging.hrl").

main([Before, After]) ->
    Kept = lists:append([
        still_trailing(comments(filename:join(Before, File)), comments(filename:join(After, File)))
     || File <- filelib:wildcard("**/*.{erl,hrl}", Before)
    ]),
    io:format("~b ~b~n", [length(Kept), length([true || true <- Kept])]).

still_trailing([trailing | Before], [Place | After]) ->
    [Place =:= trailing | still_trailing(Before, After)];
still_trailing([own_line | Before], [_ | After]) ->
    still_trailing(Before, After);
still_trailing(Before, _) ->
    [false || trailing <- Before].

comments(Path) ->
    {ok, Bytes} = file:read_file(Path),
    case erl_scan:string(decode(Bytes), 1, [text, return_comments]) of
        {ok, Tokens, _} -> places(Tokens, 0);
        _ -> []
    end.

%% CodeLine is the line on which the latest token of code ended.
places([], _) ->
    [];
places([{comment, _, _} = Comment | Tokens], CodeLine) ->
    case erl_scan:line(Comment) of
        CodeLine -> [trailing | places(Tokens, CodeLine)];
        _ -> [own_line | places(Tokens, CodeLine)]
    end;
places([{dot, _} = Dot | Tokens], _) ->
    %% The text of a dot takes in the white space after it.
    places(Tokens, erl_scan:line(Dot));
places([Token | Tokens], _) ->
    places(Tokens, erl_scan:line(Token) + length([C || C <- text(Token), C =:= $\n])).
