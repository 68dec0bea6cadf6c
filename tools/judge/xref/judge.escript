#!/usr/bin/env escript
%% Usage: judge.escript compile JOBS   Compiles each {File, Options} of {CodePath, Jobs}, and prints those that fail.
%%        judge.escript ask REQUESTS   Loads the first term's {Name, Ebin}s, and prints xref's answer to each other term.
-mode(compile).

main(["compile", JobFile]) ->
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    code:add_pathsz(Paths),
    [io:format("~ts~n", [File]) || {File, Options} <- Jobs, compile(File, Options) =:= error];
main(["ask", RequestFile]) ->
    {ok, [Applications | Requests]} = file:consult(RequestFile),
    {ok, Xref} = xref:start([{xref_mode, functions}]),
    xref:set_default(Xref, [{warnings, false}]),
    ok = xref:set_library_path(Xref, [Each || Each <- code:get_path(), Each =/= "."]),
    [
        {ok, _} = xref:add_application(Xref, Folder, [{name, Name}])
     || {Name, Folder} <- Applications
    ],
    [io:format("~w.~n", [result(ask(Xref, Each))]) || Each <- Requests].

%% xref reads only a module's debug information, so the code need not be good.
compile(File, Options) ->
    compile:file(File, [
        debug_info,
        no_copt,
        no_ssa_opt,
        no_postopt,
        {outdir, ebin_of(filename:dirname(File))}
        | Options
    ]).

ebin_of(Folder) ->
    Ebin = filename:join(Folder, "ebin"),
    case filelib:is_dir(Ebin) of
        true -> Ebin;
        false -> ebin_of(filename:dirname(Folder))
    end.

ask(Xref, {with_lists, {query, Query}}) ->
    Parts = re:split(
        Query, "\\b(UU?|LU?|XU?|F|V|OL|DF(?:_\\d)?)\\b", [{return, list}, unicode, group]
    ),
    xref:q(
        Xref,
        lists:flatten([[Text | [as_list(Xref, Name) || Name <- Names]] || [Text | Names] <- Parts])
    );
ask(Xref, {with_lists, Analysis}) ->
    ask(Xref, Analysis);
ask(Xref, {query, Query}) ->
    xref:q(Xref, Query);
ask(Xref, Analysis) ->
    xref:analyze(Xref, Analysis).

as_list(Xref, Variable) ->
    case xref:q(Xref, Variable) of
        {ok, []} -> "((Fun) (AM - AM))";
        {ok, Functions} -> io_lib:format("~w", [Functions])
    end.

result({ok, Answer}) -> Answer;
result({error, _, _}) -> error.
