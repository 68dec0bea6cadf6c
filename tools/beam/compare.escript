#!/usr/bin/env escript
%% Usage: compare.escript BEFORE_DIR AFTER_DIR EBIN_DIR
%%
%% Compiles each module under both folders and compares the BEAM code without line numbers, the
%% warnings without positions, and what xref says of the two sets of modules.
%% Where ?LINE reaches the code, both versions are compiled again with every token on line 1.
%%
%% Usage: compare.escript print SOURCE_DIR SCRATCH_DIR EVERY PLATEN...
%%
%% Compiles every so many modules, has Platen print each .beam, and compiles that to the same code.
-mode(compile).

main(["print", Root, Scratch, Every | Platen]) ->
    All = lists:enumerate(filelib:wildcard("**/*.erl", Root)),
    Files = [Numbered || {N, _} = Numbered <- All, N rem list_to_integer(Every) =:= 0],
    Counts = count(
        in_parallel(
            fun({N, File}) ->
                {reprint(Root, File, filename:join(Scratch, integer_to_list(N)), Platen), File}
            end,
            Files
        )
    ),
    finish(Counts, true);
main([Before, After, Ebin]) ->
    Files = filelib:wildcard("**/*.erl", Before),
    Sides = [{Before, filename:join(Ebin, "before")}, {After, filename:join(Ebin, "after")}],
    [ok = filelib:ensure_path(Out) || {_, Out} <- Sides],
    Verdicts = in_parallel(
        fun(File) -> {judge(File, sides_for(File, Files, Sides)), File} end, Files
    ),
    Counts = count(Verdicts),
    [Old, New] = [cross_references(Out) || {_, Out} <- Sides],
    io:format("xref: ~b findings before, ~b after, equal: ~p~n", [
        length(Old), length(New), Old =:= New
    ]),
    finish(Counts, Old =:= New).

count(Verdicts) ->
    [io:format("~s: ~ts~n", [Why, File]) || {Why, File} <- Verdicts, Why =/= same],
    Counts = maps:groups_from_list(fun({Why, _}) -> Why end, Verdicts),
    [io:format("~b ~s~n", [length(All), Why]) || {Why, All} <- maps:to_list(Counts)],
    Counts.

finish(Counts, IsRestFine) ->
    Faults = maps:without(
        [same, same_but_for_line_macro, same_but_for_annotations, does_not_compile], Counts
    ),
    halt(
        case map_size(Faults) =:= 0 andalso IsRestFine andalso is_map_key(same, Counts) of
            true -> 0;
            false -> 1
        end
    ).

reprint(Root, File, Folder, Platen) ->
    ok = filelib:ensure_path(Folder),
    case build(Root, File, Folder) of
        {ok, Code, _} ->
            [Beam] = filelib:wildcard(filename:join(Folder, "*.beam")),
            Source = filename:rootname(Beam) ++ ".erl",
            Words = [["'", Word, "' "] || Word <- Platen ++ ["print", "--no-config", Beam]],
            io:put_chars(os:cmd(lists:flatten([Words, "2>&1 >'", Source, "'"]))),
            Original = forms(Beam),
            case build(Folder, filename:basename(Source), Folder) of
                {ok, Code, _} -> same;
                {ok, _, _} -> judge_forms(Original, forms(Beam));
                {error, _} -> printed_does_not_compile
            end;
        {error, _} ->
            does_not_compile
    end.

%% The compiler lets positions and the mark for generated code steer it, and no source has those.
judge_forms(Same, Same) -> same_but_for_annotations;
judge_forms(_, _) -> code_differs.

forms(Beam) ->
    {ok, {_, [{abstract_code, {_, Forms}}]}} = beam_lib:chunks(Beam, [abstract_code]),
    [
        erl_parse:map_anno(fun(_) -> 0 end, Form)
     || Form <- Forms, element(1, Form) =/= eof, element(3, Form) =/= file
    ].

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
    [Old, New] = [build_on_one_line(Root, File) || {Root, _} <- Sides],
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

%% The text takes the place of the original for a moment, so that it includes the same headers.
build_on_one_line(Root, File) ->
    Path = filename:join(Root, File),
    {ok, Bytes} = file:read_file(Path),
    {ok, Tokens, _} = erl_scan:string(decode(Bytes), 1, [text]),
    Joined = [[on_one_line(Token), $\s] || Token <- Tokens],
    ok = file:write_file(Path, unicode:characters_to_binary(close_fields(Joined))),
    Result = compile:file(Path, options(Root, File)),
    ok = file:write_file(Path, Bytes),
    case Result of
        {ok, _, Beam, _} -> {ok, code(Beam)};
        _ -> error
    end.

decode(Bytes) ->
    case unicode:characters_to_list(Bytes) of
        Characters when is_list(Characters) -> Characters;
        _ -> binary_to_list(Bytes)
    end.

on_one_line({dot, _}) -> ". ";
on_one_line({string, _, Value}) -> io_lib:write_string(Value);
on_one_line({char, _, Value}) -> io_lib:write_char(Value);
on_one_line(Token) -> erl_scan:text(Token).

%% A space after the period of a record field would end the form.
close_fields(Pieces) ->
    [
        case Piece of
            [".", _] -> ".";
            _ -> Piece
        end
     || Piece <- Pieces
    ].

code(Beam) ->
    {ok, _, Chunks} = beam_lib:all_chunks(Beam),
    [Chunk || {Name, _} = Chunk <- Chunks, not lists:member(Name, ["Dbgi", "CInf", "Line"])].

messages(ByFile) ->
    lists:sort([{Module, unplaced(What)} || {_, Each} <- ByFile, {_, Module, What} <- Each]).

%% Some messages point to a second place, as a line and a column.
unplaced({Line, Column}) when is_integer(Line), is_integer(Column) -> place;
unplaced(Term) when is_tuple(Term) -> list_to_tuple(unplaced(tuple_to_list(Term)));
unplaced([Head | Tail]) -> [unplaced(Head) | unplaced(Tail)];
unplaced(Term) -> Term.

cross_references(Ebin) ->
    {ok, Xref} = xref:start([{xref_mode, functions}]),
    {ok, _} = xref:add_directory(Xref, Ebin, [{warnings, false}]),
    Analyses = [
        undefined_function_calls, locals_not_used, exports_not_used, deprecated_function_calls
    ],
    Results = [{calls, xref:q(Xref, "E")} | [{Each, xref:analyze(Xref, Each)} || Each <- Analyses]],
    xref:stop(Xref),
    [{Name, Finding} || {Name, {ok, Findings}} <- Results, Finding <- Findings].

in_parallel(Work, Items) ->
    Parent = self(),
    Count = erlang:system_info(schedulers_online),
    Numbered = lists:enumerate(Items),
    Workers = [
        spawn_link(fun() ->
            Parent ! {self(), [Work(Item) || {N, Item} <- Numbered, N rem Count =:= Share]}
        end)
     || Share <- lists:seq(0, Count - 1)
    ],
    lists:append([
        receive
            {Worker, Results} -> Results
        end
     || Worker <- Workers
    ]).
