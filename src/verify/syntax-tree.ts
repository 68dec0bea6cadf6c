import type { Parser } from "./tree-sitter-parser.js";

export interface SyntaxNode {
  type: string;
  start: number;
  /** Set for tokens only. */
  end: number;
  children: SyntaxNode[];
}

/** Tree-sitter's tree as plain data, without comments. Nothing if it has an error. */
export function readTree(parser: Parser, text: string): SyntaxNode | undefined {
  const tree = parser.parse(text);
  const cursor = tree.walk();
  try {
    if (tree.rootNode.hasError) return undefined;
    const top: SyntaxNode[] = [];
    // A loop, since a long chain of operators is a deep tree.
    for (const levels = [top]; ; ) {
      const node: SyntaxNode = {
        type: cursor.nodeType,
        start: cursor.startIndex,
        end: 0,
        children: [],
      };
      if (node.type !== "comment") levels[levels.length - 1].push(node);
      if (cursor.gotoFirstChild()) {
        levels.push(node.children);
        continue;
      }
      node.end = cursor.endIndex;
      while (!cursor.gotoNextSibling()) {
        if (!cursor.gotoParent()) return top[0];
        levels.pop();
      }
    }
  } finally {
    cursor.delete?.();
    tree.delete?.();
  }
}
