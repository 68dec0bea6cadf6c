import { expect, test } from "vitest";
import { MemoryBackend } from "../../src/store/memory-backend.js";
import { Store } from "../../src/store/store.js";
import {
  apply,
  batch,
  bytes,
  contentOf,
  depthOf,
  faultOf,
  imageOf,
  numbered,
  sorted,
  text,
} from "./support.js";

const TIMEOUT = 60_000;
const HEADER_SIZE = 36;
const open = (image) => new Store(new MemoryBackend(image));

/** A log of two levels, with its size and content after each commit. */
function history() {
  const backend = new MemoryBackend();
  const model = new Map();
  const commits = [
    numbered(8, 2, "v".repeat(300)),
    [
      ["00", "changed"],
      ["07", "changed"],
    ],
    [["03"]],
    [["new", ""]],
  ].map((pairs) => {
    new Store(backend).commit(batch(pairs));
    return { end: imageOf(backend).length, content: sorted(apply(model, pairs)) };
  });
  expect(depthOf(backend)).toBe(2);
  return { image: imageOf(backend), commits };
}

test(
  "a log cut at any byte opens at its last whole commit, and takes another",
  () => {
    const { image, commits } = history();
    for (let size = 0; size <= image.length; size++) {
      const store = open(image.subarray(0, size));
      // The first copy of a header is enough.
      const last = commits.findLast(({ end }) => end - HEADER_SIZE <= size);
      if (last === undefined) {
        expect(faultOf(() => store.snapshot())).toBe("damaged");
        continue;
      }
      expect(contentOf(store), `cut at ${size}`).toEqual(last.content);
      store.commit(batch([["z", "after"]]));
      expect(contentOf(store), `cut at ${size}`).toEqual([...last.content, ["z", "after"]]);
    }
  },
  TIMEOUT,
);

test("the first byte of a later append cannot complete a torn header", () => {
  const { image, commits } = history();
  for (const first of [0, 1]) {
    const torn = Buffer.concat([image.subarray(0, -HEADER_SIZE - 1), Buffer.of(first)]);
    expect(contentOf(open(torn))).toEqual(commits.at(-2).content);
  }
});

test(
  "a flipped byte gives the latest value or an error",
  () => {
    const { image, commits } = history();
    const { content } = commits.at(-1);
    const keys = ["03", ...content.map(([key]) => key)].map(bytes);
    const values = [undefined, ...content.map(([, value]) => value)];
    let detected = 0;
    for (let at = 0; at < image.length; at++) {
      const flipped = Buffer.from(image);
      flipped[at] ^= (at % 255) + 1;
      const store = open(flipped);
      const faults = [
        () => expect(store.read((s) => s.lookup(keys)).map(text)).toEqual(values),
        () => expect(store.read((s) => s.count({ from: bytes("01") }))).toBe(content.length - 1),
        () => {
          store.compact();
          expect(contentOf(store)).toEqual(content);
        },
      ].map(faultOf);
      expect(faults).not.toContain("newer");
      if (faults[0] === "damaged") detected++;
    }
    // Exactly the preamble and the live nodes matter.
    expect(detected).toBe(20 + open(image).read((snapshot) => snapshot.liveBytes));
  },
  TIMEOUT,
);

test(
  "a header inside a value is not taken for one",
  () => {
    const { image, commits } = history();
    const own = image.subarray(commits[0].end - 2 * HEADER_SIZE, commits[0].end);
    const backend = new MemoryBackend(image);
    new Store(backend).commit(batch([["z", text(own)]]));
    const grown = imageOf(backend);
    expect(contentOf(open(grown)).at(-1)).toEqual(["z", text(own)]);
    for (let size = image.length; size < grown.length - HEADER_SIZE; size++) {
      expect(contentOf(open(grown.subarray(0, size)))).toEqual(commits.at(-1).content);
    }
  },
  TIMEOUT,
);

test("another log's header is not taken for one, even at its own position", () => {
  const [own, other] = [history(), history()];
  const { end, content } = own.commits[0];
  const mixed = Buffer.concat([own.image.subarray(0, end), other.image.subarray(end)]);
  expect(contentOf(open(mixed))).toEqual(content);
});

test(
  "a header is found across the steps of the search",
  () => {
    const { image, commits } = history();
    for (let tail = 65_536 - 80; tail < 65_536 + 80; tail++) {
      const padded = Buffer.concat([image.subarray(0, -HEADER_SIZE), Buffer.alloc(tail)]);
      expect(contentOf(open(padded))).toEqual(commits.at(-1).content);
    }
  },
  TIMEOUT,
);
