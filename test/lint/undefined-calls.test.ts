/** Which calls are called undefined: what a name reaches, what guards a call, and calls that a library makes. */
import { expect, test } from "vitest";
import { checkAnnotated } from "./annotated.js";
import { project } from "./project.js";

const check = (input: string) =>
  checkAnnotated(`=== rebar.config\n${input}`, "--select=undefined_function_calls");

test("only a module of the usual build takes the place of a library's", () => {
  check(`=== .platenrc
lint: {select: [undefined_function_calls, undefined_macro]}
=== src/kiln.erl
-module(kiln).
heat() -> tags:root([]), compile:file(a), queue:new(), sets:new(), gb_trees:empty(), clay:knead().
cool() -> glaze:main([]). % found: glaze:main/1 is undefined: there is no module glaze
vent() -> ordsets:new(). % found: ordsets:new/0 is undefined
=== src/ordsets.erl
-module(ordsets).
=== _build/default/lib/clay/src/clay.erl
-module(clay).
-export([knead/0]).
knead() -> ok.
=== scripts/tags.escript
#!/usr/bin/env escript
-export([main/1]).
main(_) -> tags:root([]), ?MODULE:main([]).
=== scripts/compile.escript
#!/usr/bin/env escript
-module(compile).
-export([main/1]).
main(_) -> ?MODULE:main([]), compile:file(a).
=== scripts/glaze.escript
#!/usr/bin/env escript
-module(glaze).
-export([main/1]).
main([]) -> ?MODULE:main([a]);
main(_) -> ?MODULE:main(). % found: glaze:main/0 is undefined
=== tools/clay.erl
-module(clay).
=== test/queue.erl
-module(queue).
-export([mocked/0]).
mocked() -> queue:mocked().
=== test/fixtures/sample/src/sets.erl
-module(sets).
=== examples/shelf/src/gb_trees.erl
-module(gb_trees).
`);
});

test("a call is not undefined where the code has asked for it, or expects undef", () => {
  check(`=== src/kiln.erl
-module(kiln).
-export([heat/0]).
heat() -> ok.
by_case() ->
    case erlang:function_exported(?MODULE, glaze, 0) of
        true ->
            apply(?MODULE, glaze, []),
            ?MODULE:glaze(1), % found: kiln:glaze/1 is undefined
            lists:revers([]); % found: lists:revers/1 is undefined
        false -> ?MODULE:glaze() % found: kiln:glaze/0 is undefined
    end,
    ?MODULE:glaze(). % found: kiln:glaze/0 is undefined
by_operators() ->
    erlang:function_exported(lists, a, 0) andalso true andalso lists:a(),
    not erlang:function_exported(lists, b, 0) orelse lists:b(),
    erlang:function_exported(lists, c, 0) orelse lists:c(). % found: lists:c/0 is undefined
by_variable() ->
    Has = erlang:function_exported(lists, d, 0),
    if Has -> lists:d(); true -> lists:d() end. % found: lists:d/0 is undefined
by_helper() -> case has_e() of false -> ok; _ -> lists:e(), lists:with_e() end.
has_e() -> erlang:function_exported(lists, e, 0).
by_filter() -> [lists:f() || lists:member({f, 0}, lists:module_info(exports))].
by_maybe() -> maybe {module, _} ?= code:ensure_loaded(wheel), wheel:spin(), wheel_motor:start() end.
by_comparison() -> code:which(lathe) =/= non_existing andalso lathe:turn().
by_tuple(X) -> case {X, erlang:function_exported(lists, g, 0)} of {_, true} -> lists:g(); _ -> ok end.
by_leaving() -> erlang:function_exported(lists, h, 0) orelse throw(old), lists:h().
by_argument() -> chosen(erlang:function_exported(lists, i, 0)).
chosen(true) -> lists:i();
chosen(false) -> lists:j(). % found: lists:j/0 is undefined
for_old_releases() ->
    case erlang:function_exported(crypto, mac, 4) of
        true -> crypto:mack(); % found: crypto:mack/0 is undefined
        false -> crypto:hmac(a, b, c), error_logger:swap_handler(tty)
    end.
live_module() -> code:is_loaded(mould) =/= false orelse press:run(). % found: press:run/0 is undefined: there is no module press
loaded() -> code:ensure_loaded(lists), lists:k(). % found: lists:k/0 is undefined
by_handler() -> try lists:l() catch error:undef -> lists:m() end. % found: lists:m/0 is undefined
for_another(M) -> try lists:n(M:f()) catch error:undef -> ok end. % found: lists:n/1 is undefined
by_reply(N) -> case rpc:call(N, kiln, old, []) of {badrpc, {'EXIT', {undef, _}}} -> old end.
`);
});

const WHEEL = `=== src/wheel.erl
-module(wheel).
-export([spin/1]).
spin(_) -> ok.
`;

test("a call that is written out for a library is checked", () => {
  check(`${WHEEL}=== src/kiln.erl
-module(kiln).
heat(N, Arguments) ->
    rpc:call(N, wheel, spin, [1]),
    rpc:call(N, wheel, spin, Arguments),
    rpc:call(N, far_away, spin, []),
    rpc:call(node(), far_away, spin, []), % found: far_away:spin/0 is undefined: there is no module far_away
    rpc:call(N, wheel, spin, [], 5), % found: wheel:spin/0 is undefined
    rpc:cast(N, wheel, spun, Arguments), % found: wheel:spun/_ is undefined
    rpc:multicall(wheel, a, [], 5), % found: wheel:a/0 is undefined
    rpc:multicall([N], wheel, b, []), % found: wheel:b/0 is undefined
    erpc:call('a@b', lists, revers, [[]]), % found: lists:revers/1 is undefined
    timer:apply_after(5, far_away, c, []), % found: far_away:c/0 is undefined: there is no module far_away
    timer:tc(wheel, d, []), % found: wheel:d/0 is undefined
    proc_lib:start_link(?MODULE, heat, [N, []]), % found: kiln:heat/2 is undefined
    spawn_request(N, wheel, e, []). % found: wheel:e/0 is undefined
=== src/kiln_sup.erl
-module(kiln_sup).
-behaviour(supervisor).
-type child() :: #{id => a, start => {wheel, in_type, []}}.
children({_, {wheel, in_pattern, []}, permanent, _, worker, _}) ->
    [#{id => a, start => {wheel, spin, [1]}},
     #{start => {no, child, []}, stop => never},
     #{id => b, start => {wheel, spin, []}}, % found: wheel:spin/0 is undefined
     {c, {weel, spin, [1]}, permanent, 5, worker, []}]. % found: weel:spin/1 is undefined: there is no module weel
=== src/pool_sup.erl
-module(pool_sup).
-behaviour(supervisor).
init(_) -> {ok, {#{strategy => simple_one_for_one}, [#{id => a, start => {wheel, spin, []}}]}}.
other() -> #{id => a, start => {wheel, spun, []}}. % found: wheel:spun/_ is undefined
=== src/part.erl
-module(part).
for_any_supervisor() -> #{id => a, start => {wheel, spin, []}}.
`);
});

test("xref callers shows such calls, and a module that only another node may have is told", () => {
  const box = project({
    "rebar.config": "",
    "src/wheel.erl": "-export([spin/1]).\nspin(_) -> ok.",
    "src/kiln.erl": `-export([heat/1]).
heat(N) -> erpc:cast(N, wheel, spin, [1]),
    rpc:call(N, far_away, spin, []),
    #{id => a, start => {wheel, spin, []}}.`,
  });
  expect(box.run(["xref", "callers", "wheel:spin/1"]).stdout).toBe(
    "src/kiln.erl:2:12: kiln:heat/1 calls wheel:spin/1\nsrc/kiln.erl:4:25: kiln:heat/1 calls wheel:spin/_\n",
  );
  expect(box.lint()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("src/kiln.erl: it calls far_away on another node"),
  });
  box.write("rebar.config", "{xref_ignores, [far_away]}.");
  expect(box.lint("--require-complete").status).toBe(0);
});
