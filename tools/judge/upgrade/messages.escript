#!/usr/bin/env escript
%% Compiles modules and grammars. For each it prints its file and "compiled" or "failed", and then a line for
%% each error or warning: its file again, the severity, the file and line of the message, the pass and the kind.
%% Usage: messages.escript JOBS whole|checks|build EBIN, where JOBS holds {CodePath, [{File, Options}]}.
%% With `checks`, the compiler stops after the last pass that gives warnings. EBIN has the project's parse
%% transforms and what they call. `build` fills it, and prints nothing.
-mode(compile).

-include("../judging.hrl").

main([JobFile, Extent, Ebin]) ->
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    code:add_pathsa(Paths),
    code:add_pathz(Ebin),
    case Extent of
        "build" -> build(Jobs, Ebin);
        _ -> report(Jobs, Extent, filename:dirname(JobFile))
    end.

%% A transform may itself need one, so what fails is tried again as long as anything else compiles.
build(Jobs, Ebin) ->
    Try = fun({File, Options} = Job) ->
        [Job || compile:file(File, [no_ssa_opt, no_postopt, {outdir, Ebin} | Options]) =:= error]
    end,
    Failed = lists:append(in_parallel(Try, Jobs)),
    length(Failed) < length(Jobs) andalso build(Failed, Ebin).

report(Jobs, Extent, Scratch) ->
    Passes =
        case Extent of
            "whole" -> [no_ssa_opt, no_postopt];
            "checks" -> [strong_validation]
        end,
    Work = fun({File, Options}) ->
        {Outcome, Errors, Warnings} = outcome(File, Passes ++ Options, Scratch),
        [[File, Outcome] | lines(File, "error", Errors) ++ lines(File, "warning", Warnings)]
    end,
    Lines = lists:append(in_parallel(Work, Jobs)),
    io:put_chars([[lists:join($\t, Line), $\n] || Line <- Lines]).

outcome(File, Options, Scratch) ->
    Folder = filename:join(Scratch, integer_to_list(erlang:unique_integer([positive]))),
    Made = filename:join(Folder, filename:rootname(filename:basename(File)) ++ ".erl"),
    Generate = fun(Tool, Option) ->
        ok = filelib:ensure_dir(Made),
        case Tool:file(File, [{Option, Made}, {report, false}, return]) of
            {ok, _, _} -> compiled(Made, [{i, filename:dirname(File)} | Options]);
            {error, Errors, Warnings} -> {"failed", Errors, Warnings}
        end
    end,
    case filename:extension(File) of
        ".yrl" -> Generate(yecc, parserfile);
        ".xrl" -> Generate(leex, scannerfile);
        _ -> compiled(File, Options)
    end.

compiled(File, Options) ->
    case compile:file(File, [binary, return | Options]) of
        {ok, _, Warnings} -> {"compiled", [], Warnings};
        {ok, _, _, Warnings} -> {"compiled", [], Warnings};
        {error, Errors, Warnings} -> {"failed", Errors, Warnings}
    end.

lines(Module, Severity, Messages) ->
    [
        [Module, Severity, File, integer_to_list(line(Place)), atom_to_list(Pass), kind(Pass, What)]
     || {File, List} <- Messages, {Place, Pass, What} <- List
    ].

line({Line, _}) -> Line;
line(Line) when is_integer(Line) -> Line;
line(_) -> 0.

kind(Pass, What) when is_tuple(What) -> kind(Pass, element(1, What));
kind(_, What) when is_atom(What) -> atom_to_list(What);
kind(erl_parse, _) -> "syntax";
kind(Pass, _) -> atom_to_list(Pass).
