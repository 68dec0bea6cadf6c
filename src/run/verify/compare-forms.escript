#!/usr/bin/env escript
%%! -noinput +Bi +t 16777216 +sbwt none +sbwtdcpu none +sbwtdio none -kernel logger_level none
%% Usage: compare-forms.escript SCRATCH_DIR [IFOLDER | DNAME | DNAME=TERM]...
%%
%% Speaks in {packet, 4} on standard input and output. It greets with "ready" or a complaint.
%% Then it takes a path, the old text and the new text, and answers with a verdict and a reason.
%% It ignores SIGINT, so that it can remove SCRATCH_DIR however its input comes to an end.
-mode(compile).

%% Every token stands on this line, so ?LINE is one value, and none that a program would spell out.
-define(THE_LINE, 1987654321).

main([Scratch | Flags]) ->
    process_flag(trap_exit, true),
    Port = open_port({fd, 0, 1}, [{packet, 4}, binary, eof]),
    try
        Settings = #{
            copy => filename:join(Scratch, "source"),
            includes => [Folder || "I" ++ Folder <- Flags],
            installed => filelib:wildcard(filename:join(code:lib_dir(), "*/include")),
            macros => [macro(Definition) || "D" ++ Definition <- Flags]
        },
        send(Port, "ready"),
        serve(Port, Settings)
    catch
        throw:{bad_flag, Complaint} -> send(Port, Complaint);
        throw:closed -> ok
    after
        file:del_dir_r(Scratch)
    end.

macro(Definition) ->
    case string:split(Definition, "=") of
        [Name, [_ | _] = Text] ->
            try
                {ok, Tokens, _} = erl_scan:string(Text ++ " ."),
                {ok, Term} = erl_parse:parse_term(Tokens),
                {list_to_atom(Name), Term}
            catch
                error:_ -> throw({bad_flag, ["-D", Definition, ": the value is no Erlang term"]})
            end;
        [Name | _] ->
            {list_to_atom(Name), true}
    end.

serve(Port, Settings) ->
    Path = unicode:characters_to_list(next_packet(Port), file:native_name_encoding()),
    Before = next_packet(Port),
    After = next_packet(Port),
    {Verdict, Reason} = judge(Before, After, Settings#{path => Path}),
    send(Port, Verdict),
    send(Port, Reason),
    serve(Port, Settings).

next_packet(Port) ->
    receive
        {Port, {data, Packet}} -> Packet;
        {Port, eof} -> throw(closed);
        {'EXIT', Port, _} -> throw(closed);
        {'EXIT', _, _} -> next_packet(Port)
    end.

send(Port, Text) ->
    Port ! {self(), {command, unicode:characters_to_binary(Text)}}.

judge(Before, After, #{path := Path} = Settings) ->
    case read_as_any(kinds(filename:extension(Path), Before), Before, Settings) of
        {error, Reason} ->
            {"not-verified", Reason};
        {ok, Kind, Old} ->
            case read(Kind, After, Settings) of
                {ok, Kind, New} -> compare(Old, New);
                {error, Reason} -> {"different", ["the result cannot be read: ", Reason]}
            end
    end.

kinds(_, <<"#!", _/binary>>) -> [escript];
kinds(".escript", _) -> [escript];
kinds(".erl", _) -> [forms];
kinds(".hrl", _) -> [forms];
kinds(".yrl", _) -> [yecc];
kinds(".xrl", _) -> [leex];
kinds(".script", _) -> [expressions];
kinds("", _) -> [forms, terms, expressions];
kinds(_, _) -> [terms, forms, expressions].

%% If no kind fits, the complaint is that of the likeliest.
read_as_any([Kind | Others], Bytes, Settings) ->
    case read(Kind, Bytes, Settings) of
        {error, _} = Error when Others =/= [] ->
            case read_as_any(Others, Bytes, Settings) of
                {error, _} -> Error;
                Read -> Read
            end;
        Read ->
            Read
    end.

read(Kind, Bytes, Settings) ->
    try
        {ok, Kind, items(Kind, Bytes, Settings)}
    catch
        throw:{unreadable, Reason} -> {error, Reason};
        error:Crash -> {error, io_lib:format("Erlang failed with ~0tP", [Crash, 12])}
    end.

%% escript skips line 1. It reads %%! and coding: on the next two, and else epp reads coding: at the body.
items(escript, Bytes, #{copy := Copy} = Settings) ->
    [First | Lines] = binary:split(Bytes, <<"\n">>, [global]),
    Rest = iolist_to_binary(lists:join("\n", Lines)),
    ok = file:write_file(Copy, Bytes),
    Body =
        case {First, escript:extract(Copy, [])} of
            {<<"#!", _/binary>>, {ok, Sections}} -> proplists:get_value(source, Sections, Rest);
            _ -> Rest
        end,
    Declared = [epp:read_encoding_from_binary(Text) || Text <- [Rest, Body]],
    Encoding = hd([Each || Each <- Declared, Each =/= none] ++ [utf8]),
    Arguments = [string:trim(binary_to_list(L)) || <<"%%!", L/binary>> <- lists:sublist(Lines, 2)],
    Header = [
        {header, "the first line", string:trim(binary_to_list(First))},
        {header, "the %%! line", lists:sublist(Arguments, 1)},
        {header, "the encoding", Encoding}
    ],
    Coding = list_to_binary(["%% ", epp:encoding_to_string(Encoding), "\n"]),
    Header ++ items(forms, <<Coding/binary, Rest/binary>>, Settings);
%% A grammar is judged by the module that it generates, whose -file attributes count lines.
items(Tool, Bytes, #{copy := Copy} = Settings) when Tool =:= yecc; Tool =:= leex ->
    Grammar = Copy ++ maps:get(Tool, #{yecc => ".yrl", leex => ".xrl"}),
    ok = file:write_file(Grammar, Bytes),
    case Tool:file(Grammar, [{report, false}, {return_errors, true}]) of
        {ok, Generated} ->
            {ok, _} = file:copy(Generated, Copy),
            [Form || Form <- parse(forms, [], Settings), not is_file_attribute(Form)];
        {error, [{_, [Error | _]} | _], _} ->
            unreadable(Error)
    end;
%% The tokens are compared too, for the branches of an -ifdef that epp skips.
items(Kind, Bytes, #{copy := Copy} = Settings) ->
    Tokens = scan(Bytes),
    ok = file:write_file(Copy, Bytes),
    parse(Kind, Tokens, Settings) ++ spellings(Tokens).

is_file_attribute({attribute, _, file, _}) -> true;
is_file_attribute(_) -> false.

scan(Source) ->
    Encoding =
        case epp:read_encoding_from_binary(Source) of
            none -> utf8;
            Declared -> Declared
        end,
    Text = unicode:characters_to_list(Source, Encoding),
    is_list(Text) orelse throw({unreadable, "it is not valid UTF-8"}),
    case erl_scan:string(Text, {1, 1}) of
        {ok, Tokens, _} ->
            refuse_triple_quotes(Tokens),
            Tokens;
        {error, Error, _} ->
            unreadable(Error)
    end.

%% Before OTP 27 the scanner takes """ for two strings, without complaint.
refuse_triple_quotes([{string, {Line, Column}, ""}, {string, {Line, Next}, _} | _]) when
    Next =:= Column + 2
->
    throw({unreadable, "triple-quoted strings need OTP 27"});
refuse_triple_quotes([_ | Tokens]) ->
    refuse_triple_quotes(Tokens);
refuse_triple_quotes([]) ->
    ok.

unreadable({_, Module, Description}) -> throw({unreadable, Module:format_error(Description)}).

parse(terms, _, #{copy := Copy}) ->
    case file:consult(Copy) of
        {ok, Terms} -> [{term, Term} || Term <- Terms];
        {error, Error} -> unreadable(Error)
    end;
parse(expressions, Tokens, _) ->
    parse_expressions([on_the_line(Token) || Token <- Tokens]);
parse(forms, _, #{copy := Copy, path := Path, macros := Macros} = Settings) ->
    {ok, File} = file:open(Copy, [read]),
    Device = spawn_link(fun() -> relay_without_positions(File) end),
    Options = [
        {includes, include_path(Settings)},
        {macros, Macros ++ module_macros(filename:extension(Path))}
    ],
    try epp:open([{fd, Device}, {name, Path} | Options]) of
        {ok, Epp} ->
            Forms = epp:parse_file(Epp),
            Definitions = lists:sort(macro_definitions(Epp)),
            epp:close(Epp),
            [unreadable(Error) || {error, Error} <- Forms],
            Forms ++ lists:flatmap(fun own_macro/1, Definitions);
        {error, Description} ->
            unreadable({none, epp, Description})
    after
        exit(Device, kill),
        file:close(File)
    end.

%% epp answers a `-doc {file, _}` more than once, so answers to earlier requests may still be due.
macro_definitions(Epp) ->
    case epp:macro_defs(Epp) of
        {eof, _} -> macro_definitions(Epp);
        Definitions -> Definitions
    end.

parse_expressions([]) ->
    [];
parse_expressions(Tokens) ->
    {Body, Rest} = lists:splitwith(fun(Token) -> element(1, Token) =/= dot end, Tokens),
    Rest =:= [] andalso throw({unreadable, "the last dot is missing"}),
    case erl_parse:parse_exprs(Body ++ [hd(Rest)]) of
        {ok, Expressions} -> [{expressions, Expressions} | parse_expressions(tl(Rest))];
        {error, Error} -> unreadable(Error)
    end.

%% A header or an escript may use these without having a -module.
module_macros(Extension) when Extension =:= ".erl"; Extension =:= ".yrl"; Extension =:= ".xrl" -> [];
module_macros(_) -> [{'MODULE', module, redefine}, {'MODULE_STRING', "module", redefine}].

%% A macro that epp defines has no list of bodies, and counts only where it is used.
own_macro({{atom, Name}, Bodies}) when is_list(Bodies) ->
    [{macro, Name, {Parameters, token_values(Tokens)}} || {_, {Parameters, Tokens}} <- Bodies];
own_macro(_) ->
    [].

%% After the folders that erlc searches come those that a build tool would have named.
include_path(#{path := Path, includes := Includes, installed := Installed}) ->
    Root = application_root(filename:dirname(Path), filename:dirname(Path)),
    Nested = filelib:wildcard("src/*/", Root),
    Usual = ["include", "src" | Nested] ++ ["..", "_build/default/lib", "../../_build/default/lib"],
    Near = [filename:join(filename:dirname(Path), Folder) || Folder <- ["../include", "../src"]],
    Guesses = Near ++ [filename:join(Root, Folder) || Folder <- Usual],
    ["." | Includes] ++ lists:filter(fun filelib:is_dir/1, Guesses) ++ Installed.

application_root(Folder, Default) ->
    case {filelib:is_dir(filename:join(Folder, "src")), filename:dirname(Folder)} of
        {true, _} -> Folder;
        {false, Folder} -> Default;
        {false, Parent} -> application_root(Parent, Default)
    end.

%% Stands between epp and the file. Positions go before any macro is expanded, so a ?LINE in a
%% header's macro is as steady as one in the file, and equal programs give equal terms.
relay_without_positions(File) ->
    receive
        {io_request, From, Tag, Request} ->
            File ! {io_request, self(), Tag, Request},
            receive
                {io_reply, Tag, Reply} -> From ! {io_reply, Tag, without_positions(Reply)}
            end;
        Other ->
            File ! Other
    end,
    relay_without_positions(File).

without_positions({ok, Tokens, _}) -> {ok, [on_the_line(Token) || Token <- Tokens], ?THE_LINE};
without_positions({eof, _}) -> {eof, ?THE_LINE};
without_positions(Reply) -> Reply.

on_the_line(Token) -> setelement(2, Token, erl_anno:new(?THE_LINE)).

%% Parentheses are left to the parser, which knows the ones that matter.
spellings(Tokens) ->
    [{token, Value} || Value <- token_values(Tokens), Value =/= '(', Value =/= ')'].

token_values([{string, Anno, One}, {string, _, Other} | Tokens]) ->
    token_values([{string, Anno, One ++ Other} | Tokens]);
token_values([{atom, _, Word} | Tokens]) when Word =:= 'maybe'; Word =:= 'else' ->
    [Word | token_values(Tokens)];
token_values([{Category, _, Value} | Tokens]) ->
    [{Category, Value} | token_values(Tokens)];
token_values([{Symbol, _} | Tokens]) ->
    [Symbol | token_values(Tokens)];
token_values([]) ->
    [].

compare([Same | Old], [Same | New]) -> compare(Old, New);
compare([], []) -> {"verified", ""};
compare([Item | _], _) -> {"different", [describe(Item), " differs"]};
compare([], [Item | _]) -> {"different", [describe(Item), " is new"]}.

describe({function, _, Name, Arity, _}) -> io_lib:format("the function ~tw/~b", [Name, Arity]);
describe({attribute, _, Name, _}) -> io_lib:format("the attribute -~tw", [Name]);
describe({macro, Name, _}) -> io_lib:format("the macro ?~ts", [Name]);
describe({eof, _}) -> "the number of forms";
describe({header, Name, _}) -> Name;
describe({Kind, Value}) -> io_lib:format("the ~w ~0tP", [Kind, Value, 8]).
