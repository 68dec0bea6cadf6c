/** What the checks of the parts of an expression share. */
import type * as Tree from "../../../tree/nodes.js";
import type { Expression, Node } from "../../../tree/nodes.js";
import type { Refusals } from "./refusals.js";

/** What must be a guard expression, as a message names it. Nothing where any expression will do. */
export type Limit =
  "a guard" | "the key of a map pattern" | "the size in a binary pattern" | undefined;

/** The way back from a part to the expressions in it. */
export interface CodeWalk {
  readonly found: Refusals;
  /** Whether a pattern would bind its variables in a record's definition. */
  isDefault: boolean;
  expression(node: Node, limit: Limit): void;
  each(nodes: readonly Node[], limit: Limit): void;
  /** Checks the grammar alone, of what is wrong anyway or never reaches erl_lint. */
  grammarOf(node: Node): void;
}

const WORDS: Partial<Record<Node["type"], string>> = {
  Match: "a match",
  Send: "a send",
  Block: "a begin block",
  Case: "a case",
  If: "an if",
  Receive: "a receive",
  Try: "a try",
  Catch: "a catch",
  Maybe: "a maybe block",
  Fun: "a fun",
  FunReference: "a fun",
  Comprehension: "a comprehension",
  Call: "a call",
  QualifiedName: "a name with a module",
  Map: "a map update",
  Record: "a record update",
  RecordAccess: "a field access",
};

/** How a message names an expression. */
export function wordFor(node: Node): string {
  const isOperation = node.type === "BinaryOperation" || node.type === "UnaryOperation";
  return isOperation ? `this use of ${node.operator}` : (WORDS[node.type] ?? "this");
}

export function spellingOf(name: Tree.Name): string {
  return name.type === "Atom" ? name.value : name.type === "Variable" ? name.name : "";
}

/** Whether the parser makes a list of characters of it. */
export function isString(node: Expression): boolean {
  if (node.type === "Sigil") return node.prefix === "s" || node.prefix === "S";
  return node.type === "String" || node.type === "AdjacentStrings";
}
