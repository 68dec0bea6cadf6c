#!/usr/bin/env escript
%% Usage: productions.escript FILE FOLDER
%%
%% FILE holds a form before each NUL. Builds in FOLDER a parser from the installed erl_parse.yrl,
%% whose rules only count their uses, and prints a line for each rule: how often the forms use it,
%% a tab, and the rule. Only forms that erl_parse takes count.
-mode(compile).

main([File, Folder]) ->
    {Rules, Declarations} = lists:partition(fun is_rule/1, statements()),
    Productions = [spell(lists:takewhile(fun is_before_action/1, Rule)) || Rule <- Rules],
    Parser = build(Folder, Declarations, Productions),
    {ok, Bytes} = file:read_file(File),
    [count(Parser, Text) || Text <- binary:split(Bytes, <<0>>, [global, trim])],
    [io:format("~b\t~ts~n", [uses(N), Each]) || {N, Each} <- lists:enumerate(Productions)].

statements() ->
    {ok, Grammar} = file:read_file(filename:join(code:lib_dir(stdlib), "src/erl_parse.yrl")),
    [Head, _] = binary:split(Grammar, <<"\nErlang code.">>),
    {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Head)),
    [Statement || [First | _] = Statement <- split(Tokens), element(3, First) =/= 'Header'].

split([]) ->
    [];
split(Tokens) ->
    {Statement, [_Dot | Rest]} = lists:splitwith(fun(T) -> element(1, T) =/= dot end, Tokens),
    [Statement | split(Rest)].

is_rule([_, {'->', _} | _]) -> true;
is_rule(_) -> false.

is_before_action(Token) -> element(1, Token) =/= ':'.

spell(Tokens) ->
    lists:join(" ", [spell_token(Token) || Token <- Tokens]).

spell_token({'->', _}) -> "->";
spell_token({var, _, Name}) -> atom_to_list(Name);
spell_token({_, _, Value}) -> io_lib:format("~tp", [Value]).

build(Folder, Declarations, Productions) ->
    Path = filename:join(Folder, "counter.yrl"),
    ok = file:write_file(Path, [
        [[spell(Each), ".\n"] || Each <- Declarations],
        [io_lib:format("~ts : used(~b).~n", [Each, N]) || {N, Each} <- lists:enumerate(Productions)],
        "Erlang code.\n"
        "used(N) -> put(N, case get(N) of undefined -> 1; Uses -> Uses + 1 end).\n"
    ]),
    {ok, Source} = yecc:file(Path, [{report_warnings, false}]),
    Quickly = [no_copt, no_ssa_opt, no_bool_opt, no_share_opt, no_postopt],
    {ok, Parser, Code} = compile:file(Source, [binary | Quickly]),
    {module, Parser} = code:load_binary(Parser, Source, Code),
    Parser.

count(Parser, Text) ->
    try
        {ok, Tokens, _} = erl_scan:string(unicode:characters_to_list(Text)),
        {ok, _} = erl_parse:parse_form(Tokens),
        Tokens
    of
        Taken -> {ok, _} = Parser:parse(with_keyword(Taken))
    catch
        error:_ -> refused
    end.

%% The grammar has these three names as terminals.
with_keyword([{'-', _} = Minus, {atom, Place, Name} | Rest]) when
    Name =:= spec; Name =:= callback; Name =:= record
->
    [Minus, {Name, Place} | Rest];
with_keyword(Tokens) ->
    Tokens.

uses(N) ->
    case get(N) of
        undefined -> 0;
        Uses -> Uses
    end.
