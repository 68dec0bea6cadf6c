/** A small umbrella for the tests of `platen xref`: cart and till call each other. */
import { project } from "../lint/project.js";

export const SHOP = {
  "rebar.config": "",
  "apps/shop/src/cart.erl":
    "-export([total/1, empty/0]).\n-record(cart, {id = ids:next()}).\n" +
    "total(Items) -> till:round(lists:sum(Items)) + length(Items).\nempty() -> #cart{}.\n",
  "apps/shop/src/till.erl":
    "-export([round/1, close/1]).\n-deprecated([{close, 1, next_version}]).\n-unsafe([{close, '_', possibly}]).\n" +
    "round(Cents) -> cents(Cents).\ncents(Cents) -> Cents.\nclose(Then) -> Then(cart:empty()).\n" +
    "-ifdef(TRACE).\ntrace() -> logger:debug(#{}).\n-endif.\n",
  "apps/shop/test/cart_tests.erl": "-export([run/0]).\nrun() -> cart:empty().\n",
  "apps/util/src/ids.erl": "-export([next/0]).\nnext() -> 1.\n",
};

export function shop(files: Record<string, string> = {}) {
  const box = project({ ...SHOP, ...files });
  const xref = (...args: string[]) => box.run(["xref", ...args]);
  const lines = (...args: string[]) =>
    xref(...args)
      .stdout.split("\n")
      .slice(0, -1);
  return { ...box, xref, lines };
}
