#!/usr/bin/env escript
%% Asks the running Erlang/OTP what the table claims to know, by other means than its generator.
%% A header in Folder is found before OTP's own.
-mode(compile).

main(["library"]) ->
    row([code:lib_dir()]);
main(["declarations"]) ->
    Modules = [gen_server, gen_statem, gen_event, supervisor, application, erlang, file, inet, ets],
    [row([type, M, T, A]) || M <- Modules, {T, A} <- exported_types(M)],
    [
        row([Kind, M, F, A])
     || M <- Modules,
        {behaviour_info, 1} <- M:module_info(exports),
        {Kind, Key} <- [{callback, callbacks}, {optional, optional_callbacks}],
        {F, A} <- M:behaviour_info(Key)
    ],
    [
        row([removed, M, F, A])
     || M <- [erlang, zlib, crypto, ssl, filename],
        {removed, Removals} <- M:module_info(attributes),
        {F, A, _} <- Removals,
        is_integer(A)
    ];
main(["names", Folder | Files]) ->
    [row([File | Name]) || File <- Files, Name <- lists:sort(names(File, Folder))];
main(["lint", Folder | Files]) ->
    [row([File | Finding]) || File <- Files, Finding <- findings(File, Folder)].

exported_types(Module) ->
    {_, Beam, _} = code:get_object_code(Module),
    case beam_lib:chunks(Beam, [abstract_code]) of
        {ok, {_, [{_, {_, Forms}}]}} -> lists:append([Ts || {attribute, _, export_type, Ts} <- Forms]);
        {ok, {_, [{_, no_abstract_code}]}} -> []
    end.

names(File, Folder) ->
    {ok, Epp} = epp:open(File, [Folder]),
    Forms = epp:parse_file(Epp),
    Macros = epp:macro_defs(Epp),
    epp:close(Epp),
    [[macro, Name, Arity] || {{atom, Name}, [_ | _] = Defs} <- Macros, {Arity, _} <- Defs] ++
        [[field, R, field(F)] || {attribute, _, record, {R, Fields}} <- Forms, F <- Fields] ++
        [[type, T, length(Vars)] || {attribute, _, type, {T, _, Vars}} <- Forms] ++
        [[transform, M] || {attribute, _, compile, {parse_transform, M}} <- Forms].

field({typed_record_field, Field, _}) -> field(Field);
field(Field) -> erl_parse:normalise(element(3, Field)).

findings(File, Folder) ->
    {ok, Forms} = epp:parse_file(File, [Folder], []),
    Found =
        case erl_lint:module(Forms, File, [nowarn_unused_function]) of
            {ok, Warnings} -> Warnings;
            {error, Errors, Warnings} -> Errors ++ Warnings
        end,
    [[Line, finding(By, What)] || {_, Each} <- Found, {Line, By, What} <- Each].

%% Which token a syntax error comes before depends on the wording of the macro.
finding(erl_parse, _) -> syntax_error;
%% So does which other variable erl_lint suggests.
finding(By, {unbound_var, Name, _Suggestion}) -> finding(By, {unbound_var, Name});
finding(_, What) -> io_lib:format("~0p", [What]).

row(Parts) ->
    io:put_chars([lists:join($\t, [text(Part) || Part <- Parts]), $\n]).

text(Part) when is_list(Part) -> Part;
text(Part) when is_atom(Part) -> atom_to_list(Part);
text(Part) -> integer_to_list(Part).
