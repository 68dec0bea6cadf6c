import type { Log } from "./backend.js";
import { StoreError } from "./backend.js";
import {
  checkLimits,
  decodePointer,
  type Entry,
  encodeNode,
  encodePointer,
  Node,
  type Pointer,
  storedSize,
} from "./node.js";

/** Without a value, the key is removed. */
export interface Change {
  key: Uint8Array;
  value?: Uint8Array;
}

/** Nodes are cut at about this many bytes. */
const NODE_SIZE = 2048;
const WRITE_SIZE = 1 << 20;

/** Appends new nodes to a log. It never touches an old one: a changed path is copied. */
export class TreeWriter {
  private end: number;
  private pending: Buffer[] = [];
  private pendingBytes = 0;

  constructor(private readonly log: Log) {
    this.end = log.size();
  }

  /** The root after `changes`, which are sorted and have no key twice. `root` if none matters. */
  update(root: Pointer | undefined, changes: readonly Change[]): Pointer | undefined {
    const node = root && Node.read(this.log, root);
    const entries =
      node && !node.isLeaf ? this.updateChildren(node, changes) : merge(node, changes);
    if (entries === undefined) return root;
    const next = this.finish(node ? this.replace(node, entries) : this.writeLevel(true, entries));
    return next && node && entries.length === 1 ? this.skipOnlyChildren(next) : next;
  }

  /** The root of a new tree of `entries`, which are sorted. */
  build(entries: Iterable<Entry>): Pointer | undefined {
    const leaves: Entry[] = [];
    let leaf: Entry[] = [];
    let size = 0;
    let previous: Uint8Array | undefined;
    for (const entry of entries) {
      checkLimits(entry.key, entry.value);
      if (previous !== undefined && Buffer.compare(previous, entry.key) >= 0) {
        throw new RangeError("entries must come in the order of their keys, each key once");
      }
      previous = entry.key;
      leaf.push(entry);
      size += storedSize(entry);
      if (size < NODE_SIZE) continue;
      leaves.push(this.writeNode(true, leaf));
      leaf = [];
      size = 0;
    }
    if (leaf.length > 0) leaves.push(this.writeNode(true, leaf));
    return this.finish(leaves);
  }

  /** The new entries of an inner node, or nothing if they stay as they are. */
  private updateChildren(node: Node, changes: readonly Change[]): Entry[] | undefined {
    const entries: Entry[] = [];
    let isChanged = false;
    for (let index = 0, start = 0, end = 0; index < node.length; index++, start = end) {
      const isLast = index === node.length - 1;
      while (end < changes.length && (isLast || node.compare(index, changes[end].key) >= 0)) end++;
      const replacement =
        end > start && this.updateSubtree(node.child(index), changes.slice(start, end));
      isChanged ||= Boolean(replacement);
      for (const entry of replacement || [node.entry(index)]) entries.push(entry);
    }
    return isChanged ? entries : undefined;
  }

  /** Entries for the nodes that take this one's place, or nothing if it stays. */
  private updateSubtree(pointer: Pointer, changes: readonly Change[]): Entry[] | undefined {
    const node = Node.read(this.log, pointer);
    const entries = node.isLeaf ? merge(node, changes) : this.updateChildren(node, changes);
    return entries && this.replace(node, entries);
  }

  /** Only a node that has grown is split, so that a removal can never add a level. */
  private replace(node: Node, entries: readonly Entry[]): Entry[] {
    if (entries.length === 0) return [];
    const hasGrown =
      entries.length > node.length || (node.isLeaf && totalSize(entries) > node.entryBytes);
    return hasGrown
      ? this.writeLevel(node.isLeaf, entries)
      : [this.writeNode(node.isLeaf, entries)];
  }

  /** Removals can leave a chain of inner nodes with one child each at the top. */
  private skipOnlyChildren(root: Pointer): Pointer {
    const node = Node.read(this.log, root);
    return node.isLeaf || node.length > 1 ? root : this.skipOnlyChildren(node.child(0));
  }

  /** Adds inner levels until one node is left, and writes everything out. */
  private finish(level: Entry[]): Pointer | undefined {
    let top = level;
    while (top.length > 1) top = this.writeLevel(false, top);
    this.flush();
    return top.length === 0 ? undefined : decodePointer(top[0].value);
  }

  /**
   * Cuts entries into nodes of even size. Each inner node gets two or more: otherwise, with long
   * keys, every insertion could split a whole path and add a level.
   */
  private writeLevel(isLeaf: boolean, entries: readonly Entry[]): Entry[] {
    const total = totalSize(entries);
    const target = total / Math.ceil(total / NODE_SIZE);
    const fewest = isLeaf ? 1 : 2;
    const parents: Entry[] = [];
    for (let start = 0, end = 0; start < entries.length; start = end) {
      for (let size = 0; end < entries.length && (size < target || end - start < fewest); end++) {
        size += storedSize(entries[end]);
      }
      if (entries.length - end < fewest) end = entries.length;
      parents.push(this.writeNode(isLeaf, entries.slice(start, end)));
    }
    return parents;
  }

  /** Returns the node's entry in its parent. */
  private writeNode(isLeaf: boolean, entries: readonly Entry[]): Entry {
    const encoded = encodeNode(isLeaf, entries);
    const { length } = encoded;
    const pointer = { offset: this.end, length, count: isLeaf ? entries.length : 0, bytes: length };
    for (const { value } of isLeaf ? [] : entries) {
      const child = decodePointer(value);
      pointer.count += child.count;
      pointer.bytes += child.bytes;
    }
    this.end += length;
    this.pending.push(encoded);
    this.pendingBytes += length;
    if (this.pendingBytes >= WRITE_SIZE) this.flush();
    // A copy, so that the node that the key was read from can be freed.
    return { key: Buffer.from(entries[entries.length - 1].key), value: encodePointer(pointer) };
  }

  private flush(): void {
    if (this.pendingBytes > 0) this.log.append(Buffer.concat(this.pending));
    this.pending = [];
    this.pendingBytes = 0;
    // This writer stalled and lost its lock, so its nodes may not be where its pointers say.
    if (this.log.size() !== this.end) {
      throw new StoreError("locked", "another process wrote to the store during a commit");
    }
  }
}

function totalSize(entries: readonly Entry[]): number {
  return entries.reduce((sum, entry) => sum + storedSize(entry), 0);
}

/** The entries of a leaf after `changes`, or nothing if they stay as they are. */
function merge(leaf: Node | undefined, changes: readonly Change[]): Entry[] | undefined {
  const entries: Entry[] = [];
  let isChanged = false;
  let index = 0;
  const copyBefore = (end: number): void => {
    for (; leaf && index < end; index++) entries.push(leaf.entry(index));
  };
  for (const { key, value } of changes) {
    copyBefore(leaf?.search(key) ?? 0);
    const isPresent = leaf !== undefined && index < leaf.length && leaf.compare(index, key) === 0;
    const old = isPresent ? leaf.value(index++) : undefined;
    isChanged ||= old && value ? !old.equals(value) : old !== value;
    if (value !== undefined) entries.push({ key, value });
  }
  copyBefore(leaf?.length ?? 0);
  return isChanged ? entries : undefined;
}
