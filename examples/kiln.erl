-module(kiln).
-export([fire/2]).

-record(load, {pots = [], % in the order they were stacked
               cone = 6}).

-spec fire(#load{}, Celsius :: integer()) -> {ok, [term()]} | {error, too_cold | empty}.
fire(#load{pots=[]},_) -> {error,empty};
fire(#load{pots=Pots,cone=Cone},Celsius) when Celsius>=1000+Cone*35 ->
  Glazed=[{Pot,glaze(Pot,Celsius)}||Pot<-Pots,not is_cracked(Pot)],
  logger:info("fired ~b of ~b pots at ~b degrees",[length(Glazed),length(Pots),Celsius],#{domain=>[kiln]}),
  {ok,Glazed};
fire(_,_) -> {error,too_cold}. % the usual outcome

glaze(Pot,Celsius) -> case Celsius>1250 of true->{gloss,Pot};false->{matte,Pot} end.

is_cracked(Pot) -> erlang:phash2(Pot,20)=:=0.
