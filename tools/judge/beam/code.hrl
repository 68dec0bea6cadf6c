%% The code of a module, without what tells where its source stood. It needs judging.hrl.

%% The text takes the place of the original for a moment, so that it includes the same headers.
build_on_one_line(Path, Options) ->
    {ok, Bytes} = file:read_file(Path),
    {ok, Tokens, _} = erl_scan:string(decode(Bytes), 1, [text]),
    ok = file:write_file(Path, unicode:characters_to_binary(on_one_line(Tokens))),
    Result = compile:file(Path, Options),
    ok = file:write_file(Path, Bytes),
    case Result of
        {ok, _, Beam, _} -> {ok, code(Beam)};
        _ -> error
    end.

%% A verbatim sigil becomes its twin that has escapes.
on_one_line([{sigil_prefix, _, Prefix}, {string, _, Value}, {sigil_suffix, _, Suffix} | Tokens]) ->
    Escaping = string:lowercase(atom_to_list(Prefix)),
    [$~, Escaping, io_lib:write_string(Value), Suffix, $\s | on_one_line(Tokens)];
%% A space after the period of a record field would end the form.
on_one_line([{'.', _} | Tokens]) ->
    [$. | on_one_line(Tokens)];
on_one_line([Token | Tokens]) ->
    [spelling(Token), $\s | on_one_line(Tokens)];
on_one_line([]) ->
    [].

spelling({dot, _}) -> ".";
spelling({string, _, Value}) -> io_lib:write_string(Value);
spelling({char, _, Value}) -> io_lib:write_char(Value);
spelling(Token) -> text(Token).

code(Beam) ->
    {ok, _, Chunks} = beam_lib:all_chunks(Beam),
    [
        content(Chunk)
     || {Name, _} = Chunk <- Chunks, not lists:member(Name, ["Dbgi", "CInf", "Line"])
    ].

content({"Docs", Chunk}) -> documentation(Chunk);
%% A nominal type is kept among the attributes, with its positions.
content({"Attr", Chunk}) -> [without_positions(Each) || Each <- binary_to_term(Chunk)];
content(Chunk) -> Chunk.

without_positions({nominal, Types}) -> {nominal, unplaced(Types)};
without_positions(Attribute) -> Attribute.

%% Some messages point to a second place, as a line, or a line and a column.
unplaced({_, duplicate_doc_attribute, _Line}) -> duplicate_doc_attribute;
unplaced({Line, Column}) when is_integer(Line), is_integer(Column) -> place;
unplaced(Term) when is_tuple(Term) -> list_to_tuple(unplaced(tuple_to_list(Term)));
unplaced([Head | Tail]) -> [unplaced(Head) | unplaced(Tail)];
unplaced(Term) -> Term.
