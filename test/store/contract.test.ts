import { crc32 } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FileBackend } from "../../src/store/file-backend.js";
import { MemoryBackend } from "../../src/store/memory-backend.js";
import { MAX_KEY_SIZE, MAX_VALUE_SIZE } from "../../src/store/node.js";
import { Store } from "../../src/store/store.js";
import {
  batch,
  bytes,
  contentOf,
  faultOf,
  imageOf,
  intercepted,
  numbered,
  pairsOf,
  temporaryPath,
  text,
} from "./support.js";

describe.each([
  ["file", () => new FileBackend(temporaryPath(), 0)],
  ["memory", () => new MemoryBackend()],
])("the %s backend", (_, create) => {
  const filled = (pairs = numbered(300)) => {
    const backend = create();
    const store = new Store(backend);
    store.commit(batch(pairs));
    return { backend, store };
  };

  test("appends, and reads by position up to the end", () => {
    const backend = create();
    backend.exclusively(() => backend.replace((log) => log.append(bytes("abc"))));
    const log = backend.open("append");
    log.append(bytes("def"));
    log.sync();
    log.read(0, 6).fill(0);
    expect(log.size()).toBe(6);
    expect([log.read(2, 2), log.read(4, 9), log.read(9, 1)].map(text)).toEqual(["cd", "ef", ""]);
    log.close();
  });

  test("admits one writer, and the next even after a failure", () => {
    const { backend, store } = filled();
    expect(faultOf(() => backend.exclusively(() => store.clear()))).toBe("locked");
    expect(backend.exclusively(() => contentOf(store))).toEqual(numbered(300));
  });

  test("has no log until there is something to keep", () => {
    const { backend, store } = filled([["absent"]]);
    expect(backend.open("read")).toBeUndefined();
    expect(contentOf(store)).toEqual([]);
    expect(store.read((s) => [s.count(), ...s.lookup([bytes("")])])).toEqual([0, undefined]);
  });

  test("takes the last change to a key", () => {
    const { store } = filled([["b", "1"], ["a", "1"], ["b"], ["a"], ["a", ""]]);
    expect(contentOf(store)).toEqual([["a", ""]]);
  });

  test("keeps a snapshot through a commit, a compaction and a clearing", () => {
    const { store } = filled();
    const snapshot = store.snapshot();
    store.commit(batch(numbered(300, 6, "new")));
    store.compact();
    store.clear();
    expect(pairsOf(snapshot.scan())).toEqual(numbered(300));
    expect(contentOf(store)).toEqual([]);
    snapshot.close();
  });

  test("keeps a closed snapshot away from the next one's log", () => {
    const { store } = filled();
    const closed = store.snapshot();
    closed.close();
    store.read((snapshot) => {
      closed.close();
      expect(() => closed.lookup([bytes("")])).toThrow("closed");
      expect(pairsOf(snapshot.scan())).toEqual(numbered(300));
    });
  });

  test("compacts to the selected entries and nothing else", () => {
    const { store } = filled();
    store.compact((snapshot) => snapshot.scan({ to: bytes("000200") }));
    expect(contentOf(store)).toEqual(numbered(200));
    expect(store.read((s) => s.logBytes - s.liveBytes)).toBe(20 + 2 * 36);
  });

  test("refuses oversized and unordered entries, and stays as it was", () => {
    const { backend, store } = filled();
    const before = imageOf(backend);
    const longKey = batch([["k".repeat(MAX_KEY_SIZE + 1), ""]]);
    const longValue = [{ key: bytes("k"), value: new Uint8Array(MAX_VALUE_SIZE + 1) }];
    for (const entries of [longKey, longValue])
      expect(() => store.commit(entries)).toThrow(RangeError);
    for (const entries of [
      longKey,
      batch(numbered(2).reverse()),
      batch([
        ["a", ""],
        ["a", ""],
      ]),
    ]) {
      expect(() => store.compact(() => entries)).toThrow(RangeError);
    }
    expect(imageOf(backend)).toEqual(before);
  });

  test("goes on after a commit that filled the disk", () => {
    const { backend, store } = filled();
    const full = intercepted(backend, (log) => ({
      append(data) {
        log.append(data.subarray(0, 50));
        throw new Error("ENOSPC");
      },
    }));
    expect(() => new Store(full).commit(batch([["lost", ""]]))).toThrow("ENOSPC");
    store.commit(batch([["z", ""]]));
    expect(contentOf(store)).toEqual([...numbered(300), ["z", ""]]);
  });

  test("stops a writer that was overtaken while it stalled", () => {
    const { backend, store } = filled([["a", ""]]);
    const usurper = new Store({
      open: (access) => backend.open(access),
      exclusively: (work) => work(),
    });
    const stalled = intercepted(backend, (log) => ({
      append(data) {
        usurper.commit(batch([["b", ""]]));
        log.append(data);
      },
    }));
    expect(faultOf(() => new Store(stalled).commit(batch([["c", ""]])))).toBe("locked");
    expect(contentOf(store)).toEqual([
      ["a", ""],
      ["b", ""],
    ]);
  });

  test.each(["", "not a store, though long enough for one"])("can only clear %j", (content) => {
    const backend = create();
    backend.exclusively(() => backend.replace((log) => log.append(bytes(content))));
    const store = new Store(backend);
    const actions = [
      () => store.snapshot(),
      () => store.commit(batch([["a", ""]])),
      () => store.compact(),
    ];
    expect(actions.map(faultOf)).toEqual(["damaged", "damaged", "damaged"]);
    store.clear();
    expect(contentOf(store)).toEqual([]);
  });

  test("refuses a newer version in every method, and leaves it alone", () => {
    const { backend, store } = filled();
    const image = imageOf(backend);
    image.writeUInt32BE(2, 8);
    image.writeUInt32BE(crc32(image.subarray(0, 16)), 16);
    backend.exclusively(() => backend.replace((log) => log.append(image)));
    const actions = [
      () => store.snapshot(),
      () => store.read(() => 0),
      () => store.commit(batch([["a", ""]])),
      () => store.compact(() => []),
      () => store.clear(),
    ];
    expect(actions.map(faultOf)).toEqual(Array(5).fill("newer"));
    expect(imageOf(backend)).toEqual(image);
  });
});
