/** Which nodes may start on the line of what precedes them and still break inside. */
import { Token } from "../syntax/token.js";
import { Kind, type Node } from "../syntax/tree.js";
import { fillsLines } from "./containers.js";
import type { Printer } from "./printer.js";

/** As the last argument of a call, or the last element of a tuple. */
export function hugsBracket(printer: Printer, node: Node): boolean {
  if (printer.isAligned) return false;
  switch (node.kind) {
    case Kind.List:
    case Kind.Map:
    case Kind.Record:
    case Kind.Fun:
    case Kind.FunType:
      return true;
    case Kind.Comprehension:
      return printer.kind(node.first) !== Token.Hash;
    case Kind.Block:
      return printer.kind(node.first) === Token.Begin;
    case Kind.Prefix:
      return printer.kind(node.first) === Token.Fun;
    case Kind.Tuple:
    case Kind.Bits:
      return node.items.length > 0 && !fillsLines(printer, node);
    default:
      return false;
  }
}

/** After `=` and its kin. */
export function hugsOperator(printer: Printer, node: Node): boolean {
  let inner = node;
  while (inner.kind === Kind.Parens) inner = inner.left;
  return inner.kind === Kind.Call || inner.kind === Kind.Macro || hugsBracket(printer, node);
}
