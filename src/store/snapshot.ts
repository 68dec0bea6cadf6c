import type { Log } from "./backend.js";
import { type Entry, Node, type Pointer } from "./node.js";

/** Keys from `from`, up to but without `to`. */
export interface KeyRange {
  from?: Uint8Array;
  to?: Uint8Array;
}

/**
 * The tree at one commit. Later commits and compactions never disturb it.
 * Its methods throw a `StoreError` if a node that they need is damaged.
 */
export class Snapshot {
  private isClosed = false;

  constructor(
    private readonly log: Log | undefined,
    private readonly root: Pointer | undefined,
    /** The size of the log when the snapshot was taken. */
    readonly logBytes: number,
  ) {}

  /** How much of the log this tree uses. */
  get liveBytes(): number {
    return this.root?.bytes ?? 0;
  }

  /** The value of each key, in the order given. No node is read twice. */
  lookup(keys: readonly Uint8Array[]): (Uint8Array | undefined)[] {
    const nodes = new Map<number, Node>();
    return keys.map((key) => {
      for (let pointer = this.root; pointer !== undefined; ) {
        const node = nodes.get(pointer.offset) ?? this.read(pointer);
        nodes.set(pointer.offset, node);
        const index = node.search(key);
        if (index === node.length) break;
        if (node.isLeaf) return node.compare(index, key) === 0 ? node.value(index) : undefined;
        pointer = node.child(index);
      }
      return undefined;
    });
  }

  /** In the order of the keys. Nodes are read as the iteration reaches them. */
  *scan(range: KeyRange = {}): Generator<Entry> {
    if (this.root !== undefined) yield* this.scanUnder(this.root, range);
  }

  /** Reads only the paths to the ends of the range. */
  count({ from, to }: KeyRange = {}): number {
    const below = to === undefined ? (this.root?.count ?? 0) : this.countBefore(to);
    return Math.max(0, below - (from === undefined ? 0 : this.countBefore(from)));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.log?.close();
  }

  private *scanUnder(pointer: Pointer, range: KeyRange): Generator<Entry> {
    const node = this.read(pointer);
    const end = range.to === undefined ? node.length : node.search(range.to);
    let index = range.from === undefined ? 0 : node.search(range.from);
    if (node.isLeaf) for (; index < end; index++) yield node.entry(index);
    else {
      for (; index <= end && index < node.length; index++) {
        yield* this.scanUnder(node.child(index), range);
      }
    }
  }

  private countBefore(key: Uint8Array): number {
    let count = 0;
    for (let pointer = this.root; pointer !== undefined; ) {
      const node = this.read(pointer);
      const index = node.search(key);
      if (node.isLeaf) return count + index;
      for (let before = 0; before < index; before++) count += node.child(before).count;
      pointer = index < node.length ? node.child(index) : undefined;
    }
    return count;
  }

  private read(pointer: Pointer): Node {
    // By now its file descriptor may belong to another file.
    if (this.isClosed) throw new Error("the snapshot is closed");
    return Node.read(this.log as Log, pointer);
  }
}
