#!/usr/bin/env escript
%% Usage: compare.escript BEFORE_DIR AFTER_DIR EBIN_DIR [EVERY]
%%
%% Compiles every so many modules under both folders. Compares the BEAM code without line numbers,
%% the documentation and the warnings without positions, and what xref says of the two sets.
%% Where ?LINE reaches the code, both versions are compiled again with every token on line 1.
-mode(compile).

-include("../judging.hrl").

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
    ok = file:write_file(Path, unicode:characters_to_binary(on_one_line(Tokens))),
    Result = compile:file(Path, options(Root, File)),
    ok = file:write_file(Path, Bytes),
    case Result of
        {ok, _, Beam, _} -> {ok, code(Beam)};
        _ -> error
    end.

%% A verbatim sigil becomes its twin that has escapes.
on_one_line([{sigil_prefix, _, Prefix}, {string, _, Value}, {sigil_suffix, _, Suffix} | Tokens]) ->
    Escaping = string:lowercase(atom_to_list(Prefix)),
    [$~, Escaping, io_lib:write_string(Value), Suffix, $\s | on_one_line(Tokens)];
%% A space after the period of a record field would end the form.
on_one_line([{'.', _} | Tokens]) ->
    [$. | on_one_line(Tokens)];
on_one_line([Token | Tokens]) ->
    [spelling(Token), $\s | on_one_line(Tokens)];
on_one_line([]) ->
    [].

spelling({dot, _}) -> ".";
spelling({string, _, Value}) -> io_lib:write_string(Value);
spelling({char, _, Value}) -> io_lib:write_char(Value);
spelling(Token) -> text(Token).

code(Beam) ->
    {ok, _, Chunks} = beam_lib:all_chunks(Beam),
    [
        content(Chunk)
     || {Name, _} = Chunk <- Chunks, not lists:member(Name, ["Dbgi", "CInf", "Line"])
    ].

content({"Docs", Chunk}) -> documentation(Chunk);
%% A nominal type is kept among the attributes, with its positions.
content({"Attr", Chunk}) -> [without_positions(Each) || Each <- binary_to_term(Chunk)];
content(Chunk) -> Chunk.

without_positions({nominal, Types}) -> {nominal, unplaced(Types)};
without_positions(Attribute) -> Attribute.

messages(ByFile) ->
    lists:sort([{Module, unplaced(What)} || {_, Each} <- ByFile, {_, Module, What} <- Each]).

%% Some messages point to a second place, as a line, or a line and a column.
unplaced({_, duplicate_doc_attribute, _Line}) -> duplicate_doc_attribute;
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
