import { basename } from "node:path";
import type { FormatOptions } from "../../format/options/options.js";
import { FileReader } from "../../host/system/read-file.js";
import type { Entry } from "../../store/node.js";
import type { Snapshot } from "../../store/snapshot.js";
import { kindByName } from "../../syntax/source/kind.js";
import { CacheFile, defaultCacheFolder, isDamage, PATIENCE_MS } from "../cache/cache-file.js";
import {
  currentHour,
  decodeValue,
  describeContext,
  encodeValue,
  hasEntries,
  keyOf,
  keyPrefix,
} from "../cache/entries.js";
import type { FileResult } from "../result.js";
import type { Job } from "./job.js";
import { digestOfJob, nameOf, resultIfSkipped } from "./job.js";

/** An entry in use is renewed at most this often, and only along with new ones. */
const RENEWAL_HOURS = 24;

export interface CacheChoice {
  folder?: string;
  /** Tells this formatter's results from those of any other build. */
  build: string;
}

/**
 * Answers from the cache what it can, has `run` do the other jobs, and records the files that it
 * found formatted. Whatever goes wrong with the cache only makes it miss.
 */
export async function runWithCache(
  jobs: readonly Job[],
  choice: CacheChoice,
  run: (jobs: readonly Job[]) => Promise<FileResult[]>,
): Promise<FileResult[]> {
  const cache = new CachedRun(choice);
  const hits = cache.settle(jobs);
  const misses = jobs.filter((job) => !hits.has(job));
  const results = await run(misses.map((job) => ({ ...job, wantsDigest: isCacheable(job) })));
  cache.record(misses, results);
  let next = 0;
  return jobs.map((job) => hits.get(job) ?? results[next++]);
}

/** A copy under `--out` has to be made anyway, and a restored file depends on its base too. */
function isCacheable({ destination, bases }: Job): boolean {
  return destination === undefined && bases === undefined;
}

class CachedRun {
  private readonly prefixesByOptions = new Map<FormatOptions, Map<string, string>>();
  private readonly renewals: Entry[] = [];
  private readonly hour = currentHour();
  private isDamaged = false;

  constructor(private readonly choice: CacheChoice) {}

  settle(jobs: readonly Job[]): Map<Job, FileResult> {
    try {
      return this.open().store.read((snapshot) => this.findHits(jobs, snapshot));
    } catch (error) {
      this.isDamaged = isDamage(error);
      return new Map();
    }
  }

  record(jobs: readonly Job[], results: readonly FileResult[]): void {
    const entries = results.flatMap(({ digest, keptForms }, index): Entry[] => {
      if (digest === undefined) return [];
      const key = keyOf(this.prefixOf(jobs[index]), digest);
      return [{ key, value: encodeValue({ hour: this.hour, keptForms }) }];
    });
    try {
      if (this.isDamaged) this.open().store.clear();
      if (entries.length > 0) this.open().add(entries.concat(this.renewals));
    } catch {
      // A locked, read-only, full or newer store: the next run misses again.
    }
  }

  private open(): CacheFile {
    return new CacheFile(this.choice.folder ?? defaultCacheFolder(), PATIENCE_MS);
  }

  private findHits(jobs: readonly Job[], snapshot: Snapshot): Map<Job, FileResult> {
    // Files are not read twice for a context that the cache has never seen.
    const prefixes = new Set(jobs.map((job) => this.prefixOf(job)));
    const known = new Set([...prefixes].filter((prefix) => hasEntries(snapshot, prefix)));
    const reader = new FileReader();
    const hits = new Map<Job, FileResult>();
    const candidates = jobs.flatMap((job) => {
      const prefix = this.prefixOf(job);
      const mayHit = isCacheable(job) && !job.wantsWideLines && known.has(prefix);
      const content = mayHit ? contentOf(job, reader) : undefined;
      // A generated file has an entry if it was once named, which says nothing of this run.
      const skipped = content && resultIfSkipped(job, content);
      if (skipped) hits.set(job, skipped);
      return content && !skipped ? [{ job, key: keyOf(prefix, digestOfJob(job, content)) }] : [];
    });

    snapshot.lookup(candidates.map(({ key }) => key)).forEach((value, index) => {
      if (value === undefined) return;
      const { job, key } = candidates[index];
      const { hour, keptForms } = decodeValue(value);
      hits.set(job, { path: job.path, status: "unchanged", problems: [], keptForms });
      if (this.hour - hour < RENEWAL_HOURS) return;
      this.renewals.push({ key, value: encodeValue({ hour: this.hour, keptForms }) });
    });
    return hits;
  }

  /** The files of a folder share one options object, which spares describing it for each. */
  private prefixOf(job: Job): string {
    const { options } = job;
    const name = nameOf(job) ?? "";
    const kind = kindByName(name) ?? basename(name);
    const byKind = this.prefixesByOptions.get(options) ?? new Map<string, string>();
    this.prefixesByOptions.set(options, byKind);
    let prefix = byKind.get(kind);
    if (prefix === undefined) {
      prefix = keyPrefix(describeContext(this.choice.build, kind, options));
      byKind.set(kind, prefix);
    }
    return prefix;
  }
}

/** Valid until the next read. */
function contentOf({ path, content }: Job, reader: FileReader): Uint8Array | undefined {
  try {
    return content ?? reader.read(path);
  } catch {
    // The job itself will report it.
    return undefined;
  }
}
