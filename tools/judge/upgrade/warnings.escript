#!/usr/bin/env escript
%% Compiles modules, and prints a line for each: its file, "compiled" or "failed", and the kind of each warning.
%% Usage: warnings.escript JOBS, where JOBS holds {CodePath, [{File, Options}]}.
-mode(compile).

-include("../judging.hrl").

main([JobFile]) ->
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    code:add_pathsa(Paths),
    Lines = in_parallel(fun({File, Options}) -> [File | outcome(File, Options)] end, Jobs),
    io:put_chars([[lists:join($\t, Line), $\n] || Line <- Lines]).

%% The passes that are left out give no warnings.
outcome(File, Options) ->
    case compile:file(File, [binary, return, no_ssa_opt, no_postopt | Options]) of
        {ok, _, _, Warnings} ->
            ["compiled" | [kind(What) || {_, List} <- Warnings, {_, _, What} <- List]];
        _ ->
            ["failed"]
    end.

kind(What) when is_tuple(What) -> kind(element(1, What));
kind(What) -> io_lib:format("~0p", [What]).
