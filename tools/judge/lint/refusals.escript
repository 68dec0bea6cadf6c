#!/usr/bin/env escript
%% Usage: refusals.escript FOLDER
%%
%% Prints a line for each error that epp, the parser or erl_lint finds in the folder's modules:
%% the file's name, the line, the column and the reason, between tabs. A crash is an error at 0:0.
-mode(compile).

main([Folder]) ->
    logger:set_primary_config(level, none),
    [
        io:format("~ts\t~b\t~b\t~ts~n", [Name, Line, Column, Reason])
     || Name <- filelib:wildcard("*.erl", Folder),
        {{Line, Column}, Reason} <- errors_within_limit(filename:join(Folder, Name))
    ],
    ok.

%% On some generated forms the compiler would take all the memory that there is.
errors_within_limit(Path) ->
    Options = [monitor, {max_heap_size, #{size => 4000000, error_logger => false}}],
    {_, Monitor} = spawn_opt(fun() -> exit({errors, errors(Path)}) end, Options),
    receive
        {'DOWN', Monitor, _, _, {errors, Errors}} -> Errors;
        {'DOWN', Monitor, _, _, _} -> [{{0, 0}, "crash"}]
    end.

errors(Path) ->
    {ok, Forms, Extra} = epp:parse_file(Path, [{location, {1, 1}}, extra]),
    Options = [{features, proplists:get_value(features, Extra, [])}],
    Found =
        case erl_lint:module(Forms, Path, Options) of
            {ok, _} -> [];
            {error, ByFile, _} -> lists:append([Errors || {_, Errors} <- ByFile])
        end,
    [{place(Place), reason(Module, Why)} || {Place, Module, Why} <- Found] ++
        [
            {place(erl_anno:location(Anno)), "module_name"}
         || {attribute, Anno, module, Name} <- Forms,
            is_atom(Name),
            atom_to_list(Name) =/= filename:basename(Path, ".erl")
        ].

place({Line, Column}) -> {Line, Column};
place(_) -> {0, 0}.

reason(erl_parse, Why) -> hd(string:lexemes(lists:flatten(erl_parse:format_error(Why)), ":\n"));
reason(Module, Why) when is_tuple(Why) -> reason(Module, element(1, Why));
reason(_, Why) -> io_lib:format("~w", [Why]).
