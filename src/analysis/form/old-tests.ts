/** The type tests without `is_`, which are tests only where they stand alone in a guard or a filter. */
import type { Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { GUARD_NAMES } from "../built-ins.js";
import { type FunctionId, functionId, functionIds } from "../ids.js";

const OLD_TESTS = functionIds(`atom/1 binary/1 float/1 function/1 integer/1 list/1 number/1 pid/1
  port/1 record/2 reference/1 tuple/1`);

/** The old test that a node is a call of, inside any parentheses. */
export function oldTestIn(node: Node): FunctionId | undefined {
  if (node.type === "Parentheses") return oldTestIn(node.expression);
  if (node.type !== "Call" || node.callee.type !== "Atom") return undefined;
  const id = functionId(node.callee.value, node.arguments.length);
  return OLD_TESTS.includes(id) ? id : undefined;
}

/** The same for a comprehension's filter, which is a guard only if all of it could stand in one. */
export function oldTestAsFilter(node: Node): FunctionId | undefined {
  if (node.type === "Parentheses") return oldTestAsFilter(node.expression);
  const id = oldTestIn(node);
  return id && node.type === "Call" && node.arguments.every(fitsInGuard) ? id : undefined;
}

/** The names that `node` calls without a module. A function of the module may take the place of a guard's. */
export function localNamesIn(node: Node): FunctionId[] {
  const ids =
    node.type === "Call" && node.callee.type === "Atom"
      ? [functionId(node.callee.value, node.arguments.length)]
      : [];
  eachChild(node, (child) => void ids.push(...localNamesIn(child)));
  return ids;
}

function fitsInGuard(node: Node): boolean {
  if (node.type === "Call") {
    const { callee } = node;
    const isOfErlang =
      callee.type === "QualifiedName" &&
      callee.module.type === "Atom" &&
      callee.module.value === "erlang";
    const name = isOfErlang ? callee.name : callee;
    return name.type === "Atom" && GUARD_NAMES.has(name.value) && node.arguments.every(fitsInGuard);
  }
  const isListOperation = node.type === "BinaryOperation" && /^(\+\+|--)$/.test(node.operator);
  if (isListOperation || NEVER_IN_GUARD.test(node.type)) return false;
  let fits = true;
  eachChild(node, (child) => {
    fits &&= fitsInGuard(child);
  });
  return fits;
}

const NEVER_IN_GUARD =
  /^(Match|Send|Block|Case|If|Receive|Try|Catch|Maybe|Fun|FunReference|Comprehension|Macro)$/;
