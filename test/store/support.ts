import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { readHead } from "../../src/store/header.js";
import { Node } from "../../src/store/node.js";

/** Tests hold bytes as Latin-1 strings, which sort as the bytes do. */
export const bytes = (text) => (text === undefined ? undefined : Buffer.from(text, "latin1"));
export const text = (data) => data && Buffer.from(data).toString("latin1");
export const batch = (pairs) =>
  pairs.map(([key, value]) => ({ key: bytes(key), value: bytes(value) }));
export const pairsOf = (entries) => [...entries].map(({ key, value }) => [text(key), text(value)]);
export const contentOf = (store) => store.read((snapshot) => pairsOf(snapshot.scan()));
export const sorted = (map) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));
export const numbered = (count, keySize = 6, value = "v") =>
  Array.from({ length: count }, (_, n) => [String(n).padStart(keySize, "0"), `${value}${n}`]);

export function apply(map, pairs) {
  for (const [key, value] of pairs) {
    if (value === undefined) map.delete(key);
    else map.set(key, value);
  }
  return map;
}

export function temporaryPath() {
  const folder = mkdtempSync(join(tmpdir(), "platen-store-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, "store");
}

export function faultOf(action) {
  try {
    action();
    return "none";
  } catch (error) {
    if (error.name !== "StoreError") throw error;
    return error.fault;
  }
}

function withLog(backend, use) {
  const log = backend.open("read");
  try {
    return log && use(log);
  } finally {
    log?.close();
  }
}

export const imageOf = (backend) => withLog(backend, (log) => log.read(0, log.size()));

/** Walks the whole tree, and throws unless it is balanced and its totals and separators are right. */
export function depthOf(backend) {
  const walk = (log, pointer) => {
    const node = Node.read(log, pointer);
    const last = node.key(node.length - 1);
    const children = Array.from({ length: node.isLeaf ? 0 : node.length }, (_, n) => node.child(n));
    const below = children.map((child) => walk(log, child));
    const sum = (field) => children.reduce((total, child) => total + child[field], 0);
    const isSound =
      pointer.count === (node.isLeaf ? node.length : sum("count")) &&
      pointer.bytes === pointer.length + sum("bytes") &&
      below.every((child, n) => child.depth === below[0].depth && child.last.equals(node.key(n)));
    if (!isSound) throw new Error(`the node at byte ${pointer.offset} is unsound`);
    return { depth: 1 + (below[0]?.depth ?? 0), last };
  };
  const depth = withLog(backend, (log) => {
    const { root } = readHead(log);
    return root && walk(log, root).depth;
  });
  return depth ?? 0;
}

/** `backend`, with the methods that `override` returns in place of those of each log it opens. */
export function intercepted(backend, override) {
  return {
    open(access) {
      const log = backend.open(access);
      return log && Object.assign(Object.create(log), override(log));
    },
    replace: (write) => backend.replace(write),
    exclusively: (work) => backend.exclusively(work),
  };
}
