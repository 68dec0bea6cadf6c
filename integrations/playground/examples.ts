import type { State } from "./state.js";

export const EXAMPLES: Record<string, Partial<State> & Pick<State, "source">> = {
  "A first look": {
    paper: 68,
    source: `-module(kiln).
-export([fire/2]).

-record(load, {pots=[], % in the order they were stacked
               cone=6}). % how hot

fire(#load{pots=Pots,cone=Cone},Hours) ->
  Heat=heat(Cone)+Hours, Started=erlang:monotonic_time(),
  [glaze(Pot,Heat)||Pot<-Pots,is_map(Pot),map_get(dry,Pot)].

glaze(Pot,Heat) -> case Heat>1250 of true->{gloss,Pot};false->{matte,Pot} end.

heat(Cone) -> 1100+Cone*22.

cool(Pot) -> Pot#{warm=>false}.
`,
  },
  "Tables and comments": {
    source: `%% Columns that you lined up stay so, and mend themselves.
recipe() ->
    #{silica   => 32, % makes the glass
      feldspar => 40, % melts it
      calcium_carbonate => 18, % hardens it
      kaolin   => 10}. % keeps it on the pot

%% Rows of numbers stay rows.
schedule() ->
    [100, 250, 400,
     600, 850, 1000,
     1150, 1220, 1240].
`,
  },
  "Paper and ribbon": {
    paper: 72,
    ribbon: 36,
    source: `%% The paper is the widest line. The ribbon
%% is the widest without its indentation.
unload(Kiln) ->
    lists:foreach(fun(Shelf) -> lists:foreach(fun(Pot) -> case inspect(Pot, [cracks, runs, colour]) of sound -> shop:add(Pot, price(Pot)); {flawed, Why} -> seconds:add(Pot, Why) end end, pots(Shelf)) end, shelves(Kiln)).
`,
  },
  "Dead code and slips": {
    source: `-module(shop).
-export([total/1]).

-define(OLD_TAX, 17).
-record(item, {price, count}).

-ifdef(SALE).
discount(Sum) -> Summ div 10.
-else.
discount(_) -> 0.
-endif.

total(Items) ->
    Sum = lists:sum([Item#item.price * Item#item.cuont || Item <- Items]),
    Sum - discount(Sum).

round_up(Price) -> ceil(Price).
`,
  },
  "Moving to OTP 29": {
    tab: "upgrade",
    source: `-module(till).
-export([close/1, cents/1, is_free/1]).

close(Till) ->
  catch gen_server:stop(Till), % it may be gone
  ok.

cents(Text) ->
  case catch list_to_integer(Text) of
    {'EXIT', _} -> maybe;
    Cents -> {ok, Cents}
  end.

is_free(Price) -> Price =:= 0.0.
`,
  },
};
