/** Which functions of OTP cannot throw in any release, and what they return. */
import { bitsOf, type OutcomeName } from "../../analysis/code/outcome-bits.js";
import { functionId, RemoteId } from "../../analysis/ids.js";
import { memoized } from "../../common/memoized.js";
import { OUTCOMES } from "./otp-outcomes-data.js";
import { Table } from "./otp-table-format.js";

/** The kind of a fact is its outcomes, with `+` between them. Its parts are a name and an arity. */
const table = new Table<string>(OUTCOMES);

export function modulesWithOutcomes(): string[] {
  return table.names();
}

/** As bits. A function that is not among them may do anything. */
export const outcomesIn = memoized(
  (module: string): ReadonlyMap<RemoteId, number> =>
    new Map(
      table
        .facts(module)
        .map(({ kind, parts: [name, arity] }) => [
          RemoteId.of(module, functionId(name, Number(arity))),
          kind === "never" ? 0 : bitsOf(...(kind.split("+") as OutcomeName[])),
        ]),
    ),
);
