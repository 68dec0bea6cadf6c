/** What can be told of an expression by looking at it alone. */
import type * as Tree from "../../tree/nodes.js";
import type { Expression, Node } from "../../tree/nodes.js";
import { eachChild } from "../../tree/shapes.js";
import { type FunctionId, functionId } from "../ids.js";

/** Without the parentheses round it. */
export function bare(node: Expression): Expression {
  return node.type === "Parentheses" ? bare(node.expression) : node;
}

export function atomIn(node: Expression | undefined): string | undefined {
  const inner = node && bare(node);
  return inner?.type === "Atom" ? inner.value : undefined;
}

/** After a `#`, what is spelt as a variable names a record too. Nothing for `#_`, which is any record. */
export function recordNameOf(name: Tree.Name): string | undefined {
  return name.type === "Variable" && name.name !== "_" ? name.name : atomIn(name);
}

/** `integer` for `is_integer(Variable)`. Empty for any other test. */
export function typeTestedBy(test: Expression, variable: string): string {
  if (test.type !== "Call" || test.callee.type !== "Atom" || test.arguments.length !== 1) return "";
  const [argument] = test.arguments;
  const isOfVariable = argument.type === "Variable" && argument.name === variable;
  return (isOfVariable && /^is_(\w+)$/.exec(test.callee.value)?.[1]) || "";
}

/** Visits `root` and all below it, each before its children. A chain of operators costs no stack. */
export function eachNode(
  root: Node,
  // biome-ignore lint/suspicious/noConfusingVoidType: a visitor need not return anything.
  visit: (node: Node, parent: Node | undefined) => "skip" | void,
): void {
  const descend = (node: Node, parent: Node | undefined): void => {
    if (isChain(node)) descendChain(node, parent);
    else if (visit(node, parent) !== "skip") eachChild(node, descend);
  };
  const descendChain = (chain: Node, holder: Node | undefined): void => {
    const waiting = [{ node: chain, parent: holder }];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const { node, parent } = next;
      if (node.type !== "BinaryOperation") descend(node, parent);
      else if (visit(node, parent) !== "skip")
        waiting.push({ node: node.right, parent: node }, { node: node.left, parent: node });
    }
  };
  descend(root, undefined);
}

/** Whether it is a binary operation with another as an operand. Only those nest without a limit. */
export function isChain(node: Node): node is Tree.BinaryOperation {
  if (node.type !== "BinaryOperation") return false;
  return node.left.type === "BinaryOperation" || node.right.type === "BinaryOperation";
}

/**
 * The operands of a chain of binary operators, in order and however long it is. An operation that
 * `isLink` refuses is one operand.
 */
export function operandsOfChain(
  chain: Tree.BinaryOperation,
  isLink: (node: Tree.BinaryOperation) => boolean = () => true,
): Expression[] {
  const operands: Expression[] = [];
  const waiting = [chain.right, chain.left];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node.type === "BinaryOperation" && isLink(node)) waiting.push(node.right, node.left);
    else operands.push(node);
  }
  return operands;
}

export function isShortCircuit(node: Node): boolean {
  return (
    node.type === "BinaryOperation" && (node.operator === "andalso" || node.operator === "orelse")
  );
}

const OPERAND_HOLDERS: Partial<Record<Node["type"], string>> = {
  Call: "call",
  Tuple: "tuple",
  List: "list",
  Map: "map",
  Bitstring: "binary",
  Send: "!",
};

/** A word for an expression whose operands should keep their variables. Those of a record need not. */
export function operandHolder(node: Node): string | undefined {
  const isOperation = node.type === "BinaryOperation" || node.type === "UnaryOperation";
  return isOperation ? node.operator : OPERAND_HOLDERS[node.type];
}

/** `ets:fun2ms` and `dbg:fun2ms`, whose fun becomes data before the compiler looks at it. */
export function isMatchSpecCall({ callee }: Tree.Call): boolean {
  return (
    callee.type === "QualifiedName" && callee.name.type === "Atom" && callee.name.value === "fun2ms"
  );
}

export type CallNode = Tree.Call | Tree.FunReference;

/** What a node names in its own words. Nothing if a variable or a macro has a part in that. */
export function namedBy(node: CallNode): { module?: string; id: FunctionId } | undefined {
  const { module, name } = node.type === "Call" ? partsOf(bare(node.callee)) : node;
  const arity =
    node.type === "Call"
      ? node.arguments.length
      : node.arity?.type === "Integer" && Number(node.arity.value);
  const home = atomIn(module);
  const local = atomIn(name);
  if (arity === false || local === undefined || (module && home === undefined)) return undefined;
  return { module: home, id: functionId(local, arity) };
}

function partsOf(callee: Expression): { module?: Expression; name: Expression } {
  return callee.type === "QualifiedName" ? callee : { name: callee };
}

/** The part of a call that says what is called, at which a finding about it stands. */
export function headOf(node: CallNode): Node {
  return node.type === "Call" ? node.callee : node;
}

/** What a literal string, atom or binary says. */
export function literalText(node: Expression): string | undefined {
  if (node.type === "String" || node.type === "Atom" || node.type === "Sigil") return node.value;
  const parts =
    node.type === "AdjacentStrings"
      ? node.parts
      : node.type === "Bitstring" && node.segments.every(isPlainText)
        ? node.segments.map(({ value }) => value)
        : undefined;
  const texts = parts?.map(literalText);
  return texts?.includes(undefined) ? undefined : texts?.join("");
}

function isPlainText({ size, specifiers = [] }: Tree.Segment): boolean {
  return !size && specifiers.every(({ name }) => name.type === "Atom" && name.value === "utf8");
}
