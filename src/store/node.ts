/** A node of the tree as it is stored. docs/internals/store.md gives the format. */

import { load } from "../host/system/packaging.js";
import type { Log } from "./backend.js";
import { StoreError } from "./backend.js";

export interface Entry {
  key: Uint8Array;
  value: Uint8Array;
}

/** Where a node is, and totals for the subtree under it. */
export interface Pointer {
  offset: number;
  length: number;
  /** Of entries in the leaves. */
  count: number;
  /** Of the nodes, this one included. */
  bytes: number;
}

export const POINTER_SIZE = 22;
export const MAX_KEY_SIZE = 1024;
export const MAX_VALUE_SIZE = 1 << 28;

const KIND_LEAF = 0;
const KIND_INNER = 1;
const TABLE_START = 3;
const SLOT_SIZE = 6;
const CHECKSUM_SIZE = 4;

export function encodePointer({ offset, length, count, bytes }: Pointer): Buffer {
  const encoded = Buffer.allocUnsafe(POINTER_SIZE);
  encoded.writeUIntBE(offset, 0, 6);
  encoded.writeUInt32BE(length, 6);
  encoded.writeUIntBE(count, 10, 6);
  encoded.writeUIntBE(bytes, 16, 6);
  return encoded;
}

export function decodePointer(encoded: Uint8Array): Pointer {
  const view = Buffer.from(encoded.buffer, encoded.byteOffset, POINTER_SIZE);
  return {
    offset: view.readUIntBE(0, 6),
    length: view.readUInt32BE(6),
    count: view.readUIntBE(10, 6),
    bytes: view.readUIntBE(16, 6),
  };
}

export function checkLimits(key: Uint8Array, value: Uint8Array | undefined): void {
  if (key.length > MAX_KEY_SIZE)
    throw new RangeError(`a key may have at most ${MAX_KEY_SIZE} bytes`);
  if (value !== undefined && value.length > MAX_VALUE_SIZE) {
    throw new RangeError(`a value may have at most ${MAX_VALUE_SIZE} bytes`);
  }
}

export function storedSize({ key, value }: Entry): number {
  return SLOT_SIZE + key.length + value.length;
}

/** In an inner node, each value is a pointer, and its key is the last key under it. */
export function encodeNode(isLeaf: boolean, entries: readonly Entry[]): Buffer {
  const size = entries.reduce((sum, entry) => sum + storedSize(entry), TABLE_START);
  const bytes = Buffer.allocUnsafe(size + CHECKSUM_SIZE);
  bytes[0] = isLeaf ? KIND_LEAF : KIND_INNER;
  bytes.writeUInt16BE(entries.length, 1);
  let at = TABLE_START + SLOT_SIZE * entries.length;
  entries.forEach(({ key, value }, index) => {
    bytes.writeUInt32BE(at, TABLE_START + SLOT_SIZE * index);
    bytes.writeUInt16BE(key.length, TABLE_START + SLOT_SIZE * index + 4);
    bytes.set(key, at);
    bytes.set(value, at + key.length);
    at += key.length + value.length;
  });
  bytes.writeUInt32BE(crc32(bytes.subarray(0, size)), size);
  return bytes;
}

/** Searched in place: a lookup decodes only the keys that it compares. */
export class Node {
  readonly isLeaf: boolean;
  readonly length: number;

  private constructor(private readonly bytes: Buffer) {
    this.isLeaf = bytes[0] === KIND_LEAF;
    this.length = bytes.readUInt16BE(1);
  }

  static read(log: Log, { offset, length }: Pointer): Node {
    const bytes = log.read(offset, length);
    const content = bytes.subarray(0, -CHECKSUM_SIZE);
    const isWhole = bytes.length === length && content.length >= TABLE_START;
    if (isWhole && crc32(content) === bytes.readUInt32BE(content.length)) return new Node(content);
    throw new StoreError("damaged", `the node at byte ${offset} fails its checksum`);
  }

  /** The sum of its entries' stored sizes. */
  get entryBytes(): number {
    return this.bytes.length - TABLE_START;
  }

  key(index: number): Buffer {
    return this.bytes.subarray(this.keyStart(index), this.keyEnd(index));
  }

  value(index: number): Buffer {
    const end = index + 1 < this.length ? this.keyStart(index + 1) : this.bytes.length;
    return this.bytes.subarray(this.keyEnd(index), end);
  }

  entry(index: number): Entry {
    return { key: this.key(index), value: this.value(index) };
  }

  child(index: number): Pointer {
    return decodePointer(this.value(index));
  }

  /** Negative if the key at `index` comes before `key`, and 0 if it is `key`. */
  compare(index: number, key: Uint8Array): number {
    const start = this.keyStart(index);
    const length = this.keyEnd(index) - start;
    for (let at = 0; at < length && at < key.length; at++) {
      if (this.bytes[start + at] !== key[at]) return this.bytes[start + at] - key[at];
    }
    return length - key.length;
  }

  /** The index of the first key that is not before `key`, or `length`. */
  search(key: Uint8Array): number {
    let low = 0;
    for (let high = this.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.compare(middle, key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private keyStart(index: number): number {
    return this.bytes.readUInt32BE(TABLE_START + SLOT_SIZE * index);
  }

  private keyEnd(index: number): number {
    return this.keyStart(index) + this.bytes.readUInt16BE(TABLE_START + SLOT_SIZE * index + 4);
  }
}

export function crc32(bytes: Uint8Array, seed?: number): number {
  return load("node:zlib").crc32(bytes, seed);
}
