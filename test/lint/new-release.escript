#!/usr/bin/env escript
%% `messages FILE...` prints each of the compiler's messages as "path:line term".
%% `run FILE` compiles a module, and prints what its t/0 returns.
%% `outcomes FILE` compiles a module, and prints what each function without arguments returns or raises.
main(["messages" | Files]) ->
    [
        io:format("~ts:~w ~0p~n", [Path, line(Place), Message])
     || File <- Files, {Path, Messages} <- messages(File), {Place, _, Message} <- Messages
    ];
main(["run", File]) ->
    io:format("~w~n", [(loaded(File)):t()]);
main(["outcomes", File]) ->
    Module = loaded(File),
    [
        io:format("~w ~w~n", [Name, try Module:Name() catch Class:Reason -> {Class, Reason} end])
     || {Name, 0} <- Module:module_info(exports), Name =/= module_info
    ].

loaded(File) ->
    {ok, Module, Code} = compile:file(File, [binary]),
    {module, Module} = code:load_binary(Module, File, Code),
    Module.

messages(File) ->
    case compile:file(File, [binary, return, {d, 'DEBUG'}]) of
        {ok, _, _, Warnings} -> Warnings;
        {error, Errors, Warnings} -> Errors ++ Warnings
    end.

line({Line, _}) -> Line;
line(Line) -> Line.
