%% `rebar3 platen', which runs `platen fmt', `lint' or `upgrade' in the project's root.
-module(rebar3_platen).

-export([init/1, do/1, format_error/1]).

-define(BUILT_IN_PROFILES, [default, global, test, prod, docs]).
-define(COMMAND_NOT_FOUND, 127).

init(State) ->
    Provider = providers:create([
        {name, platen},
        {module, ?MODULE},
        {bare, true},
        {deps, []},
        {example, "rebar3 platen --check src"},
        {short_desc, "Format Erlang files with Platen"},
        {desc,
            "Runs `platen fmt'. `rebar3 platen lint' and `rebar3 platen upgrade' run those commands. "
            "Other flags go after `--'."},
        {opts, [
            {check, $c, "check", undefined, "Write nothing; list the files that would change"},
            {diff, undefined, "diff", undefined, "As --check, with a unified diff"},
            {lint, undefined, "lint", undefined, "Run the linter"},
            {fix, undefined, "fix", undefined, "With lint: delete dead code"},
            {select, undefined, "select", string, "With lint: run only these rules"},
            {skip, undefined, "skip", string, "With lint: leave these rules out"},
            {to, undefined, "to", string, "With upgrade: the release to move to"},
            {unsafe_fixes, undefined, "unsafe-fixes", undefined, "Also apply the unsafe fixes"},
            {quiet, $q, "quiet", undefined, "Leave out warnings, progress and the summary"},
            {verbose, undefined, "verbose", undefined, "Say what became of every file"}
        ]}
    ]),
    {ok, rebar_state:add_provider(State, Provider)}.

%% Halts on failure: rebar3 would turn every error into exit code 1, which means "would change".
do(State) ->
    Root = rebar_dir:root_dir(State),
    Given = lists:delete("--", rebar_state:command_args(State)),
    Command = find_command(Root),
    %% A folder of that name is there to be formatted. `--lint' always means the linter.
    IsCommand = fun(Name) ->
        lists:prefix([Name], Given) andalso not filelib:is_file(filename:join(Root, Name))
    end,
    Arguments =
        case {lists:any(IsCommand, ["lint", "upgrade"]), lists:member("--lint", Given)} of
            {true, _} -> Given;
            {_, true} -> ["lint" | lists:delete("--lint", Given)];
            _ -> ["fmt" | profile_flags(State, Command, Root) ++ Given]
        end,
    case run(Command, Arguments, Root) of
        0 -> {ok, State};
        ExitCode -> erlang:halt(ExitCode)
    end.

format_error(Reason) ->
    io_lib:format("~tp", [Reason]).

%% The root comes last, so that a file there does not take the place of an installed command.
find_command(Root) ->
    Found = [
        os:find_executable("platen", filename:join([Root, "node_modules", ".bin"])),
        os:find_executable("platen"),
        os:find_executable("platen", Root)
    ],
    hd([Path || Path <- Found, Path =/= false] ++ [false]).

run(false, _Arguments, _Root) ->
    io:put_chars(standard_error, [
        "platen: command not found. Put its executable on the PATH or in the project's root.\n",
        "Or, with Node.js 20 or later, in a checkout of Platen:\n",
        "    npm ci && npm install --global \"$(npm pack --silent)\"\n"
    ]),
    ?COMMAND_NOT_FOUND;
run(Command, Arguments, Root) ->
    %% No shell reads the arguments, and the command writes straight to rebar3's own streams.
    exit_code(Command, [{args, Arguments}, {cd, Root}, nouse_stdio]).

exit_code(Command, Options) ->
    Port = open_port({spawn_executable, Command}, [exit_status | Options]),
    receive
        {Port, {exit_status, ExitCode}} -> ExitCode
    end.

profile_flags(State, Command, Root) ->
    Defined = rebar_state:get(State, profiles, []),
    Flags = [
        "--profile=" ++ atom_to_list(Name)
     || Name <- rebar_state:current_profiles(State),
        is_style(Name, Defined),
        not is_stray(atom_to_list(Name), Command, Root)
    ],
    lists:sublist(lists:reverse(Flags), 1).

%% REBAR_PROFILE is set for every task, so a name there that Platen does not know is not meant for it.
is_stray(Name, Command, Root) ->
    Probe = [{args, ["config", "--profile=" ++ Name]}, {cd, Root}, stderr_to_stdout],
    os:getenv("REBAR_PROFILE") =:= Name andalso Command =/= false andalso
        exit_code(Command, Probe) =/= 0.

%% A profile that rebar3 does not know can only be one from Platen's own configuration.
is_style(Name, Defined) ->
    case lists:keyfind(Name, 1, Defined) of
        {Name, Settings} -> lists:keymember(platen, 1, Settings);
        false -> not lists:member(Name, ?BUILT_IN_PROFILES)
    end.
