/** What a guard may call, and the other places that take only what a guard does. */
import type * as Tree from "../../../tree/nodes.js";
import type { Node } from "../../../tree/nodes.js";
import { GUARD_BUILT_INS } from "../../built-ins.js";
import { type FunctionId, functionId } from "../../ids.js";
import { atomIn, bare } from "../expressions.js";
import { oldTestIn } from "../old-tests.js";
import { type CodeWalk, type Limit, wordFor } from "./walk.js";

/** Each with what is wrong where the module overrides it. */
const GUARD_FUNCTIONS = new Map(
  GUARD_BUILT_INS.map((id) => [
    id,
    { message: `${id} is not the built-in here; call erlang:${id}`, proviso: { isOverridden: id } },
  ]),
);

/** A guard may also call these, as in `erlang:'+'(A, B)`. */
const GUARD_OPERATORS = new Set([
  ..."+ - bnot not".split(" ").map((name) => functionId(name, 1)),
  ..."+ - * / div rem band bor bxor bsl bsr and or xor == /= =< < >= > =:= =/="
    .split(" ")
    .map((name) => functionId(name, 2)),
]);

export function notInGuard(
  walk: CodeWalk,
  node: Node,
  limit: NonNullable<Limit>,
  what = wordFor(node),
): void {
  walk.found.add("illegal_guard_expr", walk.found.placeOf(node), `${limit} cannot hold ${what}`);
  walk.grammarOf(node);
}

export function checkGuardCall(walk: CodeWalk, node: Tree.Call, limit: NonNullable<Limit>): void {
  const callee = bare(node.callee);
  const args = node.arguments;
  const isRemote = callee.type === "QualifiedName";
  const module = isRemote ? atomIn(callee.module) : "erlang";
  const name = atomIn(isRemote ? callee.name : callee);
  if (module === undefined || name === undefined) {
    notInGuard(walk, node, limit);
    return;
  }
  const id = functionId(name, args.length);
  const builtIn = GUARD_FUNCTIONS.get(id);
  if (module !== "erlang" || !(builtIn || (isRemote && GUARD_OPERATORS.has(id))))
    notInGuard(walk, node, limit, `a call of ${isRemote ? `${module}:` : ""}${id}`);
  else if (name === "is_record" && args.length > 1) checkRecordTest(walk, node, limit);
  else {
    if (builtIn && !isRemote)
      walk.found.add("illegal_guard_expr", node, builtIn.message, builtIn.proviso);
    walk.each(args, limit);
  }
}

function checkRecordTest(walk: CodeWalk, node: Tree.Call, limit: NonNullable<Limit>): void {
  const [term, name, size] = node.arguments.map(bare);
  if (name.type === "Atom" && (!size || size.type === "Integer" || size.type === "Atom"))
    walk.expression(term, limit);
  else notInGuard(walk, node, limit, "a test for a record that is not written out");
}

export function checkGuards(walk: CodeWalk, guards: readonly Tree.Guard[]): void {
  for (const { tests } of guards) {
    for (const written of tests) {
      const test = bare(written);
      const old = oldTestIn(test);
      if (test.type === "Call" && old) checkOldTest(walk, test, old);
      else walk.expression(test, "a guard");
    }
  }
}

function checkOldTest(walk: CodeWalk, test: Tree.Call, id: FunctionId): void {
  const { name, arity } = id;
  const meant = functionId(`is_${name}`, arity);
  const message = `${id} stands for ${meant}, which the module defines`;
  walk.found.add("illegal_guard_expr", test, message, { isDefined: meant });
  const asCall = `a guard cannot hold a call of the module's own ${id}`;
  walk.found.add("illegal_guard_expr", test, asCall, { isDefined: id });
  if (arity === 2) checkRecordTest(walk, test, "a guard");
  else walk.each(test.arguments, "a guard");
}
