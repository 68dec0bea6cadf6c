import type { Backend, Log } from "./backend.js";
import { StoreError } from "./backend.js";
import { readHead, writeHeader, writePreamble } from "./header.js";
import { checkLimits, type Entry } from "./node.js";
import { Snapshot } from "./snapshot.js";
import { type Change, TreeWriter } from "./tree-writer.js";

/**
 * A sorted map of bytes to bytes: a copy-on-write B+tree in an append-only log.
 * Readers take no lock, and writers take turns. Methods throw a `StoreError`, or the backend's
 * own errors; a write that fails takes effect in full or not at all.
 */
export class Store {
  constructor(private readonly backend: Backend) {}

  /** The last commit. The caller closes it. A store that does not exist yet is empty. */
  snapshot(): Snapshot {
    const log = this.backend.open("read");
    if (log === undefined) return new Snapshot(undefined, undefined, 0);
    try {
      return new Snapshot(log, readHead(log).root, log.size());
    } catch (error) {
      log.close();
      throw error;
    }
  }

  read<Result>(use: (snapshot: Snapshot) => Result): Result {
    const snapshot = this.snapshot();
    try {
      return use(snapshot);
    } finally {
      snapshot.close();
    }
  }

  /** Applies all of the changes or none. For one key, the last change counts. */
  commit(changes: readonly Change[]): void {
    const sorted = inKeyOrder(changes);
    if (sorted.length === 0) return;
    this.backend.exclusively(() => {
      const log = this.backend.open("append");
      if (log !== undefined) appendCommit(log, sorted);
      else if (sorted.some(isEntry)) this.rewrite(sorted.filter(isEntry));
    });
  }

  /**
   * Copies the tree to a new log without its history.
   * `select` gives the entries of the copy, in the order of their keys.
   */
  compact(select = (snapshot: Snapshot): Iterable<Entry> => snapshot.scan()): void {
    this.backend.exclusively(() => this.read((snapshot) => this.rewrite(select(snapshot))));
  }

  /** Starts again with no entries, even if the store is damaged. A newer one is refused. */
  clear(): void {
    this.backend.exclusively(() => {
      try {
        this.snapshot().close();
      } catch (error) {
        if (!(error instanceof StoreError && error.fault === "damaged")) throw error;
      }
      this.rewrite([]);
    });
  }

  private rewrite(entries: Iterable<Entry>): void {
    this.backend.replace((log) => {
      const salt = writePreamble(log);
      writeHeader(log, { salt, root: new TreeWriter(log).build(entries) });
    });
  }
}

/** Closes the log. */
function appendCommit(log: Log, changes: readonly Change[]): void {
  try {
    const { salt, root } = readHead(log);
    const next = new TreeWriter(log).update(root, changes);
    if (next === root) return;
    // A header must not reach the disk before the nodes that it points to.
    log.sync();
    writeHeader(log, { salt, root: next });
  } finally {
    log.close();
  }
}

function inKeyOrder(changes: readonly Change[]): Change[] {
  for (const { key, value } of changes) checkLimits(key, value);
  const sorted = changes.toSorted((a, b) => Buffer.compare(a.key, b.key));
  return sorted.filter(
    ({ key }, at) => at + 1 === sorted.length || Buffer.compare(key, sorted[at + 1].key) !== 0,
  );
}

function isEntry(change: Change): change is Entry {
  return change.value !== undefined;
}
