/** Keeps each file's analysis in the store. Whatever goes wrong with it only makes it miss. */
import { memoized } from "../../common/memoized.js";
import type { Setup } from "../../host/project/setup.js";
import {
  CacheFile,
  defaultCacheFolder,
  FACTS,
  isDamage,
  PATIENCE_MS,
} from "../cache/cache-file.js";
import { currentHour, digestOf, encodeValue } from "../cache/entries.js";
import type { CacheChoice } from "../fmt/cached-run.js";
import type { Analysis, Task } from "./analyser.js";

export class ReportCache {
  private isDamaged = false;
  /** Starts each value, after the hour. Another build's entry is replaced, and takes no room. */
  private readonly stamp: Buffer;
  private readonly describe = memoized((setup: Setup) => digestOf(JSON.stringify(setup)));

  constructor(private readonly choice: CacheChoice) {
    this.stamp = Buffer.from(choice.build.slice(0, 32));
  }

  /** Calls `use` with the last analysis of each task that has one, which may be out of date. */
  recall(tasks: readonly Task[], use: (analysis: Analysis, index: number) => void): void {
    try {
      const values = this.open().store.read((snapshot) =>
        snapshot.lookup(tasks.map((task) => this.keyOf(task))),
      );
      const start = this.head().length;
      const decoder = new TextDecoder();
      for (const [index, value] of values.entries()) {
        if (value && this.stamp.equals(value.subarray(start - this.stamp.length, start)))
          use(JSON.parse(decoder.decode(value.subarray(start))), index);
      }
    } catch (error) {
      this.isDamaged = isDamage(error);
    }
  }

  /** Each analysis is JSON. */
  keep(analyses: readonly [Task, string][]): void {
    const head = this.head();
    try {
      if (this.isDamaged) this.open().store.clear();
      this.isDamaged = false;
      const entries = analyses.map(([task, json]) => ({
        key: this.keyOf(task),
        value: Buffer.concat([head, Buffer.from(json)]),
      }));
      if (entries.length > 0) this.open().add(entries);
    } catch {
      // A locked, read-only, full or newer store: the next run misses again.
    }
  }

  private head(): Buffer {
    return Buffer.concat([encodeValue({ hour: currentHour(), keptForms: 0 }), this.stamp]);
  }

  private keyOf({ path, linkedInto = "", setup }: Task): Uint8Array {
    return Buffer.from(digestOf(`${path}\0${linkedInto}\0${this.describe(setup)}`), "hex");
  }

  private open(): CacheFile {
    return new CacheFile(this.choice.folder ?? defaultCacheFolder(), PATIENCE_MS, FACTS);
  }
}
