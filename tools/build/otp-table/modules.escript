#!/usr/bin/env escript
%% Prints what the modules of the running Erlang/OTP show to others, a fact to a line:
%% the module, the kind of fact and its parts, with tabs between them.
-mode(compile).

main([]) ->
    ok = io:setopts([{encoding, unicode}]),
    {module, _} = code:ensure_loaded(otp_internal),
    Beams = filelib:wildcard(filename:join(code:lib_dir(), "*/ebin/*.beam")),
    lists:foreach(fun(Beam) -> print(module(Beam)) end, Beams),
    print([[M, export, F, A] || {M, F, A} <- erlang:system_info(snifs)]),
    print(removals()),
    print(obsolete_types()).

module(Beam) ->
    {ok, {Module, [{exports, Exports}, {attributes, Attributes}]}} =
        beam_lib:chunks(Beam, [exports, attributes]),
    Folder = filename:basename(filename:dirname(filename:dirname(Beam))),
    Callbacks = callbacks(Module, lists:member({behaviour_info, 1}, Exports)),
    Facts =
        [[application, hd(string:split(Folder, "-"))]] ++
            [[export, F, A] || {F, A} <- Exports] ++
            [[type, T, A] || {attribute, _, export_type, Types} <- forms(Beam), {T, A} <- Types] ++
            [[deprecated | deprecation(D)] || {deprecated, Ds} <- Attributes, D <- Ds] ++
            [[unsafe, F, A, Note] || {F, A} <- Exports, Note <- unsafe(Module, F, A)] ++
            Callbacks ++
            [
                [deprecatedCallback, F, A, Note]
             || erlang:function_exported(otp_internal, obsolete_callback, 3),
                [_, F, A] <- Callbacks,
                {deprecated, Note} <- [otp_internal:obsolete_callback(Module, F, A)]
            ],
    [[Module | Fact] || Fact <- Facts].

deprecation(module) -> ['_', '_', ""];
deprecation({F, A}) -> [F, A, ""];
deprecation({F, A, Note}) -> [F, A, Note].

%% The compiler speaks of what is only possibly unsafe if it is asked to.
unsafe(Module, F, A) ->
    case otp_internal:obsolete(Module, F, A) of
        {unsafe, Note} when is_list(Note) -> [Note];
        {unsafe, Flag} when Flag =/= possibly -> [""];
        _ -> []
    end.

callbacks(_, false) ->
    [];
callbacks(Module, true) ->
    Optional = behaviour_info(Module, optional_callbacks),
    [[optional, F, A] || {F, A} <- Optional] ++
        [[required, F, A] || {F, A} <- behaviour_info(Module, callbacks) -- Optional].

%% A behaviour_info/1 that is not generated may know only `callbacks`.
behaviour_info(Module, Key) ->
    try Module:behaviour_info(Key) of
        Callbacks when is_list(Callbacks) -> Callbacks;
        undefined -> []
    catch
        error:function_clause -> []
    end.

%% OTP gathers its -removed attributes here, with the modules that are gone altogether.
removals() ->
    [
        [pattern(M), removed, pattern(F), pattern(A), element(2, erl_parse:normalise(Result))]
     || {function, _, obsolete, 3, Clauses} <- forms(code:which(otp_internal)),
        {clause, _, [M, F, A], [], [{tuple, _, [{atom, _, removed} | _]} = Result]} <- Clauses
    ].

obsolete_types() ->
    [
        [pattern(M), atom_to_list(State) ++ "Type", pattern(T), pattern(A), Note]
     || {function, _, obsolete_type, 3, Clauses} <- forms(code:which(otp_internal)),
        {clause, _, [M, T, A], [], [{tuple, _, [{atom, _, State}, {string, _, Note} | _]}]} <- Clauses
    ].

pattern({var, _, '_'}) -> '_';
pattern(Literal) -> erl_parse:normalise(Literal).

forms(Beam) ->
    case beam_lib:chunks(Beam, [abstract_code]) of
        {ok, {_, [{abstract_code, {raw_abstract_v1, Forms}}]}} -> Forms;
        _ -> error({no_debug_info, Beam})
    end.

print(Facts) ->
    io:put_chars([[lists:join($\t, [text(Part) || Part <- Fact]), $\n] || Fact <- Facts]).

text(Part) when is_atom(Part) -> atom_to_list(Part);
text(Part) when is_integer(Part) -> integer_to_list(Part);
text(Part) -> [max(Char, $\s) || Char <- Part].
