/** What the cache keeps in the store. docs/cache.md describes the keys and the values. */

import type { FormatOptions } from "../../format/options/options.js";
import { load } from "../../host/system/packaging.js";
import type { Entry } from "../../store/node.js";
import type { Snapshot } from "../../store/snapshot.js";

const CONTEXT_SIZE = 12;
const CONTENT_SIZE = 20;
const VALUE_SIZE = 8;
const MS_PER_HOUR = 3_600_000;
const MAX_AGE_HOURS = 90 * 24;

export interface FixedPoint {
  /** When the entry was last written, in hours since 1970. */
  hour: number;
  keptForms: number;
}

export function currentHour(): number {
  return Math.floor(Date.now() / MS_PER_HOUR);
}

/** Everything but the content that a file's result depends on. */
export function describeContext(build: string, kind: string, options: FormatOptions): string {
  const set = Object.entries(options).filter(([, value]) => value !== undefined);
  // The width of a character depends on the Unicode tables of Node.js.
  return JSON.stringify([build, process.versions.unicode, kind, set.sort()]);
}

/** What all keys of one context start with, in hex. */
export function keyPrefix(context: string): string {
  return digestOf(context).slice(0, 2 * CONTEXT_SIZE);
}

export function keyOf(prefix: string, contentDigest: string): Uint8Array {
  return Buffer.from(prefix + contentDigest.slice(0, 2 * CONTENT_SIZE), "hex");
}

export function hasEntries(snapshot: Snapshot, prefix: string): boolean {
  const from = Buffer.from(prefix, "hex");
  const to = Buffer.concat([from, Buffer.alloc(CONTENT_SIZE + 1, 0xff)]);
  return snapshot.count({ from, to }) > 0;
}

export function encodeValue({ hour, keptForms }: FixedPoint): Uint8Array {
  const value = Buffer.allocUnsafe(VALUE_SIZE);
  value.writeUInt32BE(hour, 0);
  value.writeUInt32BE(keptForms, 4);
  return value;
}

export function decodeValue(value: Uint8Array): FixedPoint {
  const view = new DataView(value.buffer, value.byteOffset, VALUE_SIZE);
  return { hour: view.getUint32(0), keptForms: view.getUint32(4) };
}

/** The `most` newest entries that have not expired, in the order of their keys. */
export function* freshEntries(snapshot: Snapshot, most: number): Generator<Entry> {
  const hours = Uint32Array.from(snapshot.scan(), ({ value }) => decodeValue(value).hour).sort();
  const oldest = Math.max(currentHour() - MAX_AGE_HOURS, hours.at(-most) ?? 0);
  let roomAtOldest = most - hours.filter((hour) => hour > oldest).length;
  for (const entry of snapshot.scan()) {
    const { hour } = decodeValue(entry.value);
    if (hour > oldest || (hour === oldest && roomAtOldest-- > 0)) yield entry;
  }
}

/** SHA-256, in hex: a string is cheaper than a buffer to make, and to pass between threads. */
export function digestOf(content: Uint8Array | string): string {
  return load("node:crypto").hash("sha256", content, "hex");
}
