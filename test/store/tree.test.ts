import fc from "fast-check";
import { expect, test } from "vitest";
import { FileBackend } from "../../src/store/file-backend.js";
import { MemoryBackend } from "../../src/store/memory-backend.js";
import { MAX_KEY_SIZE } from "../../src/store/node.js";
import { Store } from "../../src/store/store.js";
import {
  apply,
  batch,
  bytes,
  contentOf,
  depthOf,
  imageOf,
  intercepted,
  numbered,
  pairsOf,
  sorted,
  temporaryPath,
  text,
} from "./support.js";

const TIMEOUT = 60_000;
// Shrinking batches of this size takes minutes.
const seeded = (numRuns) => ({ seed: 20_240_607, numRuns, endOnFailure: true });

// Few letters, so that keys collide and are prefixes of each other.
const short = fc.string({ unit: fc.constantFrom("\x00", "a", "b", "\xff"), maxLength: 5 });
const long = fc
  .tuple(short, fc.constantFrom(200, MAX_KEY_SIZE))
  .map(([start, size]) => start.padEnd(size, "a"));
const key = fc.oneof({ arbitrary: short, weight: 3 }, long);
const large = fc.nat(9000).map((size) => String(size).padEnd(size, "\xfe"));
const value = fc.oneof({ arbitrary: short, weight: 12 }, large);
const pairs = (values) => fc.array(fc.tuple(key, values), { maxLength: 150, size: "max" });
const bound = fc.option(key, { nil: undefined });
const range = fc.record({ from: bound, to: bound });
const within =
  ({ from, to }) =>
  ([k]) =>
    k >= (from ?? "") && (to === undefined || k < to);
const step = fc.record({
  changes: pairs(fc.option(value, { nil: undefined, freq: 4 })),
  wipe: fc.option(range, { freq: 2 }),
  action: fc.constantFrom("none", "hold", "hold", "compact", "reopen"),
  keys: fc.array(key),
  ranges: fc.array(range, { maxLength: 3 }),
});

function expectSame(snapshot, model, { keys, ranges }) {
  const all = sorted(model);
  const wanted = [...keys, ...model.keys(), ...keys];
  expect(snapshot.lookup(wanted.map(bytes)).map(text)).toEqual(wanted.map((k) => model.get(k)));
  for (const bounds of [{}, ...ranges]) {
    const encoded = { from: bytes(bounds.from), to: bytes(bounds.to) };
    const expected = all.filter(within(bounds));
    expect(pairsOf(snapshot.scan(encoded))).toEqual(expected);
    expect(snapshot.count(encoded)).toBe(expected.length);
  }
}

test.each([
  ["memory", 60, () => (old) => new MemoryBackend(old && imageOf(old))],
  [
    "a file",
    12,
    (path = temporaryPath()) =>
      () =>
        new FileBackend(path),
  ],
])(
  "a store in %s behaves as a sorted map",
  (_, runs, place) => {
    let deepest = 0;
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 10 }), (steps) => {
      const open = place();
      let backend = open();
      const model = new Map();
      const held = [];
      for (const current of steps) {
        const store = new Store(backend);
        const wiped = current.wipe ? [...model].filter(within(current.wipe)).map(([k]) => [k]) : [];
        const changes = [...wiped, ...current.changes];
        store.commit(batch(changes));
        apply(model, changes);
        if (current.action === "hold") held.push([store.snapshot(), new Map(model), current]);
        if (current.action === "compact") store.compact();
        if (current.action === "reopen") backend = open(backend);
        new Store(backend).read((snapshot) => expectSame(snapshot, model, current));
        deepest = Math.max(deepest, depthOf(backend));
      }
      for (const [snapshot, then, queries] of held) {
        expectSame(snapshot, then, queries);
        snapshot.close();
      }
    });
    fc.assert(property, seeded(runs));
    expect(deepest).toBeGreaterThanOrEqual(3);
  },
  TIMEOUT,
);

test(
  "a batch that changes nothing writes nothing",
  () => {
    const property = fc.property(pairs(value), fc.array(key), (content, keys) => {
      const backend = new MemoryBackend();
      const store = new Store(backend);
      store.commit(batch(content));
      const model = new Map(content);
      const before = text(imageOf(backend));
      store.commit(
        batch([...keys.map((k) => [k, "undone"]), ...model, ...keys.map((k) => [k, model.get(k)])]),
      );
      expect(text(imageOf(backend))).toBe(before);
    });
    fc.assert(property, seeded(30));
  },
  TIMEOUT,
);

test(
  "removals never deepen the tree, and one entry is one leaf",
  () => {
    const property = fc.property(pairs(value), fc.boolean(), (content, isCompacted) => {
      const backend = new MemoryBackend();
      const store = new Store(backend);
      for (const pair of content) store.commit(batch([pair]));
      if (isCompacted) store.compact();
      const model = new Map(content);
      let depth = depthOf(backend);
      for (const k of [...model.keys()]) {
        store.commit(batch([[k]]));
        model.delete(k);
        const next = depthOf(backend);
        expect(next).toBeLessThanOrEqual(model.size > 1 ? depth : model.size);
        if (model.size % 16 === 0) expect(contentOf(store)).toEqual(sorted(model));
        depth = next;
      }
    });
    fc.assert(property, seeded(20));
  },
  TIMEOUT,
);

test.each(["ascending", "descending"])(
  "the longest keys, %s, keep the depth logarithmic",
  (order) => {
    const backend = new MemoryBackend();
    const content = numbered(128, MAX_KEY_SIZE);
    for (const pair of order === "ascending" ? content : content.toReversed()) {
      new Store(backend).commit(batch([pair]));
    }
    expect(depthOf(backend)).toBeLessThanOrEqual(8);
  },
);

test(
  "a large value can give way to more entries than a node can count",
  () => {
    const store = new Store(new MemoryBackend());
    store.commit(batch([["large", "x".repeat(2 << 20)]]));
    store.commit(batch([["large"], ...numbered(66_000)]));
    expect(store.read((snapshot) => snapshot.count({ from: bytes("000001") }))).toBe(65_999);
  },
  TIMEOUT,
);

test("queries read only the nodes on their paths", () => {
  const backend = new MemoryBackend();
  const content = numbered(2000, 60);
  new Store(backend).commit(batch(content));
  expect(depthOf(backend)).toBe(3);
  let reads = [];
  const watched = intercepted(backend, (log) => ({
    read(offset, length) {
      reads.push({ offset, length });
      return log.read(offset, length);
    },
  }));
  const readsOf = (action) => {
    reads = [];
    action();
    return reads;
  };
  const snapshot = new Store(watched).snapshot();
  expect(reads.map(({ length }) => length)).toEqual([20, 36]);
  const present = fc.nat(1999).map((n) => bytes(content[n][0]));
  const property = fc.property(fc.array(present, { minLength: 2 }), (keys) => {
    const offsets = (action) => readsOf(action).map(({ offset }) => offset);
    const paths = keys.map((k) => offsets(() => snapshot.lookup([k])));
    for (const path of paths) expect(path).toHaveLength(3);
    expect(offsets(() => snapshot.lookup(keys))).toEqual([...new Set(paths.flat())]);
    expect(offsets(() => snapshot.scan({ from: keys[0] }).next())).toEqual(paths[0]);
    expect(offsets(() => snapshot.count({ from: keys[1], to: keys[0] }))).toEqual([
      ...paths[0],
      ...paths[1],
    ]);
  });
  fc.assert(property, seeded(50));
});
