import type { Node } from "./nodes.js";
import { eachChild } from "./shapes.js";

export interface Visitor {
  /** Before the node's children. Return `"skip"` to pass over them. The root has no parent. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a visitor need not return anything.
  enter?(node: Node, parent: Node | undefined): "skip" | void;
  /** After the node's children, even skipped ones. */
  leave?(node: Node, parent: Node | undefined): void;
}

/**
 * Visits each node in source order, comments too. A node's fields are read after `enter`, which may
 * therefore change them.
 */
export function walk(tree: Node, visitor: Visitor): void {
  if (typeof visitor?.enter !== "function" && typeof visitor?.leave !== "function") {
    throw new TypeError("walk takes a visitor with an enter or a leave function");
  }
  function visit(node: Node, parent: Node | undefined): void {
    if (visitor.enter?.(node, parent) !== "skip") {
      if (node.leadingComments) for (const comment of node.leadingComments) visit(comment, node);
      eachChild(node, visit);
      if (node.innerComments) for (const comment of node.innerComments) visit(comment, node);
      if (node.trailingComments) for (const comment of node.trailingComments) visit(comment, node);
    }
    visitor.leave?.(node, parent);
  }
  visit(tree, undefined);
}
