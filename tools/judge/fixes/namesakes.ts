/** Functions and types whose names Erlang has since built in. */
import { either } from "./branches.js";
import { anywhere, entry, joined, type Kinds, lines, type Parts } from "./piece.js";

/** Each with the arguments of a call that the built-in survives too. */
const BUILT_INS = [
  { name: "is_record", parameters: "X", given: "A" },
  { name: "is_integer", parameters: "X, _, _", given: "A, 0, B" },
  { name: "link", parameters: "X, _", given: "A, B" },
  { name: "min", parameters: "X, _", given: "A, B" },
];

export const NAMESAKES: Kinds<Parts> = {
  "function with the name of a built-in": (tape) => {
    const { name, parameters, given } = tape.pick(BUILT_INS);
    const call = `${name}(${given})`;
    const definition = `${name}(${parameters}) -> probe:note(X), X =:= ok.`;
    const use = tape.pick([
      call,
      `(fun ${name}/${given.split(",").length})(${given})`,
      `[A || ${call}]`,
      "?M~(A, B)",
    ]);
    return joined(anywhere(tape, `-define(M~(A, B), ${call}).`), {
      // Where the definition is off, the call reaches the built-in.
      functions: lines(entry(use), tape.oneIn(3) ? either(tape, definition) : definition),
    });
  },
  "type with the name of a built-in": (tape) => {
    const name = tape.pick(["record", "dynamic"]);
    const definition = `-type ${name}() :: {pot, integer()}.`;
    const forms = tape.oneIn(3) ? either(tape, definition) : definition;
    return joined(tape.oneIn(4) ? anywhere(tape, forms) : { module: forms }, {
      functions: lines(`-spec t~(term(), term()) -> ${name}().`, entry("{A, B}")),
    });
  },
};
