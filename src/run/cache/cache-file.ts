import { isAbsolute, join } from "node:path";
import { load } from "../../host/system/packaging.js";
import { StoreError } from "../../store/backend.js";
import { FileBackend } from "../../store/file-backend.js";
import type { Entry } from "../../store/node.js";
import { Store } from "../../store/store.js";
import { freshEntries } from "./entries.js";

/** A file of the cache. Each of its values starts with the hour of its writing. */
export interface CacheKind {
  fileName: string;
  maxEntries: number;
}

export const FORMATTED: CacheKind = { fileName: "formatted.store", maxEntries: 200_000 };
export const FACTS: CacheKind = { fileName: "facts.store", maxEntries: 30_000 };

/** A run gives up its turn to write sooner than it keeps anyone waiting. */
export const PATIENCE_MS = 500;

/** History may take this much beyond the size of the live tree. */
const SLACK_BYTES = 1 << 20;

/** The cache's store, kept within bounds. Its methods throw whatever the store throws. */
export class CacheFile {
  readonly path: string;
  readonly store: Store;
  private readonly maxEntries: number;

  constructor(folder: string, patienceMs?: number, { fileName, maxEntries } = FORMATTED) {
    this.path = join(folder, fileName);
    this.maxEntries = maxEntries;
    // A damaged cache is rebuilt, so it need not wait for the disk.
    this.store = new Store(new FileBackend(this.path, patienceMs, false));
  }

  /** Starts afresh if it meets damage. */
  add(entries: readonly Entry[]): void {
    try {
      this.store.commit(entries);
      const isOvergrown = this.store.read(
        (snapshot) =>
          snapshot.count() > this.maxEntries ||
          snapshot.logBytes > 2 * snapshot.liveBytes + SLACK_BYTES,
      );
      if (isOvergrown) this.compact();
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.store.clear();
      this.store.commit(entries.slice(0, this.maxEntries));
    }
  }

  /** Leaves a quarter of the room free, so that the next run does not compact again. */
  compact(): void {
    this.store.compact((snapshot) => freshEntries(snapshot, Math.ceil(0.75 * this.maxEntries)));
  }
}

export function isDamage(error: unknown): boolean {
  return error instanceof StoreError && error.fault === "damaged";
}

/** Where the cache lives unless `--cache-dir` says otherwise. */
export function defaultCacheFolder(): string {
  const { PLATEN_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (PLATEN_CACHE_DIR) return PLATEN_CACHE_DIR;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "platen");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "platen", "cache");
  const caches = process.platform === "darwin" ? join("Library", "Caches") : ".cache";
  return join(load("node:os").homedir(), caches, "platen");
}
