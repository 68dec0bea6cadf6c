/** Checking formatted code with the cache, and the store under it. */
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { FileBackend } from "../../../src/store/file-backend.js";
import { Store } from "../../../src/store/store.js";
import { PLATEN } from "../../project.js";
import { type Bench, freshCopy, RIVAL_CORPUS_RUNS } from "./bench.js";
import { OURS } from "./formatters.js";
import { type Contestant, compare, timeCall, timeProcess } from "./measure.js";

const BATCH = 100_000;
const LOOKUPS = 1000;

export function benchCache(bench: Bench): void {
  const [work, cache] = [join(bench.scratch, "work"), join(bench.scratch, "cache")];
  freshCopy(bench, bench.corpus, work);
  timeProcess(OURS.write, work);
  const cached = [...PLATEN, "fmt", "--check", "--cache-dir", cache];
  const cold = {
    name: "platen, cold cache",
    sample() {
      rmSync(cache, { recursive: true, force: true });
      return timeProcess(cached, work);
    },
  };
  timeProcess(cached, work);
  // So many, because the cost of a cold cache is smaller than the noise of one run.
  compare("--check of the formatted corpus", bench.runs(31), [
    { name: "platen, warm cache", sample: () => timeProcess(cached, work) },
    { name: "platen, no cache", sample: () => timeProcess(OURS.check, work) },
    cold,
    ...bench.rivals.map(({ name, check, exitCodes }) => ({
      name,
      sample: () => timeProcess([...check, ...bench.corpus], work, exitCodes),
      mostRuns: RIVAL_CORPUS_RUNS,
    })),
  ]);
}

function keyAt(index: number): Buffer {
  return createHash("sha256").update(String(index)).digest();
}

export function benchStore(bench: Bench): void {
  const contestants = [1000, 1_000_000].map((count): Contestant => {
    const path = join(bench.scratch, `${count}.store`);
    const value = Buffer.alloc(8);
    for (let start = 0; start < count; start += BATCH) {
      const batch = Array.from({ length: Math.min(BATCH, count) }, (_, at) => ({
        key: keyAt(start + at),
        value,
      }));
      new Store(new FileBackend(path)).commit(batch);
    }
    const keys = Array.from({ length: LOOKUPS }, (_, at) => keyAt((at * count) / LOOKUPS));
    const openAndLookUp = (key: Buffer): void => {
      const [found] = new Store(new FileBackend(path)).read((snapshot) => snapshot.lookup([key]));
      if (found === undefined) throw new Error("the store lost a key");
    };
    return { name: `${count} entries`, sample: () => timeCall(() => keys.forEach(openAndLookUp)) };
  });
  compare(`Opening the store and one lookup, ${LOOKUPS} times`, bench.runs(21), contestants);
}
