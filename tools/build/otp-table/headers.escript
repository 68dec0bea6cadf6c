#!/usr/bin/env escript
%% Prints the names that the headers of the running Erlang/OTP define, a fact to a line: the header,
%% the kind of fact and its parts, with tabs between them. It reads the public headers, those given
%% as arguments, and all that these include. It reads every branch of a condition, which epp cannot.
-mode(compile).

main(Private) ->
    ok = io:setopts([{encoding, unicode}]),
    Public = [
        name_of(Path)
     || Path <- filelib:wildcard(filename:join(code:lib_dir(), "*/include/**/*.hrl")),
        %% Templates for generated code, which no module includes.
        not lists:member(filename:basename(Path), ["leexinc.hrl", "yeccpre.hrl"])
    ],
    Headers = read_all(Public ++ Private, #{}),
    maps:foreach(fun(Name, _) -> print(Name, facts(Name, Headers)) end, Headers).

name_of(Path) ->
    [Folder | Rest] = lists:nthtail(length(filename:split(code:lib_dir())), filename:split(Path)),
    filename:join([hd(string:split(Folder, "-")) | Rest]).

paths_of(Name) ->
    [Application | Rest] = filename:split(Name),
    filelib:wildcard(filename:join([code:lib_dir(), Application ++ "-*" | Rest])).

read_all([], Headers) ->
    Headers;
read_all([Name | Names], Headers) ->
    case paths_of(Name) of
        [Path] when not is_map_key(Name, Headers) ->
            {ok, Bytes} = file:read_file(Path),
            {ok, Tokens, _} = erl_scan:string(binary_to_list(Bytes)),
            Forms = [form(Name, Form) || Form <- split_forms(Tokens)],
            read_all([Nested || {include, Nested} <- Forms] ++ Names, Headers#{Name => Forms});
        _ ->
            read_all(Names, Headers)
    end.

split_forms([]) ->
    [];
split_forms(Tokens) ->
    {Form, [_Dot | Rest]} = lists:splitwith(fun(Token) -> element(1, Token) =/= dot end, Tokens),
    [Form | split_forms(Rest)].

form(Header, [{'-', _}, Name, {'(', _} | Rest]) ->
    attribute(Header, erl_scan:symbol(Name), Rest);
form(Header, [{'-', _}, Name | Rest]) ->
    attribute(Header, erl_scan:symbol(Name), Rest);
form(_, _) ->
    function.

attribute(_, define, [{_, _, Name}, {'(', _} | Rest]) ->
    {define, Name, arity(Rest), []};
attribute(_, define, [{_, _, Name}, {',', _} | Rest]) ->
    {define, Name, none, lists:droplast(Rest)};
attribute(_, record, [{atom, _, Name}, {',', _}, {'{', _} | Rest]) ->
    {record, Name, [Field || {atom, _, Field} <- item_starts(Rest)]};
attribute(_, Kind, [{atom, _, Name}, {'(', _} | Rest]) when Kind =:= type; Kind =:= opaque ->
    {type, Name, arity(Rest)};
attribute(Header, Kind, [{string, _, Path} | _]) when Kind =:= include; Kind =:= include_lib ->
    {include, resolve(Header, Path)};
attribute(_, compile, [{'{', _}, {atom, _, parse_transform}, _, {atom, _, Module} | _]) ->
    {transform, Module};
attribute(_, ifdef, [{_, _, Name} | _]) ->
    {open, "+" ++ atom_to_list(Name)};
attribute(_, ifndef, [{_, _, Name} | _]) ->
    {open, "-" ++ atom_to_list(Name)};
attribute(_, 'else', _) ->
    otherwise;
attribute(_, endif, _) ->
    close;
attribute(_, Kind, _) when
    Kind =:= undef; Kind =:= hrl_name; Kind =:= spec; Kind =:= doc; Kind =:= dialyzer
->
    ignored;
attribute(Header, Kind, _) ->
    error({unknown_attribute, Header, Kind}).

%% A path that is not found within the header's own application starts with the name of another.
resolve(Header, Path) ->
    Application = hd(filename:split(Header)),
    Beside = filename:join(filename:dirname(Header), Path),
    case paths_of(Beside) ++ paths_of(filename:join([Application, "**", Path])) of
        [Found | _] -> name_of(Found);
        [] -> Path
    end.

arity(Tokens) ->
    length(item_starts(Tokens)).

%% The first token of each item, up to the bracket that closes the sequence.
item_starts([{Close, _} | _]) when Close =:= ')'; Close =:= '}' -> [];
item_starts([First | _] = Tokens) -> [First | item_starts(after_item(Tokens, 0))].

after_item([Token | Rest] = Tokens, Depth) ->
    case element(1, Token) of
        ',' when Depth =:= 0 -> Rest;
        Close when Depth =:= 0, Close =:= ')' orelse Close =:= '}' -> Tokens;
        Close when Close =:= ')'; Close =:= '}'; Close =:= ']'; Close =:= '>>' ->
            after_item(Rest, Depth - 1);
        Open when Open =:= '('; Open =:= '{'; Open =:= '['; Open =:= '<<' ->
            after_item(Rest, Depth + 1);
        _ -> after_item(Rest, Depth)
    end.

facts(Name, Headers) ->
    Values = values(Name, Headers),
    case maps:get(Name, Headers) of
        [{open, "-" ++ Guard}, {define, Macro, none, _} | Rest] = Forms ->
            case atom_to_list(Macro) =:= Guard andalso lists:last(Rest) =:= close of
                true -> [[guard, Guard] | facts(lists:droplast(Rest), [], Values)];
                false -> facts(Forms, [], Values)
            end;
        Forms ->
            facts(Forms, [], Values)
    end.

%% A condition is a macro's name after `+` if it must be defined, and after `-` if it must not.
facts([], [], _) ->
    [];
facts([{open, Condition} | Forms], Conditions, Values) ->
    facts(Forms, [Condition | Conditions], Values);
facts([otherwise | Forms], [[Sign | Name] | Conditions], Values) ->
    facts(Forms, [[hd("+-" -- [Sign]) | Name] | Conditions], Values);
facts([close | Forms], [_ | Conditions], Values) ->
    facts(Forms, Conditions, Values);
facts([Form | Forms], Conditions, Values) ->
    form_facts(Form, lists:reverse(Conditions), Values) ++ facts(Forms, Conditions, Values).

form_facts({define, Name, Arity, Body}, Conditions, Values) ->
    Yields = lists:member("-" ++ atom_to_list(Name), Conditions),
    Fact =
        case Arity of
            none -> [sort(Body, Values), Name];
            _ -> [macro, Name, Arity]
        end,
    [Fact | [[yielding, Name] || Yields]];
form_facts({record, Name, Fields}, _, _) -> [[record, Name | Fields]];
form_facts({type, Name, Arity}, _, _) -> [[type, Name, Arity]];
form_facts({include, Name}, Conditions, _) -> [[include, Name | Conditions]];
form_facts({transform, Module}, Conditions, _) -> [[transform, Module | Conditions]];
form_facts(function, _, _) -> [[function]];
form_facts(ignored, _, _) -> [].

%% The bodies of the macros without parameters that a header can use.
values(Name, Headers) ->
    Forms = maps:get(Name, Headers, []),
    Own = maps:from_list([{Macro, Body} || {define, Macro, none, Body} <- Forms]),
    Nested = [values(Each, maps:remove(Name, Headers)) || {include, Each} <- Forms],
    lists:foldl(fun maps:merge/2, Own, Nested).

%% A `value` is one expression that touches no variable and no function of the including module.
sort(Body, Values) ->
    try
        {ok, [Expression]} = erl_parse:parse_exprs(expand(Body, Values) ++ [{dot, 1}]),
        Remote = fun
            ({erlang, Operator}, Operands) -> operate(Operator, Operands);
            (_, _) -> unknown
        end,
        {value, Value, []} = erl_eval:expr(Expression, [], none, {value, Remote}),
        case Expression of
            {string, _, _} -> string;
            _ when is_integer(Value) -> integer;
            _ -> value
        end
    catch
        error:_ -> opaque
    end.

operate(Name, Operands) ->
    case erl_internal:arith_op(Name, length(Operands)) of
        true -> apply(erlang, Name, Operands);
        false -> unknown
    end.

expand([{'?', _}, {_, _, Name} | Rest], Values) ->
    expand(maps:get(Name, Values), maps:remove(Name, Values)) ++ expand(Rest, Values);
expand([{var, _, Name} | _], _) ->
    error({variable, Name});
expand([Token | Rest], Values) ->
    [Token | expand(Rest, Values)];
expand([], _) ->
    [].

print(Name, Facts) ->
    Lines = [[Name | [text(Part) || Part <- Fact]] || Fact <- [[present] | Facts]],
    io:put_chars([[lists:join($\t, Line), $\n] || Line <- Lines]).

text(Part) when is_atom(Part) -> atom_to_list(Part);
text(Part) when is_integer(Part) -> integer_to_list(Part);
text(Part) -> Part.
