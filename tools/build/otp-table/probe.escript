#!/usr/bin/env escript
%% Calls functions with all sorts of arguments, and prints a line for each: the kinds of what it returns and raises.
%% Usage: probe.escript FILE, where FILE holds a term {Module, Name, Arity} for each.
-mode(compile).

main([Path]) ->
    {ok, Functions} = file:consult(Path),
    [io:format("~s~n", [lists:join(" ", [atom_to_list(Kind) || Kind <- kinds(Each)])]) || Each <- Functions].

kinds({Module, Name, Arity}) ->
    {_, Ref} = spawn_monitor(fun() ->
        process_flag(trap_exit, true),
        Table = ets:new(probed, []),
        ets:insert(Table, [{1, 1}, {'EXIT', gone}]),
        Values = [
            -1, 0, 1, 2, 2.5, 'EXIT', process, memory, utf8, [], "12", "1.5", "<0.1.0>", [{'EXIT', gone}], [1 | 2],
            <<"12">>, <<"1.5">>, <<"AAAA">>, {'EXIT', gone}, {0, 1}, {2020, 1, 1}, #{'EXIT' => {'EXIT', gone}},
            fun(_) -> throw(called) end, self(), Table
        ],
        exit(lists:usort([outcome(Module, Name, Each) || Each <- lists_of(Arity, Values)]))
    end),
    receive
        {'DOWN', Ref, _, _, Kinds} -> Kinds
    end.

lists_of(0, _) -> [[]];
lists_of(Length, Values) -> [[Value | Rest] || Rest <- lists_of(Length - 1, Values), Value <- Values].

outcome(Module, Name, Arguments) ->
    try apply(Module, Name, Arguments) of
        {'EXIT', _} -> any;
        Value when is_boolean(Value); Value =:= ok -> Value;
        Value ->
            Tests = [
                {integer, is_integer}, {float, is_float}, {atom, is_atom}, {list, is_list},
                {binary, is_binary}, {map, is_map}, {pid, is_pid}, {tuple, is_tuple}
            ],
            hd([Kind || {Kind, Test} <- Tests, erlang:Test(Value)] ++ [other])
    catch
        error:badarg -> badarg;
        error:undef -> undef;
        error:_ -> error;
        throw:_ -> throws;
        exit:_ -> exits
    end.
