#!/usr/bin/env escript
%% Usage: reprint.escript LIBRARY_DIR SCRATCH_DIR EVERY PLATEN...
%%
%% Has Platen print every so many of the .beam files under LIBRARY_DIR that have debug information.
%% What is printed must compile, to the same documentation, and to the same abstract forms.
-mode(compile).

-include("../judging.hrl").

main([Library, Scratch, Every | Platen]) ->
    All = lists:enumerate(filelib:wildcard("*/ebin/*.beam", Library)),
    Beams = [Numbered || {N, _} = Numbered <- All, N rem list_to_integer(Every) =:= 0],
    Verdicts = in_parallel(
        fun({N, Name}) ->
            Folder = filename:join(Scratch, integer_to_list(N)),
            {reprint(filename:join(Library, Name), Folder, Platen), Name}
        end,
        Beams
    ),
    halt(
        case tally(Verdicts, [same_code, no_debug_information]) of
            true -> 0;
            false -> 1
        end
    ).

reprint(Beam, Folder, Platen) ->
    case forms(Beam) of
        none ->
            no_debug_information;
        Forms ->
            Source = filename:join(Folder, filename:basename(Beam, ".beam") ++ ".erl"),
            ok = filelib:ensure_path(Folder),
            Words = [["'", Word, "' "] || Word <- Platen ++ ["print", "--no-config", Beam]],
            case os:cmd(lists:flatten([Words, "2>&1 >'", Source, "'"])) of
                "" -> judge(Beam, Forms, Source);
                Complaint -> because(not_printed, Complaint)
            end
    end.

judge(Beam, Forms, Source) ->
    case compile:file(Source, [binary, return_errors, debug_info | unoptimised()]) of
        {ok, _, Again} ->
            case {docs(Beam), docs(Again), forms(Again)} of
                {Docs, Docs, Forms} -> same;
                {Docs, Docs, Others} -> judge_forms(Forms, Others);
                %% A module that was assembled still has its documentation among its forms.
                {[], _, Others} -> judge_assembled(Forms, Others);
                {Docs, Others, _} -> because(docs_differ, {Docs -- Others, Others -- Docs})
            end;
        {error, Errors, _} ->
            because(printed_does_not_compile, Errors)
    end.

%% Optimising is most of the compiler's time, and comes after all that can refuse a program.
unoptimised() -> [no_copt, no_ssa_opt, no_postopt].

judge_assembled(Forms, Others) ->
    case Forms -- Others of
        [{attribute, _, moduledoc, _}] when length(Forms) =:= length(Others) + 1 -> same;
        _ -> because(docs_differ, Forms -- Others)
    end.

judge_forms(Forms, Others) ->
    case [[Form || {attribute, _, _, _} = Form <- Each] || Each <- [Forms, Others]] of
        [Same, Same] -> judge_code(Forms, Others);
        [Old, New] -> because(attributes_differ, {Old -- New, New -- Old})
    end.

%% A parse transform can leave forms that no source spells, such as a negative integer.
judge_code(Forms, Others) ->
    Options = [binary, deterministic, no_line_info],
    case [compile:forms(Each, Options) || Each <- [Forms, Others]] of
        [{ok, _, Same}, {ok, _, Same}] -> same_code;
        _ -> because(code_differs, {Forms -- Others, Others -- Forms})
    end.

because(Verdict, Reason) ->
    io:format("~s: ~0tP~n", [Verdict, Reason, 40]),
    Verdict.

forms(Beam) ->
    case beam_lib:chunks(Beam, [abstract_code]) of
        {ok, {_, [{abstract_code, {_, Forms}}]}} ->
            [
                unplaced_fields(erl_parse:map_anno(fun(_) -> erl_anno:new(0) end, Form))
             || Form <- Forms, element(1, Form) =/= eof, element(3, Form) =/= file
            ];
        _ ->
            none
    end.

%% In OTP 29, map_anno passes over the field's name in Record#name.field.
unplaced_fields({record_field, At, Record, Name, {atom, _, Field}}) ->
    {record_field, At, unplaced_fields(Record), Name, {atom, At, Field}};
unplaced_fields(Term) when is_tuple(Term) ->
    list_to_tuple(unplaced_fields(tuple_to_list(Term)));
unplaced_fields([Head | Tail]) ->
    [unplaced_fields(Head) | unplaced_fields(Tail)];
unplaced_fields(Term) ->
    Term.

docs(Beam) ->
    case beam_lib:chunks(Beam, ["Docs"]) of
        {ok, {_, [{_, Chunk}]}} -> documentation(Chunk);
        _ -> []
    end.
