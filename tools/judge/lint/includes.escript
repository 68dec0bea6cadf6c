#!/usr/bin/env escript
%% Usage: includes.escript JOBS
%%
%% Compiles each module as it is, and as it was in FILE.before. Compares the BEAM code without line
%% numbers, and looks for new warnings. JOBS is as for judge.escript.
-mode(compile).

-include("../judging.hrl").
-include("../beam/code.hrl").

main([JobFile]) ->
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    code:add_pathsz(Paths),
    Verdicts = in_parallel(fun({File, Options}) -> {judge(File, Options), File} end, Jobs),
    %% The tally wants one module that is the same, and one with ?LINE will do.
    IsSame = tally(Verdicts, [same_but_for_line_macro, does_not_compile]),
    Kinds = lists:usort([Why || {Why, _} <- Verdicts]) -- [does_not_compile],
    case IsSame orelse Kinds =:= [same_but_for_line_macro] of
        true -> halt(0);
        false -> halt(1)
    end.

judge(File, Given) ->
    Options = [binary, return, deterministic, no_line_info | Given],
    case on_both_versions(File, fun() -> build(File, Options) end) of
        {error, _} -> does_not_compile;
        {_, error} -> no_longer_compiles;
        {{OldCode, Old}, {NewCode, New}} ->
            case New -- Old of
                [_ | _] -> new_warnings;
                [] when OldCode =:= NewCode -> same;
                [] -> judge_on_one_line(File, Options)
            end
    end.

judge_on_one_line(File, Options) ->
    case on_both_versions(File, fun() -> build_on_one_line(File, Options) end) of
        {{ok, Same}, {ok, Same}} -> same_but_for_line_macro;
        _ -> code_differs
    end.

%% Both have the same path, which ?FILE shows.
on_both_versions(File, Build) ->
    {ok, Fixed} = file:read_file(File),
    {ok, _} = file:copy(File ++ ".before", File),
    Before = Build(),
    ok = file:write_file(File, Fixed),
    {Before, Build()}.

build(File, Options) ->
    case compile:file(File, Options) of
        {ok, _, Beam, Warnings} ->
            {code(Beam), [unplaced(What) || {_, Each} <- Warnings, {_, _, What} <- Each]};
        {error, _, _} ->
            error
    end.
