import { Kind, type Leaf, NO_ITEMS, type Node, type Shape } from "./tree.js";

/** With more tokens than this, a tree outlives V8's young generation. */
export const HUGE_FORM_TOKENS = 16_384;
/** A longer list of items spreads the cost of collecting it over enough nodes. */
const LONGEST_REUSED_LIST = 8;

/** A class, because after one huge form V8 would put all literals straight into its old space. */
class TreeNode {
  constructor(
    public kind: Kind,
    public first: number,
    public last: number,
    public mark: number,
    public left: Node | null,
    public items: readonly Node[],
    public right: Node | null,
  ) {}
}

/** A leaf is only an index, so all ordinary forms share them. That spares most of the allocation. */
const sharedLeaves: Leaf[] = [];

/**
 * Makes the nodes of one tree at a time. An ordinary tree is cheapest to allocate and drop.
 * A huge one takes over the objects of the last, since collecting them would double its cost.
 */
export class NodeMaker {
  private isReusing = false;
  private readonly nodes: TreeNode[] = [];
  private usedNodes = 0;
  /** By length. */
  private readonly lists = Array.from({ length: LONGEST_REUSED_LIST + 1 }, (): Node[][] => []);
  private readonly usedLists = this.lists.map(() => 0);

  startTree(tokenCount: number): void {
    this.isReusing = tokenCount > HUGE_FORM_TOKENS;
    if (!this.isReusing) return;
    this.usedNodes = 0;
    this.usedLists.fill(0);
  }

  make<K extends Kind, Left extends Node | null, Right extends Node | null>(
    kind: K,
    first: number,
    last: number,
    mark: number,
    left: Left,
    items: readonly Node[],
    right: Right,
  ): Shape<K, Left, Right> {
    const node = new TreeNode(kind, first, last, mark, left, items, right);
    return (this.isReusing ? this.reusedCopy(node) : node) as Shape<K, Left, Right>;
  }

  /** A node that spans exactly its `items`, of which there is at least one. */
  series<K extends Kind>(kind: K, items: readonly Node[]): Shape<K> {
    const head = items[0];
    return this.make(
      kind,
      head.first,
      items[items.length - 1].last,
      head.last + 1,
      null,
      items,
      null,
    );
  }

  leaf(token: number): Leaf {
    if (this.isReusing) return this.newLeaf(token);
    while (sharedLeaves.length <= token) sharedLeaves.push(this.newLeaf(sharedLeaves.length));
    return sharedLeaves[token];
  }

  private newLeaf(token: number): Leaf {
    return this.make(Kind.Leaf, token, token, -1, null, NO_ITEMS, null);
  }

  private reusedCopy(node: TreeNode): TreeNode {
    if (this.usedNodes === this.nodes.length) this.nodes.push(node);
    const copy = this.nodes[this.usedNodes++];
    copy.kind = node.kind;
    copy.first = node.first;
    copy.last = node.last;
    copy.mark = node.mark;
    copy.left = node.left;
    copy.items = this.reusedList(node.items);
    copy.right = node.right;
    return copy;
  }

  private reusedList(items: readonly Node[]): readonly Node[] {
    const { length } = items;
    if (length === 0 || length > LONGEST_REUSED_LIST) return items;
    const lists = this.lists[length];
    if (this.usedLists[length] === lists.length) lists.push(items.slice());
    const copy = lists[this.usedLists[length]++];
    for (let index = 0; index < length; index++) copy[index] = items[index];
    return copy;
  }
}
