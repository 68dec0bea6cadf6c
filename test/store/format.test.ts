import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FileBackend } from "../../src/store/file-backend.js";
import { Store } from "../../src/store/store.js";
import { batch, bytes, contentOf, depthOf, temporaryPath, text } from "./support.js";

// Never regenerate version-1.store: every release must open these very bytes.
// Its commits add 60 long keys; add two keys and change one; and remove the keys 20 to 29.
test("a version 1 file opens, and takes commits and a compaction", () => {
  const expected = [
    ["", "the empty key"],
    ...Array.from({ length: 60 }, (_, n) => [
      String(n).padStart(300, "0"),
      n === 7 ? "large".repeat(600) : `value ${n}`,
    ]).toSpliced(20, 10),
    ["\xff\x00", ""],
  ];
  const path = temporaryPath();
  copyFileSync(new URL("version-1.store", import.meta.url), path);
  const backend = new FileBackend(path);
  const store = new Store(backend);
  expect(depthOf(backend)).toBe(3);
  expect(contentOf(store)).toEqual(expected);
  store.read((snapshot) => {
    expect(snapshot.count()).toBe(52);
    const found = snapshot.lookup(expected.map(([key]) => bytes(key)));
    expect(found.map(text)).toEqual(expected.map(([, value]) => value));
  });
  store.commit(batch([[""]]));
  store.compact();
  expect(contentOf(store)).toEqual(expected.slice(1));
});
