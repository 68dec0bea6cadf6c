#!/usr/bin/env escript
%% Usage: scan.escript FILE...
%%
%% Writes what erl_scan reads in each UTF-8 file to FILE.tokens, comments included. A token is its
%% category, line, column and text, each followed by a NUL.
-mode(compile).

-include("../judging.hrl").

main(Files) ->
    lists:foreach(fun scan/1, Files).

scan(File) ->
    {ok, Bytes} = file:read_file(File),
    Characters = unicode:characters_to_list(Bytes),
    {ok, Tokens, _} = erl_scan:string(Characters, {1, 1}, [text, return_comments]),
    Fields = [[[Field, 0] || Field <- fields(Token)] || Token <- Tokens],
    ok = file:write_file(File ++ ".tokens", unicode:characters_to_binary(Fields)).

fields(Token) ->
    {Line, Column} = erl_scan:location(Token),
    Category = atom_to_list(erl_scan:category(Token)),
    [Category, integer_to_list(Line), integer_to_list(Column), text(Token)].
