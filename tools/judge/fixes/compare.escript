#!/usr/bin/env escript
%%! +S 1 +SDcpu 1 +SDio 1 +sbwt none +sbwtdcpu none +sbwtdio none +hms 100000
%% Compiles and runs two versions of a project, under each combination of its switches.
%% Each line of input is a list of questions in JSON, and gets a line with their verdicts.
-mode(compile).
-include("../judging.hrl").
-include("zeros.hrl").

-define(UNOPTIMIZED, [
    no_copt, no_ssa_opt, no_bool_opt, no_share_opt, no_recv_opt, no_bsm_opt, no_throw_opt, no_postopt
]).
%% The module that the others may call.
-define(CALLEE, ~"src/callee.erl").
%% A limit for hangs, in milliseconds.
-define(PATIENCE, 60000).

main([]) ->
    Probe = filename:join(filename:dirname(escript:script_name()), "probe.erl"),
    {ok, probe, Code} = compile:file(Probe, [binary, report]),
    {module, probe} = code:load_binary(probe, Probe, Code),
    serve().

serve() ->
    case io:get_line("") of
        eof ->
            ok;
        Line ->
            Questions = json:decode(unicode:characters_to_binary(Line)),
            io:put_chars([json:encode([verdict(Each) || Each <- Questions]), $\n]),
            serve()
    end.

verdict(#{~"before" := Before, ~"after" := After, ~"modules" := Modules} = Question) ->
    Builds = [
        {Defined, Callee, forms(Before, Path, Defined, Question), forms(After, Path, Defined, Question)}
     || Defined <- subsets(map_get(~"switches", Question)),
        Callee <- [[Form || ?CALLEE <- Modules, Form <- forms(Before, ?CALLEE, Defined, Question)]],
        Path <- Modules
    ],
    Distinct = lists:uniq(fun({_, Callee, Old, New}) -> [unplaced(Each) || Each <- [Callee, Old, New]] end, Builds),
    judge(Distinct, #{compiled => 0}).

subsets([]) -> [[]];
subsets([First | Rest]) -> [Each || Others <- subsets(Rest), Each <- [Others, [First | Others]]].

forms(Root, Path, Defined, #{~"hasOldAtoms" := HasOldAtoms, ~"dependencies" := Dependencies}) ->
    IsKeyword = fun(Word) ->
        erl_scan:f_reserved_word(Word) orelse (not HasOldAtoms andalso lists:member(Word, ['maybe', 'else']))
    end,
    {ok, Forms} = epp:parse_file(binary_to_list(filename:join(Root, Path)), [
        {includes, [binary_to_list(filename:join(Root, Dependencies))]},
        {macros, [{binary_to_atom(Name), 2} || Name <- Defined]},
        {reserved_word_fun, IsKeyword},
        {features, [maybe_expr || not HasOldAtoms]}
    ]),
    Forms.

unplaced(Forms) -> [unplaced_form(Form) || Form <- Forms, not is_marker(Form)].

unplaced_form({Problem, _}) -> Problem;
unplaced_form(Form) -> erl_parse:map_anno(fun(_) -> 0 end, Form).

is_marker({attribute, _, file, _}) -> true;
is_marker(Form) -> element(1, Form) =:= eof.

%% Only builds that compiled before count. One that the fix left alone is compiled just to learn
%% whether the project compiles at all.
judge([], Verdict) ->
    Verdict;
judge([{Defined, Callee, Old, New} | Rest], #{compiled := Count} = Verdict) ->
    IsSame = unplaced(Old) =:= unplaced(New),
    case (IsSame andalso Count > 0) orelse compiled(Old) of
        true ->
            judge(Rest, Verdict);
        {error, Why} ->
            judge(Rest, Verdict#{refusal => shown(Why)});
        {ok, _, _} when IsSame ->
            judge(Rest, Verdict#{compiled := Count + 1});
        Was ->
            load(Callee),
            case difference(Old, Was, New) of
                none -> judge(Rest, Verdict#{compiled := Count + 1});
                {Sort, Detail} ->
                    Difference = #{defined => Defined, sort => Sort, detail => shown(Detail)},
                    Verdict#{compiled := Count + 1, difference => Difference}
            end
    end.

load([]) ->
    ok;
load(Forms) ->
    {ok, Module, Code} = compiled(Forms),
    code:purge(Module),
    {module, Module} = code:load_binary(Module, "", Code).

compiled(Forms) ->
    case compile:forms(Forms, [binary, return_errors, no_spawn_compiler_process | ?UNOPTIMIZED]) of
        {ok, Module, Code} -> {ok, Module, Code};
        {error, [{_, [{_, _, Why} | _]} | _], _} -> {error, Why};
        Other -> {error, Other}
    end.

difference(Old, Was, New) ->
    case idle_helpers(New) -- idle_helpers(Old) of
        [] -> difference_in_running(Old, Was, New);
        Idle -> {'unused helper', Idle}
    end.

%% A function that a fix adds must be in use, unless the code that it serves is unused itself.
idle_helpers(Forms) ->
    Unused = [Id || {ok, Warnings} <- [erl_lint:module(Forms)], {_, List} <- Warnings, {_, _, {unused_function, Id}} <- List],
    [Id || [{catching, 1} = Id] <- [Unused]].

%% Code that matches on a zero means what it meant on OTP 25, and must go on to, once all of it is mended.
difference_in_running(Old, Was, New) ->
    case {depends_on_release(Old), depends_on_release(New)} of
        {false, _} -> differences({Was, signed}, {compiled(New), signed});
        {true, false} -> differences({compiled(one_zero(Old)), one}, {compiled(New), both});
        {true, true} -> differences({compiled(one_zero(Old)), one}, {compiled(one_zero(New)), one})
    end.

differences(_, {{error, Why}, _}) ->
    {'does not compile', Why};
differences({{ok, Module, Old}, OldZeros}, {{ok, Module, New}, NewZeros}) ->
    {OldExports, OldOutcomes} = run(Module, Old, OldZeros),
    {NewExports, NewOutcomes} = run(Module, New, NewZeros),
    OldDocs = docs(Old),
    Differences =
        [{exports, {OldExports, NewExports}} || OldExports =/= NewExports] ++
        [{docs, {Id, {was, Was}, {now, Is}}} || Id := Is <- docs(New), #{Id := Was} <- [OldDocs], Was =/= Is] ++
        [
            {results, {Call, {was, Was}, {now, Is}}}
         || OldExports =:= NewExports, {Call, Was} <- OldOutcomes && {_, Is} <- NewOutcomes, Was =/= Is
        ],
    hd(Differences ++ [none]).

docs(Code) ->
    case beam_lib:chunks(Code, ["Docs"]) of
        {ok, {_, [{_, Chunk}]}} ->
            #{Id => {Text, Metadata} || {Id, _, Text, Metadata} <- tl(documentation(Chunk))};
        {error, _, _} ->
            {ok, {_, [{exports, Exports}]}} = beam_lib:chunks(Code, [exports]),
            #{{function, Name, Arity} => {none, #{}} || {Name, Arity} <- Exports}
    end.

%% With `one`, the code gets no negative zero. With that and `both`, outcomes have none.
run(Module, Code, Zeros) ->
    code:purge(Module),
    {module, Module} = code:load_binary(Module, "", Code),
    Exports = lists:sort(Module:module_info(exports)),
    {Runner, Monitor} = spawn_monitor(fun() -> exit({outcomes, outcomes(Module, Exports, Zeros)}) end),
    receive
        {'DOWN', Monitor, _, _, {outcomes, Outcomes}} -> {Exports, Outcomes}
    after ?PATIENCE ->
        exit(Runner, kill),
        error({hangs, Module})
    end.

outcomes(Module, Exports, Zeros) ->
    Firsts = [
        0, 1, 2.5, 0.0, -0.0, ok, true, false, "12", {1, ok}, {1, 1}, #{a => 1, b => ok}, {'EXIT', gone},
        {throw, ok}, {exit, {badarg, x}}, {error, badarg}
    ],
    Given = fun(Term) when Zeros =:= one -> one_zero(Term); (Term) -> Term end,
    Seen = fun(Term) when Zeros =:= signed -> Term; (Term) -> one_zero(Term) end,
    [
        {{Name, A, B}, Seen(plain(outcome(Module, Name, [Given(A), B])))}
     || {Name, 2} <- Exports, A <- Firsts, B <- [1, ok, true, {throw, 7}]
    ].

outcome(Module, Name, Arguments) ->
    put(notes, []),
    Result = try {returned, apply(Module, Name, Arguments)} catch Class:Reason -> {Class, Reason} end,
    {Result, get(notes)}.

%% Without what a safe fix may change: stack frames, and the line and text that an assertion shows.
plain([{M, F, _, Place} | _]) when is_atom(M), is_atom(F), is_list(Place) -> stack;
plain({Key, _}) when Key =:= line; Key =:= expression; Key =:= pattern -> Key;
plain([Head | Tail]) -> [plain(Head) | plain(Tail)];
plain(Tuple) when is_tuple(Tuple) -> list_to_tuple([plain(Each) || Each <- tuple_to_list(Tuple)]);
plain(Map) when is_map(Map) -> #{plain(Key) => plain(Value) || Key := Value <- Map};
plain(Fun) when is_function(Fun) -> erlang:fun_info(Fun, arity);
plain(Other) -> Other.

shown(Term) -> unicode:characters_to_binary(io_lib:format("~0p", [Term], [{chars_limit, 400}])).
