%% What the escripts that judge Platen share.

%% A script that includes this need not use it all.
-compile({nowarn_unused_function, [decode/1, text/1, documentation/1, in_parallel/2, tally/2]}).

decode(Bytes) ->
    case unicode:characters_to_list(Bytes) of
        Characters when is_list(Characters) -> Characters;
        _ -> binary_to_list(Bytes)
    end.

%% The empty suffix of a sigil is a token without text.
text(Token) ->
    case erl_scan:text(Token) of
        undefined -> "";
        Text -> Text
    end.

%% A Docs chunk, without what tells where the source was.
documentation(Chunk) ->
    {docs_v1, _, Language, Format, Text, Metadata, Entries} = binary_to_term(Chunk),
    Unplaced = fun(Map) -> maps:without([source_anno, source_path, specification], Map) end,
    Each = [{Id, Signature, Own, Unplaced(Map)} || {Id, _, Signature, Own, Map} <- Entries],
    [{Language, Format, Text, Unplaced(Metadata)} | lists:sort(Each)].

%% The results come in no particular order.
in_parallel(Work, Items) ->
    Parent = self(),
    Next = atomics:new(1, []),
    All = list_to_tuple(Items),
    Take = fun Take() ->
        case atomics:add_get(Next, 1, 1) of
            At when At =< tuple_size(All) -> [Work(element(At, All)) | Take()];
            _ -> []
        end
    end,
    Workers = [
        spawn_link(fun() -> Parent ! {self(), Take()} end)
     || _ <- lists:seq(1, erlang:system_info(schedulers_online))
    ],
    lists:append([
        receive
            {Worker, Results} -> Results
        end
     || Worker <- Workers
    ]).

%% Prints each {Verdict, File} but those that are `same`, and then the counts. True if some file is
%% the same, and every other has one of the verdicts that are Allowed.
tally(Verdicts, Allowed) ->
    [io:format("~s: ~ts~n", [Why, File]) || {Why, File} <- lists:sort(Verdicts), Why =/= same],
    Counts = maps:groups_from_list(fun({Why, _}) -> Why end, Verdicts),
    [io:format("~b ~s~n", [length(All), Why]) || {Why, All} <- maps:to_list(Counts)],
    is_map_key(same, Counts) andalso maps:without([same | Allowed], Counts) =:= #{}.
