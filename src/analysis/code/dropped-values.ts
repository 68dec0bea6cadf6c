/** Where the value of an expression goes to no one. */
import type { Node } from "../../tree/nodes.js";
import { namedBy } from "../form/expressions.js";
import { isIgnorable } from "./bindings.js";
import { bodyAround } from "./contexts.js";
import type { FormTree } from "./form-tree.js";

/** Functions of OTP that drop what their first argument, a fun, returns. */
const DROP_RESULTS = ["lists:foreach", "maps:foreach"];

/** Whether nothing can tell what value `node` has. */
export function isValueDropped(tree: FormTree, node: Node): boolean {
  const parent = tree.parentOf(node);
  if (parent === undefined) return false;
  const body = bodyAround(tree, node);
  if (body && body.at(-1) !== node) return true;
  switch (parent.type) {
    case "Parentheses":
    case "Block":
    case "Maybe":
      return isValueDropped(tree, parent);
    case "Match":
      return isIgnorable(tree, parent.pattern) && isValueDropped(tree, parent);
    case "Try":
      return (
        body !== undefined &&
        (body === parent.after || (!parent.clauses && isValueDropped(tree, parent)))
      );
    case "Clause":
    case "IfClause":
    case "CatchClause": {
      const holder = tree.parentOf(parent) as Node;
      return body !== undefined && holder.type !== "Fun" && isValueDropped(tree, holder);
    }
    case "FunctionClause": {
      const fun = tree.parentOf(parent) as Node;
      const call = fun.type === "Fun" && !parent.name ? tree.parentOf(fun) : undefined;
      const named = call?.type === "Call" && call.arguments[0] === fun ? namedBy(call) : undefined;
      return body !== undefined && DROP_RESULTS.includes(`${named?.module}:${named?.id.name}`);
    }
    case "Comprehension":
      return (
        parent.kind === "list" &&
        tree.isAmong(node, parent.templates) &&
        isValueDropped(tree, parent)
      );
    case "BinaryOperation":
      return (
        (parent.operator === "andalso" || parent.operator === "orelse") &&
        node === parent.right &&
        isValueDropped(tree, parent)
      );
    default:
      return false;
  }
}
