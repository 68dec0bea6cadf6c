#!/usr/bin/env escript
%% What Erlang's own tools say of some modules, as lines of tab-separated fields.
%% Usage: judge.escript tokens|lint|bare|compile JOBS EBIN
%% JOBS holds {CodePath, [{File, Options}]}.
-module(judge).
-mode(compile).
-export([main/1, parse_transform/2]).

main([Mode, JobFile, Ebin]) ->
    io:setopts([{encoding, unicode}]),
    {ok, [{Paths, Jobs}]} = file:consult(JobFile),
    Library = [Each || Each <- code:get_path(), Each =/= "."],
    code:add_pathsa(Paths),
    persistent_term:put(jobs, Jobs),
    Next = atomics:new(1, []),
    All = list_to_tuple(Jobs),
    Workers = [
        spawn_monitor(fun() -> work(Mode, Ebin, Next, All) end)
     || _ <- lists:seq(1, erlang:system_info(schedulers_online))
    ],
    [
        receive
            {'DOWN', Ref, _, _, Reason} -> normal = Reason
        end
     || {_, Ref} <- Workers
    ],
    Mode =:= "lint" andalso cross_reference(Ebin, Library).

work(Mode, Ebin, Next, Jobs) ->
    case atomics:add_get(Next, 1, 1) of
        At when At =< tuple_size(Jobs) ->
            {File, Options} = element(At, Jobs),
            job(Mode, Ebin, File, Options),
            work(Mode, Ebin, Next, Jobs);
        _ ->
            ok
    end.

%% Our tokens are in a file beside the module.
job("tokens", _, File, Options) ->
    {ok, Epp} = epp:open([{name, File} | epp_options(File, Options)]),
    Forms = scan_forms(Epp),
    Ours = file:read_file(File ++ ".words"),
    case {lists:keymember(error, 1, Forms), Ours} of
        {false, {ok, Text}} ->
            {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text)),
            Theirs = [Token || Form <- Forms, is_code(Form), Token <- Form],
            say([File | difference(Theirs, Tokens)]);
        _ ->
            say([File, rejected])
    end;
job("bare", _, File, Options) ->
    {ok, Forms} = epp:parse_file(File, epp_options(File, Options)),
    erl_lint:module(Forms, File);
job("lint", Ebin, File, Options) ->
    Asked = [
        to_pp,
        binary,
        return,
        {parse_transform, ?MODULE},
        warn_unused_import,
        warn_export_vars,
        warn_obsolete_guard,
        warn_obsolete_bool_op,
        warn_deprecated_catch,
        warn_keywords
    ],
    case lint(File, Asked ++ Options) of
        {ok, _, Forms, Warnings} ->
            report(File, Warnings),
            write_for_xref(Forms, Ebin);
        {error, Errors, Warnings} ->
            say([File, File, 0, failed]),
            report(File, Errors ++ Warnings)
    end;
job("compile", _, File, Options) ->
    case compile:file(File, [binary, return, no_copt, no_ssa_opt, no_postopt | Options]) of
        {ok, _, Beam, _} ->
            {ok, {_, [{exports, Exports}]}} = beam_lib:chunks(Beam, [exports]),
            say([File, erlang:phash2(lists:sort(Exports))]);
        _ ->
            ok
    end.

%% From OTP 27, a module that has `maybe` or `else` as an atom parses only with that feature off.
lint(File, Options) ->
    Usual = compile:file(File, Options),
    case has_syntax_error(Usual) of
        true ->
            Older = compile:file(File, [{feature, maybe_expr, disable} | Options]),
            case has_syntax_error(Older) of
                true -> Usual;
                false -> Older
            end;
        false ->
            Usual
    end.

has_syntax_error({error, Errors, _}) ->
    lists:any(fun({_, List}) -> lists:keymember(erl_parse, 2, List) end, Errors);
has_syntax_error(_) ->
    false.

%% erl_lint asks a behaviour's loaded code for its callbacks. The project's own behaviours are not
%% compiled, and may be namesakes of the running system's, so each is loaded under another name.
parse_transform(Forms, _) ->
    [with_own_behaviour(Form) || Form <- Forms].

with_own_behaviour({attribute, At, Key, Name} = Form) when
    Key =:= behaviour orelse Key =:= behavior, is_atom(Name)
->
    Base = atom_to_list(Name) ++ ".erl",
    case [Job || {File, _} = Job <- persistent_term:get(jobs), filename:basename(File) =:= Base] of
        [Job | _] ->
            Alias = list_to_atom("judged_" ++ atom_to_list(Name)),
            Load = fun() -> erlang:module_loaded(Alias) orelse load_behaviour(Alias, Job) end,
            global:trans({Alias, self()}, Load, [node()]),
            {attribute, At, Key, Alias};
        [] ->
            Form
    end;
with_own_behaviour(Form) ->
    Form.

load_behaviour(Alias, {File, Options}) ->
    {ok, Forms} = epp:parse_file(File, epp_options(File, Options)),
    Kept = lists:flatmap(fun about_callbacks/1, Forms),
    case compile:forms([{attribute, 1, module, Alias} | Kept], [export_all]) of
        {ok, _, Beam} -> code:load_binary(Alias, File, Beam);
        error -> false
    end.

about_callbacks({attribute, At, callback, {{_, Arity} = Callback, _}}) ->
    Any = {type, At, any, []},
    Type = {type, At, 'fun', [{type, At, product, lists:duplicate(Arity, Any)}, Any]},
    [{attribute, At, callback, {Callback, [Type]}}];
about_callbacks({attribute, _, optional_callbacks, _} = Form) ->
    [Form];
about_callbacks({function, _, behaviour_info, 1, _} = Form) ->
    [Form];
about_callbacks(_) ->
    [].

epp_options(File, Options) ->
    Macros = [{Name, Value} || {d, Name, Value} <- Options],
    [{includes, [filename:dirname(File) | [Each || {i, Each} <- Options]]}, {macros, Macros}].

%% epp:scan_file/2 crashes at a warning. One about a missing `-doc {file, _}` changes the tokens.
scan_forms(Epp) ->
    case epp:scan_erl_form(Epp) of
        {ok, Tokens} -> [Tokens | scan_forms(Epp)];
        {warning, {_, epp, {_, file, _}} = Why} -> [{error, Why} | scan_forms(Epp)];
        {eof, _} -> [epp:close(Epp)];
        Fault -> [Fault | scan_forms(Epp)]
    end.

is_code([{'-', _}, {atom, _, file} | _]) -> false;
is_code(Form) -> is_list(Form).

difference([], []) ->
    [same];
difference([Theirs | More], [Ours | Rest]) ->
    case erl_scan:symbol(Theirs) =:= erl_scan:symbol(Ours) of
        true -> difference(More, Rest);
        false -> [differs, Theirs, Ours]
    end;
difference(_, _) ->
    [differs, length].

report(Module, Messages) ->
    [
        say([Module, File, line(Where), kind(Tool, What) | about(What)])
     || {File, List} <- Messages, {Where, Tool, What} <- List
    ].

line(none) -> 0;
line(Where) -> erl_anno:line(Where).

%% One line may have several of these.
about({undefined_type, {Name, Arity}}) ->
    [io_lib:format("~ts/~b", [Name, Arity])];
about({undefined_behaviour_func, {Name, Arity}, _}) ->
    [io_lib:format("~ts/~b", [Name, Arity])];
about(What) when element(1, What) =:= unbound_var; element(1, What) =:= export_var_subexpr ->
    [element(2, What)];
about(_) ->
    [].

kind(epp, What) when element(1, What) =:= undefined; element(1, What) =:= mismatch ->
    undefined_macro;
kind(erl_lint, What) when is_tuple(What) -> element(1, What);
kind(erl_lint, What) ->
    What;
kind(_, _) ->
    unreadable.

%% xref reads a module's exports, attributes and debug information, so the bodies need no compiling.
write_for_xref(Forms, Ebin) ->
    Stubs = [stub(Form) || Form <- Forms, is_needed(Form)],
    Debug = {debug_info, {erl_abstract_code, {Forms, []}}},
    All = [
        export_all
     || {attribute, _, compile, Is} <- Forms, lists:member(export_all, lists:flatten([Is]))
    ],
    {ok, Module, Beam} = compile:forms(Stubs, [Debug, no_copt, no_ssa_opt, no_auto_import | All]),
    ok = file:write_file(filename:join(Ebin, atom_to_list(Module) ++ ".beam"), Beam).

is_needed({attribute, _, Name, _}) -> lists:member(Name, [module, export, deprecated]);
is_needed(Form) -> element(1, Form) =:= function.

stub({function, At, Name, Arity, _}) ->
    {function, At, Name, Arity, [
        {clause, At, lists:duplicate(Arity, {var, At, '_'}), [], [{nil, At}]}
    ]};
stub(Form) ->
    Form.

cross_reference(Ebin, Library) ->
    {ok, Xref} = xref:start([{xref_mode, functions}]),
    xref:set_default(Xref, [{warnings, false}, {builtins, true}]),
    ok = xref:set_library_path(Xref, Library),
    {ok, _} = xref:add_directory(Xref, Ebin),
    Questions = [
        {undefined_function_calls, "(Lin) ((XC - UC) || (XU - X - B))"},
        {deprecated_function_calls, "(Lin) (XC || DF)"}
    ],
    [
        say([xref, From, Line, Rule, name(To)])
     || {Rule, Question} <- Questions,
        {{{From, _, _}, To}, Lines} <- element(2, xref:q(Xref, Question)),
        Line <- Lines
    ],
    handed_calls(Ebin),
    {ok, Unused} = xref:analyze(Xref, exports_not_used),
    {ok, Exported} = xref:q(Xref, "X * (Fun) AM"),
    [say([xref, element(1, Each), 0, exports_not_used, name(Each)]) || Each <- Unused],
    [say([xref, element(1, Each), 0, exports_used, name(Each)]) || Each <- Exported -- Unused].

%% xref does not look into a call that is written out for a library or a supervisor, so this does.
handed_calls(Ebin) ->
    [
        say([
            xref,
            From,
            erl_anno:line(At),
            undefined_function_calls,
            [atom_to_list(M), $:, atom_to_list(F)]
        ])
     || Beam <- filelib:wildcard(filename:join(Ebin, "*.beam")),
        {ok, {From, [{abstract_code, {_, Forms}}]}} <- [beam_lib:chunks(Beam, [abstract_code])],
        Terms <- [subterms([Form || {function, _, _, _, _} = Form <- Forms], [])],
        Term <- Terms,
        {How, At, [{atom, _, M}, {atom, _, F}, List | _]} <- handed(Term),
        is_undefined(How, exports_of(M, Ebin), F, arity(How, List, Terms))
    ].

subterms(Term, Found) when is_tuple(Term) -> subterms(tuple_to_list(Term), [Term | Found]);
subterms(Terms, Found) when is_list(Terms) -> lists:foldl(fun subterms/2, Found, Terms);
subterms(_, Found) -> Found.

handed({call, At, {remote, _, {atom, _, Taker}, _}, [_ | Rest] = Arguments}) ->
    [
        {How, At, Each}
     || {Name, How} <- [{rpc, sent}, {erpc, sent}, {timer, here}, {proc_lib, here}],
        Name =:= Taker,
        Each <- [Arguments, Rest]
    ];
handed({map_field_assoc, _, {atom, _, start}, {tuple, At, Start}}) ->
    [{child, At, Start}];
handed({tuple, _, [_, {tuple, At, Start}, _, _, {atom, _, Type}, _]}) ->
    [{child, At, Start} || Type =:= worker orelse Type =:= supervisor];
handed(_) ->
    [].

arity(How, List, Terms) ->
    GetsMore = How =:= child andalso lists:keymember(simple_one_for_one, 3, Terms),
    case not GetsMore andalso erl_syntax:is_proper_list(List) of
        true -> erl_syntax:list_length(List);
        false -> any
    end.

exports_of(Module, Ebin) ->
    case beam_lib:chunks(filename:join(Ebin, atom_to_list(Module)), [exports]) of
        {ok, {_, [{exports, Exports}]}} -> Exports;
        _ -> code:ensure_loaded(Module) =:= {module, Module} andalso Module:module_info(exports)
    end.

is_undefined(How, false, _, _) -> How =/= sent;
is_undefined(_, Exports, Name, any) -> not lists:keymember(Name, 1, Exports);
is_undefined(_, Exports, Name, Arity) -> not lists:member({Name, Arity}, Exports).

name({Module, Function, Arity}) ->
    lists:flatten(io_lib:format("~ts:~ts/~b", [Module, Function, Arity])).

say(Fields) ->
    io:put_chars([lists:join($\t, [field(Each) || Each <- Fields]), $\n]).

field(Text) when is_list(Text) -> Text;
field(Atom) when is_atom(Atom) -> atom_to_list(Atom);
field(Term) -> io_lib:format("~0tp", [Term]).
