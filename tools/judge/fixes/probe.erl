%% What generated code calls to have an effect. It is out of Platen's sight.
-module(probe).
-export([note/1, act/1, abs/1]).
-compile({no_auto_import, [abs/1]}).

note(Value) ->
    put(notes, [Value | get(notes)]),
    Value.

act({Class, Reason}) when Class =:= throw; Class =:= exit; Class =:= error ->
    erlang:raise(Class, note(Reason), []);
act(Value) ->
    note(Value).

%% Has the name of a built-in function that never throws.
abs(Value) -> act(Value).
