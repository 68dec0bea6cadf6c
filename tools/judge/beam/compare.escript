#!/usr/bin/env escript
%% Usage: compare.escript BEFORE_DIR AFTER_DIR EBIN_DIR [EVERY]
%%
%% Compiles every so many modules under both folders. Compares the BEAM code without line numbers,
%% the documentation and the warnings without positions, and what xref says of the two sets.
%% Where ?LINE reaches the code, both versions are compiled again with every token on line 1.
-mode(compile).

-include("../judging.hrl").
-include("code.hrl").

main([Before, After, Ebin]) ->
    main([Before, After, Ebin, "1"]);
main([Before, After, Ebin, Every]) ->
    All = lists:enumerate(filelib:wildcard("**/*.erl", Before)),
    Files = [File || {N, File} <- All, N rem list_to_integer(Every) =:= 0],
    Sides = [{Before, filename:join(Ebin, "before")}, {After, filename:join(Ebin, "after")}],
    [ok = filelib:ensure_path(Out) || {_, Out} <- Sides],
    Verdicts = in_parallel(
        fun(File) -> {judge(File, sides_for(File, Files, Sides)), File} end, Files
    ),
    IsSame = tally(Verdicts, [same_but_for_line_macro, does_not_compile]),
    [Old, New] = [cross_references(Out) || {_, Out} <- Sides],
    io:format("xref: ~b findings before, ~b after, equal: ~p~n", [
        length(Old), length(New), Old =:= New
    ]),
    halt(
        case IsSame andalso Old =:= New of
            true -> 0;
            false -> 1
        end
    ).

%% Of modules with one name, the same one must reach xref on both sides.
sides_for(File, Files, Sides) ->
    case [Each || Each <- Files, filename:basename(Each) =:= filename:basename(File)] of
        [File | _] -> Sides;
        _ -> [{Root, none} || {Root, _} <- Sides]
    end.

judge(File, Sides) ->
    case [build(Root, File, Out) || {Root, Out} <- Sides] of
        [{error, Errors}, {error, Errors}] -> does_not_compile;
        [Same, Same] -> same;
        [{ok, _, Warnings}, {ok, _, Warnings}] -> judge_on_one_line(File, Sides);
        [{ok, _, _}, {ok, _, _}] -> warnings_differ;
        _ -> errors_differ
    end.

judge_on_one_line(File, Sides) ->
    [Old, New] = [
        build_on_one_line(filename:join(Root, File), options(Root, File))
     || {Root, _} <- Sides
    ],
    case Old of
        {ok, _} when Old =:= New -> same_but_for_line_macro;
        _ -> code_differs
    end.

options(Root, File) ->
    [App | _] = filename:split(File),
    Folders = lists:append([
        filelib:wildcard(filename:join([Root, App, Each]))
     || Each <- ["include", "src", "src/*"]
    ]),
    Includes = [filename:dirname(filename:join(Root, File)) | Folders],
    Shared = filelib:wildcard(filename:join(Root, "{kernel,stdlib}-*/include")),
    [binary, return, deterministic, no_line_info | [{i, Each} || Each <- Includes ++ Shared]].

build(Root, File, Out) ->
    case compile:file(filename:join(Root, File), [debug_info | options(Root, File)]) of
        {ok, Module, Beam, Warnings} ->
            Out =/= none andalso
                file:write_file(filename:join(Out, lists:concat([Module, ".beam"])), Beam),
            {ok, code(Beam), messages(Warnings)};
        {error, Errors, _} ->
            {error, messages(Errors)}
    end.

messages(ByFile) ->
    lists:sort([{Module, unplaced(What)} || {_, Each} <- ByFile, {_, Module, What} <- Each]).

cross_references(Ebin) ->
    {ok, Xref} = xref:start([{xref_mode, functions}]),
    {ok, _} = xref:add_directory(Xref, Ebin, [{warnings, false}]),
    Analyses = [
        undefined_function_calls, locals_not_used, exports_not_used, deprecated_function_calls
    ],
    Results = [{calls, xref:q(Xref, "E")} | [{Each, xref:analyze(Xref, Each)} || Each <- Analyses]],
    xref:stop(Xref),
    [{Name, Finding} || {Name, {ok, Findings}} <- Results, Finding <- Findings].
