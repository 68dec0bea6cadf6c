import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { FileReader } from "../../src/host/system/read-file.js";
import { CacheFile, FORMATTED } from "../../src/run/cache/cache-file.js";
import { currentHour, decodeValue, encodeValue } from "../../src/run/cache/entries.js";
import { runWithCache } from "../../src/run/fmt/cached-run.js";
import { type Job, runJob } from "../../src/run/fmt/job.js";
import { MESSY, sandbox, TIDY } from "../sandbox.js";

function entries(count: number, hoursAgo: number) {
  const value = encodeValue({ hour: currentHour() - hoursAgo, keptForms: 0 });
  return Array.from({ length: count }, (_, at) => ({
    key: Buffer.from(`${at}-${hoursAgo}`),
    value,
  }));
}

function ages(file: CacheFile) {
  return file.store.read((snapshot) =>
    [...snapshot.scan()].map(({ value }) => currentHour() - decodeValue(value).hour),
  );
}

test("hits never reach the pool, unless the build or the kind of file differs", async () => {
  const { path, cache } = sandbox({
    "a.erl": TIDY,
    "twin.erl": TIDY,
    "a.hrl": TIDY,
    "b.erl": MESSY,
  });
  async function missed(build: string, ...names: string[]) {
    const jobs = names.map((name): Job => {
      const file = path(name);
      return {
        path: file,
        realPath: file,
        size: statSync(file).size,
        options: {},
        action: "check",
      };
    });
    let seen: readonly Job[] = [];
    await runWithCache(jobs, { folder: cache, build }, async (misses) => {
      seen = misses;
      return misses.map((job) => runJob(job, new FileReader()));
    });
    return names.filter((name) => seen.some((job) => job.path === path(name)));
  }
  expect(await missed("one", "a.erl", "b.erl")).toEqual(["a.erl", "b.erl"]);
  expect(await missed("one", "a.erl", "twin.erl", "a.hrl", "b.erl")).toEqual(["a.hrl", "b.erl"]);
  expect(await missed("two", "a.erl")).toEqual(["a.erl"]);
});

test("past its limit, the oldest entries go", () => {
  const file = new CacheFile(sandbox().cache, undefined, { ...FORMATTED, maxEntries: 100 });
  file.add(entries(60, 500));
  file.add(entries(60, 100));
  const kept = ages(file);
  expect(kept).toHaveLength(75);
  expect(kept.filter((age) => age < 200)).toHaveLength(60);
});

test("compaction drops entries of over 90 days", () => {
  const file = new CacheFile(sandbox().cache);
  file.add([...entries(3, 91 * 24), ...entries(2, 89 * 24)]);
  file.compact();
  expect(ages(file)).toHaveLength(2);
});

test("history does not pile up", () => {
  const file = new CacheFile(sandbox().cache);
  const keys = entries(5000, 0).map(({ key }) => key);
  for (let round = 0; round < 30; round++) {
    const value = encodeValue({ hour: currentHour(), keptForms: round });
    file.add(keys.map((key) => ({ key, value })));
  }
  expect(ages(file)).toHaveLength(5000);
  expect(statSync(file.path).size).toBeLessThan(1.5 * 2 ** 20);
});
