import { firstChildFrom, isContainer, Kind, type Node } from "../../../syntax/parse-tree.js";

/** The nodes round a gap between two tokens. A move to a gap nearby costs little. */
export class Surroundings {
  /** From the form inwards. */
  private readonly nodes: Node[] = [];

  constructor(private readonly form: Node) {}

  /** The nodes that hold both `token` and the one before it. Valid until the next call. */
  at(token: number): readonly Node[] {
    const { nodes } = this;
    while (nodes.length > 0 && !holdsGap(nodes[nodes.length - 1], token)) nodes.pop();
    let node = nodes.length === 0 ? this.form : firstChildFrom(nodes[nodes.length - 1], token);
    while (node !== undefined && holdsGap(node, token)) {
      nodes.push(node);
      node = firstChildFrom(node, token);
    }
    return nodes;
  }
}

function holdsGap({ first, last }: Node, token: number): boolean {
  return first < token && token <= last;
}

/** The bracket that the node's last token closes, or -1. */
export function openerOf(node: Node): number {
  const { kind } = node;
  if (isContainer(node) || kind === Kind.Comprehension || kind === Kind.Attribute) return node.mark;
  if (kind === Kind.Parens) return node.first;
  return kind === Kind.FunType ? node.first + 1 : -1;
}
