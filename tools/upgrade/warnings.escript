#!/usr/bin/env escript
%% Compiles modules, and prints a line for each: its file, "compiled" or "failed", and the kind of each warning.
%% Usage: warnings.escript JOBS, where JOBS holds {CodePath, [{File, Options}]}.
-mode(compile).

main([JobFile]) ->
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    code:add_pathsa(Paths),
    Next = atomics:new(1, []),
    All = list_to_tuple(Jobs),
    Workers = [
        spawn_monitor(fun() -> work(Next, All) end)
     || _ <- lists:seq(1, erlang:system_info(schedulers_online))
    ],
    [
        receive
            {'DOWN', Ref, _, _, Reason} -> normal = Reason
        end
     || {_, Ref} <- Workers
    ].

work(Next, Jobs) ->
    case atomics:add_get(Next, 1, 1) of
        At when At =< tuple_size(Jobs) ->
            {File, Options} = element(At, Jobs),
            io:put_chars([lists:join($\t, [File | outcome(File, Options)]), $\n]),
            work(Next, Jobs);
        _ ->
            ok
    end.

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
